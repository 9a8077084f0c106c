package trim

import (
	"fmt"
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// markZones marks what each cut applies to: the triangles that reach in front
// of it, and are connected there to a face that names it. Another part of the
// body may pass through the same plane.
func (s *soup) markZones(shell *brep.Shell, cuts []vec.Plane) {
	front := make([]bool, len(s.vertices))
	for c, plane := range cuts {
		for v, p := range s.vertices {
			front[v] = plane.Height(p) > -s.fine
		}
		joined := sets.New(len(s.vertices))
		var reaching []halfEdge
		for i := range s.triangles {
			t, last := &s.triangles[i], -1
			for k, v := range t.v {
				if front[v] && last >= 0 {
					joined.Join(int(t.v[last]), int(v))
				} else if front[v] {
					last, reaching = k, append(reaching, halfEdge{int32(i), k})
				}
			}
		}
		root := func(e halfEdge) int { v, _ := s.ends(e); return joined.Find(int(v)) }
		named := map[int]bool{}
		for _, e := range reaching {
			for _, cut := range shell.Faces[s.triangles[e.triangle].Face].Cuts {
				if cut == c {
					named[root(e)] = true
				}
			}
		}
		for _, e := range reaching {
			if named[root(e)] {
				s.triangles[e.triangle].zones |= 1 << c
			}
		}
	}
}

// clip removes what lies in front of cut c, in its zone.
func (s *soup) clip(c int, plane vec.Plane) {
	height := func(v uint32) float64 {
		h := plane.Height(s.vertices[v])
		if math.Abs(h) > s.fine/2 {
			return h
		}
		s.vertices[v] = plane.Project(s.vertices[v])
		return 0
	}
	cuts := map[[2]uint32]uint32{}
	for i := range s.triangles {
		t := s.triangles[i]
		if t.zones&(1<<c) == 0 {
			continue
		}
		h := [3]float64{height(t.v[0]), height(t.v[1]), height(t.v[2])}
		kept := make([]uint32, 0, 4)
		for k := range 3 {
			a, b := t.edge(k)
			if h[k] <= 0 {
				kept = append(kept, a)
			}
			if after := h[(k+1)%3]; h[k]*after < 0 {
				key := [2]uint32{min(a, b), max(a, b)}
				if _, known := cuts[key]; !known {
					cuts[key] = s.add(plane.Project(vec.Lerp(s.vertices[a], s.vertices[b], h[k]/(h[k]-after))))
				}
				kept = append(kept, cuts[key])
			}
		}
		s.triangles[i].v = [3]uint32{}
		if min(h[0], h[1], h[2]) < 0 {
			if s.triangles[i].v = [3]uint32(kept); len(kept) == 4 {
				t.v = [3]uint32{kept[0], kept[2], kept[3]}
				s.triangles = append(s.triangles, t)
			}
		}
	}
	for i, crease := range s.creases {
		if v, cut := cuts[[2]uint32{min(crease[0], crease[1]), max(crease[0], crease[1])}]; cut {
			s.creases[i][1], s.creases = v, append(s.creases, [2]uint32{v, crease[1]})
		}
	}
	s.remove(dead)
}

// cap closes the open edges, each of which must lie in the plane of a cut.
func (s *soup) cap(cuts []vec.Plane) error {
	loops := make([][][2]uint32, len(cuts))
	layers := make([]brep.Layer, len(cuts))
	for _, e := range s.open(everything) {
		a, b := s.ends(e)
		t := &s.triangles[e.triangle]
		c := 0
		for ; c < len(cuts); c++ {
			height := func(v uint32) float64 { return cuts[c].Height(s.vertices[v]) }
			if max(math.Abs(height(a)), math.Abs(height(b))) <= 2*s.fine && height(t.v[(e.k+2)%3]) <= 2*s.fine {
				break
			}
		}
		if c == len(cuts) {
			return fmt.Errorf("its faces do not close at %s", vec.Format(s.vertices[a]))
		}
		if loops[c] == nil || t.layer == brep.Outer {
			layers[c] = t.layer
		}
		loops[c], s.creases = append(loops[c], [2]uint32{b, a}), append(s.creases, [2]uint32{a, b})
	}
	for c, edges := range loops {
		if edges == nil {
			continue
		}
		// The floor of a cavity faces against its cut.
		normal, area := cuts[c].Normal, 0.0
		for _, e := range edges {
			area += r3.Dot(normal, vec.Normal(s.vertices[edges[0][0]], s.vertices[e[0]], s.vertices[e[1]]))
		}
		filled, err := facets.Cap(s.vertices, r3.Scale(math.Copysign(1, area), normal), edges)
		if err != nil {
			return err
		}
		for _, v := range filled {
			s.triangles = append(s.triangles, triangle{v: v, Source: facets.Source{Face: -1}, layer: layers[c]})
		}
	}
	return nil
}
