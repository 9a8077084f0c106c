package viewer

import (
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"path/filepath"
	"strconv"
	"time"

	"github.com/fbsurf/fbsurf/render"
	"github.com/fbsurf/fbsurf/viewer/internal/wire"
)

// request is the body of every call. The page holds the edits, and sends them
// each time, so two pages on one server do not disturb each other.
type request struct {
	// Version is the one that the page shows.
	Version int     `json:"version"`
	Edits   edits   `json:"edits"`
	Quality quality `json:"quality"`
	Mode    string  `json:"mode"`
	// Curve names the curve to sketch.
	Curve string `json:"curve"`
	// Ray is what sightLine takes.
	Ray    [10]float64 `json:"ray"`
	Format string      `json:"format"`
}

// A call returns the body of its answer. It is cancelled when the page gives up on it.
type call func(ctx context.Context, r request) ([]byte, error)

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", serveAsset)
	mux.HandleFunc("GET /{name}", serveAsset)
	for name, c := range map[string]call{
		"wait": s.wait, "shape": s.shape, "check": s.check, "probe": s.probe, "save": s.save, "download": s.download,
	} {
		mux.Handle("POST /api/"+name, s.authorized(c))
	}
	return guard(mux)
}

func (c call) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var in request
	if err := json.NewDecoder(r.Body).Decode(&in); err != nil {
		status := http.StatusBadRequest
		if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
			status = http.StatusRequestEntityTooLarge
		}
		http.Error(w, "cannot read the request: "+err.Error(), status)
		return
	}
	r.Body.Close() // only then does the server notice a page that hangs up
	switch out, err := c(r.Context(), in); {
	case errors.Is(err, errEditedMeanwhile):
		http.Error(w, errEditedMeanwhile.Error(), http.StatusConflict)
	case err != nil:
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
	default:
		w.Header().Set("Content-Type", "application/octet-stream")
		w.Header().Set("Content-Length", strconv.Itoa(len(out)))
		w.Write(out)
	}
}

// news tells the page which version there is.
type news struct {
	Version int      `json:"version"`
	File    string   `json:"file"`
	Formats []string `json:"formats"`
	Presets edits    `json:"presets"`
	IsMesh  bool     `json:"isMesh"`
}

// wait answers when the file is not the page's version, or after a while.
func (s *Server) wait(ctx context.Context, r request) ([]byte, error) {
	if v := s.file.current(); v.number == r.Version {
		select {
		case <-v.replaced:
		case <-time.After(25 * time.Second):
		case <-ctx.Done():
		}
	}
	v := s.file.current()
	return json.Marshal(news{v.number, filepath.Base(s.file.path), v.formats(), s.file.presets(v), v.mesh != nil})
}

// build returns the build that a request asks for, which is the last one if that fits.
func (s *Server) build(ctx context.Context, v *version, r request) (*build, error) {
	values, q := v.standing(r.Edits), cmp.Or(r.Quality, fine)
	if q != fine && q != draft && q != outline {
		return nil, fmt.Errorf("there is no quality %q", q)
	}
	s.mu.Lock()
	last := s.last
	s.mu.Unlock()
	if last.is(v, values, q) {
		return last, nil
	}
	b, err := newBuild(ctx, v, values, q, s.file.opts)
	if err == nil {
		s.mu.Lock()
		s.last = b
		s.mu.Unlock()
	}
	return b, err
}

// state is all that the page shows beside the scene.
type state struct {
	Version int `json:"version"`
	// Fault is shown over the shape. If Built is false there is no new shape, and nothing below is set.
	Fault string `json:"fault"`
	Built bool   `json:"built"`
	// Dropped lists the edits that the file has overtaken.
	Dropped []string `json:"dropped"`

	Name     string       `json:"name"`
	Units    string       `json:"units"`
	Figures  figures      `json:"figures"`
	Warnings []string     `json:"warnings"`
	Legend   legend       `json:"legend"`
	Controls []control    `json:"controls"`
	Curves   []string     `json:"curves"`
	Sketch   *sketch      `json:"sketch"`
	Nets     []netHandles `json:"nets"`
}

// shape answers with the length of a state's JSON, that JSON, and the layers.
func (s *Server) shape(ctx context.Context, r request) ([]byte, error) {
	mode, err := render.ParseMode(cmp.Or(r.Mode, "solid"))
	if err != nil {
		return nil, err
	}
	v := s.file.current()
	b, err := s.build(ctx, v, r)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	out, standing := state{Version: v.number}, v.standing(r.Edits)
	for key := range r.Edits {
		if _, stands := standing[key]; !stands {
			out.Dropped = append(out.Dropped, key)
		}
	}
	var layers []wire.Layer
	if b != nil {
		var scale render.Scale
		if layers, scale, err = b.paint(ctx, mode); err != nil {
			return nil, err
		}
		err = b.fault
		out.Built, out.Figures, out.Warnings, out.Legend = true, b.figures(), b.warnings, legendOf(scale)
		if d := b.design; d != nil {
			out.Name, out.Units, out.Controls = d.Name, d.Units, b.controls()
			out.Curves, out.Sketch = b.sketches(r.Curve)
			out.Nets = b.nets()
		}
	}
	if err = cmp.Or(v.fault, err); err != nil {
		out.Fault = err.Error()
	}
	text, err := json.Marshal(out)
	if err != nil {
		return nil, err
	}
	return wire.Append(append(binary.LittleEndian.AppendUint32(nil, uint32(len(text))), text...), layers), nil
}

func (s *Server) check(ctx context.Context, r request) ([]byte, error) {
	b, err := s.build(ctx, s.file.current(), r)
	if err != nil {
		return nil, err
	}
	result, err := b.check(ctx)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}

func (s *Server) probe(ctx context.Context, r request) ([]byte, error) {
	mode, err := render.ParseMode(cmp.Or(r.Mode, "solid"))
	if err != nil {
		return nil, err
	}
	b, err := s.build(ctx, s.file.current(), r)
	if err != nil {
		return nil, err
	}
	return json.Marshal(b.probe(sightLine(r.Ray), mode))
}

func (s *Server) save(ctx context.Context, r request) ([]byte, error) {
	return nil, s.file.save(ctx, r.Version, r.Edits)
}

func (s *Server) download(ctx context.Context, r request) ([]byte, error) {
	v := s.file.current()
	return v.export(ctx, v.standing(r.Edits), r.Format, s.file.opts.Tolerance)
}
