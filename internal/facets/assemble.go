package facets

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// assemble numbers the vertices of the edges, then those inside the faces, and adds the caps.
func (m *mesher) assemble() (*Mesh, error) {
	out := &Mesh{}
	triangles := 0
	for i := range m.faces {
		triangles += len(m.faces[i].triangles)
	}
	triangles += triangles / 16
	out.Vertices, out.Triangles, out.Sources = make([]r3.Vec, 0, triangles/2), make([][3]uint32, 0, triangles), make([]Source, 0, triangles)
	along := m.edgeVertices(out)
	for i := range m.faces {
		f := &m.faces[i]
		ids := make([]uint32, len(f.nodes))
		for k, nd := range f.nodes {
			if nd.sides == 0 {
				ids[k] = out.addVertex(nd.p)
				continue
			}
			c := f.chords[int32(k)]
			for after := k + 1; c.use.Edge == brep.Collapsed; after++ {
				c = f.chords[int32(after%len(f.nodes))]
			}
			place, _ := slices.BinarySearch(m.cuts(c.use.Edge), c.from)
			ids[k] = along[c.use.Edge][place]
		}
		if f.depth > 0 {
			out.Bends = append(out.Bends, make([]Bend, len(out.Vertices)-len(out.Bends))...)
			for k := 0; k < len(ids) && (f.Role == brep.Offset || f.Role == brep.Extension); k++ {
				if out.Bends[ids[k]].Radius == 0 {
					out.Bends[ids[k]] = Bend{f.nodes[k].n, f.nodes[k].radius()}
				}
			}
		}
		for tri, t := range f.triangles {
			rough := false
			if t.state == waiting {
				trial := f.trial(int32(tri))
				if rough = trial.examine() == tooFar; rough && f.Role == brep.Skin {
					return nil, Torn{trial.c[0].p}
				}
			}
			a, b, c := t.corner[0], t.corner[1], t.corner[2]
			if f.Flip {
				b, c = c, b
			}
			if ids[a] == ids[b] || ids[b] == ids[c] || ids[c] == ids[a] {
				continue
			}
			p, q, r := &f.nodes[a], &f.nodes[b], &f.nodes[c]
			backward := f.Role == brep.Bridge || f.Role != brep.Skin && r3.Dot(vec.Normal(p.p, q.p, r.p), r3.Add(p.n, r3.Add(q.n, r.n))) < 0
			out.Triangles = append(out.Triangles, [3]uint32{ids[a], ids[b], ids[c]})
			middle := f.uv(r2.Scale(1./3, r2.Add(p.at, r2.Add(q.at, r.at))))
			out.Sources = append(out.Sources, Source{int32(i), t.gap, float32(middle.X), float32(middle.Y), backward, rough})
		}
		*f = face{}
	}
	for _, c := range m.shell.Caps {
		var edges [][2]uint32
		for _, step := range slices.Concat(c.Loops...) {
			for k, ids := 1, along[step.Edge]; k < len(ids); k++ {
				if edges = append(edges, [2]uint32{ids[k-1], ids[k]}); step.Reversed {
					slices.Reverse(edges[len(edges)-1][:])
				}
			}
		}
		filled, err := Cap(out.Vertices, c.Plane.Normal, edges)
		if err != nil {
			return nil, err
		}
		out.Triangles, out.Sources = append(out.Triangles, filled...), append(out.Sources, slices.Repeat([]Source{{Face: -1}}, len(filled))...)
	}
	return out, nil
}

// addVertex returns the index of a new vertex.
func (m *Mesh) addVertex(p r3.Vec) uint32 {
	m.Vertices = append(m.Vertices, p)
	return uint32(len(m.Vertices) - 1)
}

// edgeVertices adds the vertices of the edges, and returns them for each edge.
func (m *mesher) edgeVertices(out *Mesh) [][]uint32 {
	ends, corners := m.shell.Vertices(), map[int]uint32{}
	along := make([][]uint32, len(m.shell.Edges))
	for e, refs := range m.users {
		if len(refs) == 0 {
			continue
		}
		for _, x := range m.cuts(e) {
			id, known := corners[ends[2*e+int(x)]]
			if end := x == 0 || x == 1; !end || !known {
				p, _ := m.shell.At(refs[0], x)
				if id = out.addVertex(p); end {
					corners[ends[2*e+int(x)]] = id
				}
			}
			if x > 0 && m.shell.Edges[e].Crease {
				out.Creases = append(out.Creases, [2]uint32{along[e][len(along[e])-1], id})
			}
			along[e] = append(along[e], id)
		}
	}
	return along
}
