package facets

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"gonum.org/v1/gonum/spatial/r2"
)

// A face that holds much of the work is filled in bands, side by side, which
// are then joined. How many depends on the shell alone, never on the cores.
const (
	mostBands = 4    // in a shell
	leastBand = 1500 // triangles
)

// start gives an outlined face its first triangles, in up to so many bands.
func (f *face) start(bands int, spend func(nodes int) error) error {
	border := len(f.nodes)
	loops := f.bands(bands)
	parts := make([]face, len(loops))
	enclose := func(k int) error {
		parts[k] = f.band(loops[k], border, len(loops))
		return parts[k].enclose()
	}
	if loops == nil || parallel.For(len(parts), enclose) != nil {
		f.nodes = f.nodes[:border]
		return f.enclose()
	}
	if err := parallel.For(len(parts), func(k int) error { return parts[k].refine(spend) }); err != nil {
		return err
	}
	f.join(parts, loops)
	return nil
}

// bands adds the nodes of seams across the face, and returns the loop of nodes
// round each band. It returns nil if the border has too few nodes for seams.
func (f *face) bands(n int) (loops [][]int32) {
	if n < 2 {
		return nil
	}
	var sides [4][]int32
	for i := range int32(len(f.nodes)) {
		side := f.chords[i].use.Side()
		sides[side] = append(sides[side], i)
	}
	// Seams are short, and keep clear of poles.
	near, far := sides[brep.SideV0], sides[brep.SideV1]
	along := func(i int32) float64 { return f.nodes[i].at.X }
	if pinched := f.pinched != [2]bool{}; pinched && f.swapped || !pinched && len(near) < len(sides[brep.SideU1]) {
		near, far = sides[brep.SideU1], sides[brep.SideU0]
		along = func(i int32) float64 { return f.nodes[i].at.Y }
	}
	if n = min(n, len(near)/8, len(far)/8); n < 2 {
		return nil
	}
	rest := make([]int32, len(f.nodes))
	for i := range rest {
		rest[i] = int32(i)
	}
	for k := 1; k < n; k++ {
		from := near[k*len(near)/n]
		to := slices.MinFunc(far[1:], func(a, b int32) int {
			return cmp.Compare(math.Abs(along(a)-along(from)), math.Abs(along(b)-along(from)))
		})
		a, b := slices.Index(rest, from), slices.Index(rest, to)
		if b < a {
			return nil
		}
		seam := f.seam(from, to)
		loops = append(loops, slices.Concat(rest[:a+1], seam, rest[b:]))
		slices.Reverse(seam)
		rest = slices.Concat(rest[a:b+1], seam)
	}
	return append(loops, rest)
}

// seam adds evenly spaced nodes between two of the border, in line with the first.
func (f *face) seam(from, to int32) (added []int32) {
	start, way := f.nodes[from].at, r2.Sub(f.nodes[to].at, f.nodes[from].at)
	if f.chords[from].use.Side() == brep.SideV0 {
		way.X = 0
	} else {
		way.Y = 0
	}
	at := func(share float64) node { return f.chart.node(f.uv(r2.Add(start, r2.Scale(share, way)))) }
	const probes = 32
	var lengths [probes + 1]float64
	for k := range probes {
		lengths[k+1] = lengths[k] + sqrt(at((float64(k)+0.5)/probes).square(way))/probes + 1e-9
	}
	n := min(max(math.Ceil(lengths[probes]), 3), float64(f.expected/8))
	for i, k := 1.0, 0; i < n; i++ {
		want := lengths[probes] * i / n
		for lengths[k+1] < want {
			k++
		}
		added = append(added, f.add(at((float64(k)+(want-lengths[k])/(lengths[k+1]-lengths[k]))/probes)))
	}
	return added
}

// band returns one of so many faces within a loop of this one's nodes, of which the first are on its border.
func (f *face) band(loop []int32, border, of int) face {
	part := face{chart: f.chart, chords: map[int32]chord{}, probes: f.probes, expected: f.expected / of, most: f.most}
	// A band's wishes for shorter chords go unheard. What needs them waits until it is joined.
	fixed := chord{use: &brep.Use{}, to: 1}
	side := uint8(1 << 4)
	for k, i := range loop {
		nd := f.nodes[i]
		if int(i) >= border {
			if nd.sides = side; int(loop[(k+1)%len(loop)]) < border {
				side <<= 1
			}
		}
		part.chords[part.add(nd)] = fixed
	}
	return part
}

// join takes over the bands' triangles. Those along the seams are judged anew.
func (f *face) join(parts []face, loops [][]int32) {
	nodes, triangles := 0, 0
	for k := range parts {
		nodes, triangles = nodes+len(parts[k].nodes), triangles+len(parts[k].triangles)
	}
	f.nodes, f.triangles = slices.Grow(f.nodes, nodes+nodes/32), make([]triangle, 0, triangles+triangles/32)
	open := map[[2]int32]int32{}
	doubt := func(tri int32) { f.triangles[tri].state, f.touched = bad, append(f.touched, tri) }
	for k, loop := range loops {
		firstNode, firstTriangle := int32(len(f.nodes)-len(loop)), int32(len(f.triangles))
		f.nodes = append(f.nodes, parts[k].nodes[len(loop):]...)
		for _, t := range parts[k].triangles {
			for c, i := range t.corner {
				if t.corner[c] += firstNode; int(i) < len(loop) {
					t.corner[c] = loop[i]
				}
				if t.beside[c] != none {
					t.beside[c] += firstTriangle
				}
			}
			tri := int32(len(f.triangles))
			if f.triangles = append(f.triangles, t); t.state == waiting {
				doubt(tri)
			}
			for c := range 3 {
				if t.beside[c] != none {
					continue
				}
				if other := f.pair(open, tri, c); other != none {
					doubt(tri)
					doubt(other)
				}
			}
		}
		parts[k] = face{}
	}
}
