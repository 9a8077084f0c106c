package step

import (
	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/mesh"
)

// layout is how borders part a closed mesh into regions.
type layout struct {
	regions []region
	chains  []chain
}

type region struct {
	triangles []int
	loops     [][]brep.Step // of chains
}

// chain is a border from one corner to the next.
type chain struct {
	vertices []uint32
	// sides are the regions on its left and right.
	sides [2]int
}

// halfEdges numbers the edges of triangle t from 3t.
type halfEdges struct {
	*mesh.Mesh
	twin []int
}

func after(h int) int { return h - h%3 + (h+1)%3 }

func (m halfEdges) tail(h int) uint32 { return m.Triangles[h/3][h%3] }

// newHalfEdges needs a mesh that is closed and manifold.
func newHalfEdges(source *mesh.Mesh) halfEdges {
	m := halfEdges{source, make([]int, 3*len(source.Triangles))}
	waiting := map[[2]uint32]int{}
	for h := range m.twin {
		from, to := m.tail(h), m.tail(after(h))
		if g, found := waiting[[2]uint32{to, from}]; found {
			m.twin[g], m.twin[h] = h, g
			delete(waiting, [2]uint32{to, from})
		} else {
			waiting[[2]uint32{from, to}] = h
		}
	}
	return m
}

// part finds the regions, given which neighbouring triangles a border parts.
func (m halfEdges) part(parted func(s, t int) bool) (l layout) {
	border, degree := make([]bool, len(m.twin)), make([]int, len(m.Vertices))
	groups := sets.New(len(m.Triangles))
	for h, g := range m.twin {
		if border[h] = parted(h/3, g/3); border[h] {
			degree[m.tail(h)]++
		} else {
			groups.Join(h/3, g/3)
		}
	}
	of := make([]int, len(m.Triangles))
	for t := range of {
		if of[t] = of[groups.Find(t)]; groups.Find(t) == t {
			of[t], l.regions = len(l.regions), append(l.regions, region{})
		}
		l.regions[of[t]].triangles = append(l.regions[of[t]].triangles, t)
	}
	onward := func(h int) int {
		for h = after(h); !border[h]; h = after(m.twin[h]) {
		}
		return h
	}
	// steps has the chain that starts with a half edge, seen from its left.
	steps, done := map[int]brep.Step{}, make([]bool, len(m.twin))
	// Loops with corners go first. One without gets a corner where it is first met.
	for _, anywhere := range [2]bool{false, true} {
		for start := range border {
			if !border[start] || done[start] || degree[m.tail(start)] == 2 && !anywhere {
				continue
			}
			if _, known := steps[start]; anywhere && !known && done[m.twin[start]] {
				continue
			}
			degree[m.tail(start)] = 0
			var loop []brep.Step
			for h := start; !done[h]; {
				first, last, c := h, h, chain{[]uint32{m.tail(h)}, [2]int{of[h/3], of[m.twin[h]/3]}}
				for ; len(c.vertices) == 1 || degree[m.tail(h)] == 2; h = onward(h) {
					last, done[h], c.vertices = h, true, append(c.vertices, m.tail(after(h)))
				}
				if _, known := steps[first]; !known {
					steps[first], steps[m.twin[last]] = brep.Step{Edge: len(l.chains)}, brep.Step{Edge: len(l.chains), Reversed: true}
					l.chains = append(l.chains, c)
				}
				loop = append(loop, steps[first])
			}
			l.regions[of[start/3]].loops = append(l.regions[of[start/3]].loops, loop)
		}
	}
	// What is left are the far sides of loops that had no corner.
	for h := range border {
		if st, known := steps[h]; known && !done[h] {
			l.regions[of[h/3]].loops = append(l.regions[of[h/3]].loops, []brep.Step{st})
		}
	}
	return l
}
