package step

import (
	"cmp"

	"github.com/fbsurf/fbsurf/internal/brep"
)

// topology writes a shape's vertices and edges as faces first use them.
type topology struct {
	*records
	shape           *shape
	vertices, edges map[int]ref
	used            map[brep.Step]bool
}

// items writes the shape's solids, or its open shells as one item.
func (s *shape) items(r *records, name string) (items []ref) {
	t := &topology{r, s, map[int]ref{}, map[int]ref{}, map[brep.Step]bool{}}
	for _, sh := range s.shells() {
		if s.sheet {
			items = append(items, r.add("OPEN_SHELL('',%s)", t.faces(sh, true)))
			continue
		}
		outer := r.add("CLOSED_SHELL('',%s)", t.faces(sh, true))
		var voids []ref
		for _, void := range sh.voids {
			// A void is written as the solid that would fill it, and then turned.
			voids = append(voids, r.add("ORIENTED_CLOSED_SHELL('',*,%s,.F.)", r.add("CLOSED_SHELL('',%s)", t.faces(void, false))))
		}
		if voids == nil {
			items = append(items, r.add("MANIFOLD_SOLID_BREP(%s,%s)", name, outer))
		} else {
			items = append(items, r.add("BREP_WITH_VOIDS(%s,%s,%s)", name, outer, list(voids)))
		}
	}
	if s.sheet {
		return []ref{r.add("SHELL_BASED_SURFACE_MODEL(%s,%s)", name, list(items))}
	}
	return items
}

func (t *topology) faces(sh *shell, asItIs bool) string {
	var faces []ref
	for _, f := range sh.faces {
		_, flat := f.surface.(plane)
		var bounds []ref
		for i, loop := range f.loops {
			var steps []ref
			for _, st := range loop {
				steps = append(steps, t.add("ORIENTED_EDGE('',*,*,%s,%s)", t.edge(st), logical(!st.Reversed)))
			}
			kind := "FACE_BOUND"
			if i == 0 && (flat || len(f.loops) == 1) {
				kind = "FACE_OUTER_BOUND"
			}
			bounds = append(bounds, t.add("%s('',%s,%s)", kind, t.add("EDGE_LOOP('',%s)", list(steps)), logical(asItIs)))
		}
		faces = append(faces, t.add("ADVANCED_FACE('',%s,%s,%s)", list(bounds), f.surface.write(t.records), logical(f.inward != asItIs)))
	}
	return list(faces)
}

// edge returns the record of a step's edge. A shell may run an edge only once
// each way, so a sheet that is one-sided or branches gets a copy there.
func (t *topology) edge(st brep.Step) ref {
	if t.edges[st.Edge] != 0 && !t.used[st] {
		t.used[st] = true
		return t.edges[st.Edge]
	}
	e := t.shape.edges[st.Edge]
	record := t.add("EDGE_CURVE('',%s,%s,%s,.T.)", t.vertex(e.from), t.vertex(e.to), e.curve.write(t.records))
	t.edges[st.Edge], t.used[st] = cmp.Or(t.edges[st.Edge], record), true
	return record
}

func (t *topology) vertex(v int) ref {
	if t.vertices[v] == 0 {
		t.vertices[v] = t.add("VERTEX_POINT('',%s)", t.point(t.shape.vertices[v]))
	}
	return t.vertices[v]
}
