package wall

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// steadyNormal returns the unit normal on the side of rim x across, for a face
// whose own step beside the rim's is along. Where the face folds, along
// vanishes and turns back, and the rim's direction carries the normal through.
func steadyNormal(rim, along, across r3.Vec) r3.Vec {
	across = vec.Unit(across)
	n, d := vec.Unit(r3.Cross(rim, across)), vec.Reject(along, across)
	return vec.Unit(vec.AddScaled(n, -r3.Dot(n, d)/(r3.Dot(d, d)+0.01*r3.Dot(rim, rim)+1e-300), d))
}

// skirts joins each layer to the skin along the normal, at the rims that are not
// cut. Where the layer folds or crosses, so does its skirt, and both are trimmed.
func (b *builder) skirts(rounds map[int]bool) {
	onSkin := map[int]int{} // the edge that the two skirts of an edge of base share
	for _, loop := range b.shell.Rims() {
		bare := b.bare(loop, rounds)
		if !slices.Contains(bare, true) || b.on(loop[slices.Index(bare, true)], 0).reach == 0 {
			continue
		}
		posts := make([]int, len(loop))
		for i := range loop {
			posts[i] = b.shell.NewEdge(false)
		}
		for i, r := range loop {
			if !bare[i] {
				continue
			}
			e, far := b.shell.Use(r).Edge, brep.Collapsed
			switch shared, known := onSkin[e/2]; {
			case rounds[e]:
			case min(b.out.Distance[0], b.out.Distance[1]) == 0:
				far = e ^ 1
				b.shell.Edges[far].Crease = true
			case known:
				far = shared
			default:
				far = b.shell.NewEdge(false)
				b.shell.Edges[far].Pace, onSkin[e/2] = b.shell.Edges[e].Pace, far
			}
			sides := [2]int{posts[i], posts[(i+1)%len(loop)]}
			if !b.shell.Forward(r) {
				sides = [2]int{sides[1], sides[0]}
			}
			face := b.shell.Faces[r.Face]
			face.At, face.Role, b.shell.Edges[e].Crease = b.skirt(r, rounds[e]), brep.Skirt, true
			strip(&b.shell, r, face, sides, far)
			b.coats = append(b.coats, nil)
		}
	}
}

// bare tells which edges of a loop of a layer lie over a rim that is not cut.
func (b *builder) bare(loop []brep.Ref, rounds map[int]bool) []bool {
	bare := make([]bool, len(loop))
	for i := range loop {
		bare[i] = true
		for _, step := range [2]int{1, len(loop) - 1} {
			k, steps := i, 0
			for ; rounds[b.shell.Use(loop[k]).Edge] && steps < len(loop); steps++ {
				k = (k + step) % len(loop)
			}
			bare[i] = bare[i] && steps < len(loop) && !b.capped[b.shell.Use(loop[k]).Edge/2]
		}
	}
	return bare
}

// skirt returns the face from an edge of a layer down to the skin, which is one point if round.
func (b *builder) skirt(r brep.Ref, round bool) brep.Patch {
	flip := b.shell.Forward(r)
	return func(x, y float64) (r3.Vec, r3.Vec) {
		lo, hi := around(x)
		p, before, after := b.on(r, x), b.on(r, lo), b.on(r, hi)
		rim, edge := r3.Sub(after.base, before.base), r3.Sub(after.at(), before.at())
		if round {
			rim = edge
		}
		n := steadyNormal(rim, vec.Lerp(edge, rim, y), vec.Neg(p.dir))
		if flip {
			n = vec.Neg(n)
		}
		return vec.Lerp(p.at(), p.base, y), n
	}
}
