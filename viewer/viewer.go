// Package viewer is the interactive preview of a model or a mesh file.
//
// Serve offers a page on the loopback interface. The page draws with g3n,
// compiled to WebAssembly, and all geometry stays in the server. With the
// build tag "window", Window shows the same scene in a native window.
package viewer

//go:generate go run ./internal/generate

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/fbsurf/fbsurf/mesh/printcheck"
)

// Options are the settings of a viewer.
type Options struct {
	// Port is where Serve listens on 127.0.0.1. Zero picks a free one.
	Port int
	// Set holds values for params, which start as changes that are not yet saved.
	Set map[string]float64
	// Parts picks parts by name. Nil shows all.
	Parts []string
	// Tolerance, in mm, replaces the model's if it is not zero.
	Tolerance float64
	// Printer sets the bed that is drawn, and what the print check goes by.
	Printer printcheck.Options
}

// Server is a running viewer.
type Server struct {
	url   string
	token string
	file  *source
	http  *http.Server
	stop  context.CancelFunc
	done  sync.WaitGroup

	mu   sync.Mutex
	last *build // the latest, which hovering, checking and recolouring use again
}

// Serve starts a viewer of the file at path, and follows changes to it. A
// model with faults is shown with them; only a file that cannot be read is an error.
func Serve(path string, opts Options) (*Server, error) {
	file, err := openSource(path, opts)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp4", fmt.Sprintf("127.0.0.1:%d", opts.Port))
	if err != nil {
		if e, ok := errors.AsType[*net.OpError](err); ok {
			err = e.Err
		}
		return nil, fmt.Errorf("cannot use port %d (%w); stop the program that has it, or choose another port", opts.Port, err)
	}
	ctx, stop := context.WithCancel(context.Background())
	s := &Server{token: rand.Text(), file: file, stop: stop}
	s.url = fmt.Sprintf("http://%s/?token=%s", listener.Addr(), s.token)
	s.http = &http.Server{
		Handler:           s.routes(),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          log.New(io.Discard, "", 0),
	}
	s.done.Go(func() { s.http.Serve(listener) })
	s.done.Go(func() { file.follow(ctx) })
	return s, nil
}

// URL returns the page's address. It holds the token that lets its bearer read and change the model.
func (s *Server) URL() string { return s.url }

// Fault returns what is wrong with the file as it stands, or nil.
func (s *Server) Fault() error { return s.file.current().fault }

// Close stops the server. Changes that were not saved stay in the page alone.
func (s *Server) Close() error {
	s.stop()
	err := s.http.Close()
	s.done.Wait()
	return err
}
