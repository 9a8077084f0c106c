package viewer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/fbsurf/fbsurf/internal/atomicfile"
	"github.com/fbsurf/fbsurf/internal/suggest"
	"github.com/fbsurf/fbsurf/internal/watch"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
	"github.com/fbsurf/fbsurf/model"
)

// source is the file on show.
type source struct {
	path    string
	opts    Options
	watched watch.Files

	busy sync.Mutex // held while it is read or saved
	mu   sync.Mutex
	now  *version
}

// version is the file as it stood at one time. If it had a fault then, the
// model or mesh is the last that had none, if there has been one.
type version struct {
	number int
	fault  error
	model  *model.Model
	// saved holds the model's numbers as they are in the file, by key.
	saved map[string]float64
	mesh  *mesh.File
	// replaced is closed when there is a later version.
	replaced chan struct{}
}

func openSource(path string, opts Options) (*source, error) {
	if info, err := os.Stat(path); err != nil {
		_, err = model.Load(path) // which words it
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not an ordinary file; name a model or a mesh", path)
	}
	s := &source{path: path, opts: opts, now: &version{replaced: make(chan struct{})}}
	s.reload()
	// A fault that has no line is not one to mend in an editor.
	if _, located := errors.AsType[model.Faults](s.now.fault); s.now.fault != nil && !located {
		return nil, s.now.fault
	}
	return s, nil
}

func (s *source) current() *version {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.now
}

func (s *source) follow(ctx context.Context) {
	for s.watched.Wait(ctx) == nil {
		s.busy.Lock()
		// A save of our own has been read already.
		if v := s.current(); v.fault != nil || v.model == nil || len(v.model.Files()) > 1 || !s.holds(v) {
			s.reload()
		}
		s.busy.Unlock()
	}
}

// holds reports whether the file on disk is the text of a version's model.
func (s *source) holds(v *version) bool {
	text, err := v.model.Source()
	onDisk, readErr := os.ReadFile(s.path)
	return err == nil && readErr == nil && bytes.Equal(text, onDisk)
}

func (s *source) reload() {
	old := s.current()
	next, err := s.read()
	if err != nil {
		next = *old
	}
	next.number, next.fault, next.replaced = old.number+1, err, make(chan struct{})
	s.mu.Lock()
	s.now = &next
	s.mu.Unlock()
	close(old.replaced)
}

func (s *source) read() (v version, err error) {
	s.watched.Add(s.path)
	if meshio.IsMesh(head(s.path)) {
		if v.mesh, err = meshio.ReadFile(s.path); err != nil {
			return v, err
		}
		return v, pickMeshes(v.mesh, s.opts.Parts)
	}
	if v.model, err = model.Load(s.path); err != nil {
		return v, err
	}
	s.watched.Add(v.model.Files()...)
	if v.model, err = v.model.Only(s.opts.Parts...); err != nil {
		return v, err
	}
	d, err := v.model.Evaluate()
	if err != nil {
		return v, err
	}
	v.saved = map[string]float64{}
	for _, n := range d.Numbers {
		v.saved[n.Key] = n.Value
	}
	return v, nil
}

func head(path string) []byte {
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	data, _ := io.ReadAll(io.LimitReader(f, meshio.HeadSize))
	return data
}

func pickMeshes(file *mesh.File, parts []string) error {
	var names []string
	for _, m := range file.Meshes {
		names = append(names, m.Name)
	}
	for _, name := range parts {
		if !slices.Contains(names, name) {
			return fmt.Errorf("the file has no part %q; %s", name, suggest.Remedy(name, names))
		}
	}
	file.Meshes = slices.DeleteFunc(file.Meshes, func(m *mesh.Mesh) bool { return parts != nil && !slices.Contains(parts, m.Name) })
	return nil
}

// edit is a change to a number that the page has made and not saved.
type edit struct {
	Value float64 `json:"value"`
	// Was is the file's value when the change was made. If the file has another
	// now, it was edited meanwhile, and its value stands.
	Was float64 `json:"was"`
}

// edits are by the numbers' keys.
type edits map[string]edit

// standing returns the values of the edits that still apply.
func (v *version) standing(all edits) map[string]float64 {
	values := map[string]float64{}
	for key, e := range all {
		if saved, ok := v.saved[key]; ok && math.Abs(saved-e.Was) <= 1e-10*math.Abs(saved) {
			values[key] = e.Value
		}
	}
	return values
}

// presets returns Options.Set as edits.
func (s *source) presets(v *version) edits {
	all := edits{}
	for _, name := range slices.Sorted(maps.Keys(s.opts.Set)) {
		for _, key := range []string{"params/" + name, "params/" + name + "/value"} {
			if was, ok := v.saved[key]; ok {
				all[key] = edit{s.opts.Set[name], was}
			}
		}
	}
	return all
}

var errEditedMeanwhile = errors.New("the file was changed in another program, and was not overwritten; look at the reloaded model, then save again")

// save writes edits into the file, if that is still the version which the page shows.
func (s *source) save(ctx context.Context, shown int, changes edits) error {
	s.busy.Lock()
	defer s.busy.Unlock()
	v := s.current()
	switch {
	case v.number != shown:
		return errEditedMeanwhile
	case v.fault != nil:
		return errors.New("the file has a fault, and was not overwritten; mend it in your editor, then save again")
	case v.model == nil:
		return errors.New("a mesh has no numbers to save")
	}
	changed := v.model.With(v.standing(changes))
	if _, err := changed.Evaluate(); err != nil {
		return fmt.Errorf("these values would break the model, and were not saved: %s", firstLine(err))
	}
	after, err := changed.Source()
	if err != nil {
		return err
	}
	unchanged := func() error {
		if !s.holds(v) {
			return errEditedMeanwhile
		}
		return nil
	}
	err = atomicfile.WriteBytes(ctx, s.path, atomicfile.Options{Sync: true, Confirm: unchanged}, after)
	s.reload()
	return err
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
