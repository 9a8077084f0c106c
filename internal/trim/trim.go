// Package trim makes a solid of the meshed faces of a wall. It cuts the offsets
// where they cross, drops the loops, and cuts and caps the ends.
package trim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// ErrNoCavity says that the wall fills the whole body.
var ErrNoCavity = errors.New("no cavity")

// Result is a trimmed wall. Its volumes are the mesh's, corrected by each
// triangle's mean distance from its face.
type Result struct {
	Mesh *mesh.Mesh
	// Faces has each triangle's face in the shell: -1 on a cap, and -2 in a drain.
	Faces            []int32
	Volume, Capacity float64
	// Sealed has the top of each void with no way out.
	Sealed []r3.Vec
	// Vented says that some of the cavity is open.
	Vented bool
}

// Wall trims the mesh of a wall's faces. It needs a mesh of the skin only if
// neither layer is the skin. Another seed gets round a failure by bad luck.
func Wall(raw, skin *facets.Mesh, solid *brep.Solid, budget brep.Budget, seed uint64) (*Result, error) {
	w, s := solid.Wall, newSoup(raw, solid.Shell, budget)
	gauge := newGauge(s, skin, solid, budget)
	s.pinch(raw.Bends, budget.Tolerance)
	s.mitre(raw.Bends, budget.Tolerance)
	s.markZones(solid.Shell, w.Cuts)
	for layer := range brep.Layer(2) {
		chosen := func(t *triangle) bool { return t.layer == layer && t.role != brep.Skin && t.role != brep.Hem }
		if err := s.untangle(chosen, func(_, _ *triangle) bool { return true }, seed); err != nil {
			return nil, err
		}
	}
	// A loop may have parted what is now connected to a cut.
	s.markZones(solid.Shell, w.Cuts)
	for c, plane := range w.Cuts {
		s.clip(c, plane)
	}
	var mixed *r3.Vec
	s.removePieces(func(piece []int32) bool {
		keep, at := gauge.judge(s.part(piece))
		mixed = cmp.Or(mixed, at)
		return !keep
	})
	if mixed != nil {
		return nil, foldsOver(*mixed)
	}
	if i := slices.IndexFunc(s.triangles, func(t triangle) bool { return t.Rough && s.area(&t) > budget.Tolerance*budget.Tolerance }); i >= 0 {
		return nil, facets.Torn{At: s.vertices[s.triangles[i].v[0]]}
	}
	inner := func(t *triangle) bool { return t.layer == brep.Inner && t.role < brep.Skirt }
	if !slices.ContainsFunc(s.triangles, func(t triangle) bool { return w.Slab || inner(&t) }) {
		return nil, ErrNoCavity
	}
	s.separate()
	doubtful := s.doubtful()
	s.tidy()
	if at, found := gauge.scrap(s, doubtful, budget.Promised); found {
		return nil, foldsOver(at)
	}

	r, centre := &Result{}, solid.Bounds.Center()
	if !w.Slab {
		r.Capacity = -s.enclosed(inner, centre)
	}
	if err := s.cap(w.Cuts); err != nil {
		return nil, err
	}
	if w.Drain.Radius > 0 {
		if err := s.drain(w.Drain, w.Thickness, budget.Tolerance, seed); err != nil {
			return nil, err
		}
	}
	s.measure(r, centre)
	r.Mesh, r.Faces = s.mesh(), make([]int32, len(s.triangles))
	for i := range s.triangles {
		r.Faces[i] = s.triangles[i].Face
	}
	return r, nil
}

func foldsOver(at r3.Vec) error { return fmt.Errorf("its faces fold over at %s", vec.Format(at)) }

// enclosed returns the volume of the chosen triangles, with their open loops spanned.
func (s *soup) enclosed(chosen func(t *triangle) bool, origin r3.Vec) (volume float64) {
	for i := range s.triangles {
		if t := &s.triangles[i]; chosen(t) {
			volume += s.volume(t, origin)
		}
	}
	edges, loops := s.open(chosen), sets.New(len(s.vertices))
	for _, e := range edges {
		a, b := s.ends(e)
		loops.Join(int(a), int(b))
	}
	sums, counts := map[int]r3.Vec{}, map[int]float64{}
	for _, e := range edges {
		a, _ := s.ends(e)
		loop := loops.Find(int(a))
		sums[loop], counts[loop] = r3.Add(sums[loop], s.vertices[a]), counts[loop]+1
	}
	for _, e := range edges {
		a, b := s.ends(e)
		loop := loops.Find(int(a))
		middle := r3.Scale(1/counts[loop], sums[loop])
		volume += r3.Dot(r3.Sub(middle, origin), vec.Normal(middle, s.vertices[b], s.vertices[a])) / 6
	}
	return volume
}

// measure adds up the closed pieces, and takes the sealed voids out of the capacity.
func (s *soup) measure(r *Result, origin r3.Vec) {
	sealed := 0.0
	for _, piece := range s.pieces() {
		volume, top := 0.0, s.vertices[s.triangles[piece[0]].v[0]]
		inner := false
		for _, i := range piece {
			t := &s.triangles[i]
			volume, inner = volume+s.volume(t, origin), inner || t.layer == brep.Inner
			if p := s.vertices[t.v[0]]; p.Z > top.Z {
				top = p
			}
		}
		if r.Volume += volume; volume >= 0 {
			r.Vented = r.Vented || inner
			continue
		}
		if r.Sealed = append(r.Sealed, top); inner {
			sealed -= volume
		}
	}
	if r.Vented {
		r.Capacity = max(r.Capacity-sealed, 0)
	}
}
