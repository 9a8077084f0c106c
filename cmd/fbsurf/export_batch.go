package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"

	"github.com/fbsurf/fbsurf/internal/progress"
	"github.com/fbsurf/fbsurf/internal/watch"
	"github.com/spf13/cobra"
)

// maxWorkers bounds the meshes that are in memory at once. Each job spreads
// over the cores by itself too.
const maxWorkers = 8

// batch is a plan being carried out.
type batch struct {
	*exportFlags
	*plan
	stdout io.Writer
	bar    *progress.Bar
	// written holds the key of each path that a job has taken.
	written sync.Map
}

func isUsage(err error) bool {
	_, is := errors.AsType[usageError](err)
	return is
}

// exportAll runs the jobs in parallel, and prints what each has to say in order.
func (f *exportFlags) exportAll(cmd *cobra.Command, paths []string, watched *watch.Files) error {
	p, err := f.newPlan(cmd, paths, watched)
	if err != nil {
		return err
	}
	if len(p.jobs) > 1 {
		// A closed pipe would kill the process amid other jobs' writes. Caught, it is a write error.
		brokenPipe := make(chan os.Signal, 1)
		signal.Notify(brokenPipe, syscall.SIGPIPE)
		defer signal.Stop(brokenPipe)
	}
	b := &batch{exportFlags: f, plan: p, stdout: cmd.OutOrStdout(), bar: startProgress("exporting", len(p.jobs))}
	defer b.bar.Stop()
	type outcome struct {
		said *heldOutput
		err  error
		done chan struct{}
	}
	outcomes := make([]outcome, len(p.jobs))
	waiting := make(chan int, len(p.jobs))
	for i := range outcomes {
		outcomes[i].done = make(chan struct{})
		waiting <- i
	}
	close(waiting)
	for range min(len(p.jobs), runtime.GOMAXPROCS(0), maxWorkers) {
		go func() {
			for i := range waiting {
				o := &outcomes[i]
				o.said = hold(cmd)
				o.err = b.run(o.said.Command, p.jobs[i])
				close(o.done)
			}
		}()
	}
	failed := 0
	for i, j := range p.jobs {
		o := &outcomes[i]
		<-o.done
		b.bar.Aside(func() {
			if o.said.release(cmd); o.err == nil || len(p.jobs) == 1 || cmd.Context().Err() != nil {
				return
			}
			if failed++; j.which != "" {
				cmd.PrintErrf("fbsurf: %s failed:\n", j)
			}
			report(cmd, o.err)
		})
	}
	switch {
	case len(p.jobs) == 1:
		return outcomes[0].err
	case failed > 0:
		return fmt.Errorf("%d of %d exports failed", failed, len(p.jobs))
	}
	return cmd.Context().Err()
}

// heldOutput stands in for a command, and keeps what is printed until release.
type heldOutput struct {
	*cobra.Command
	results, messages bytes.Buffer
}

func hold(cmd *cobra.Command) *heldOutput {
	h := &heldOutput{Command: &cobra.Command{}}
	h.SetContext(cmd.Context())
	h.SetOut(&h.results)
	h.SetErr(&h.messages)
	return h
}

func (h *heldOutput) release(to *cobra.Command) {
	// Standard output remembers its own failure.
	h.messages.WriteTo(to.ErrOrStderr())
	h.results.WriteTo(to.OutOrStdout())
}
