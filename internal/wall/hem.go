package wall

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// hem is a half circle from one layer to the other, which bulges outward past a rim.
type hem struct{ from, to, outward r3.Vec }

// at returns a point and the normal there, but for any tilt along the rim.
func (h hem) at(y float64) (p, n r3.Vec) {
	sin, cos := math.Sincos(math.Pi * y)
	across := r3.Sub(h.from, h.to)
	n = vec.Mix(cos, vec.Unit(across), sin, h.outward)
	return vec.AddScaled(vec.Lerp(h.from, h.to, 0.5), vec.Len(across)/2, n), n
}

// hem returns the section on an edge of the extended skin.
func (b *builder) hem(r brep.Ref, x float64) hem {
	outer, inner := brep.Ref{Face: 2 * r.Face, Use: r.Use}, brep.Ref{Face: 2*r.Face + 1, Use: r.Use}
	p := b.on(outer, x)
	lo, hi := around(x)
	if !b.base.Forward(r) {
		lo, hi = hi, lo
	}
	middle := func(x float64) r3.Vec { return r3.Add(b.on(outer, x).at(), b.on(inner, x).at()) }
	return hem{p.at(), b.on(inner, x).at(), vec.Unit(r3.Cross(r3.Sub(middle(hi), middle(lo)), p.dir))}
}

// hems rounds off each rim that is not cut.
func (b *builder) hems() error {
	type post struct {
		hem
		edge int
		ref  brep.Ref
	}
	posts, vertices := map[int]post{}, b.base.Vertices()
	for e, refs := range b.base.Users() {
		if len(refs) != 1 || b.capped[e] {
			continue
		}
		r := refs[0]
		if at, folds := b.fold(r, 1); folds && b.base.Faces[r.Face].Role == brep.Skin {
			return b.noHem(at, "a bend tighter than the wall")
		}
		b.shell.Edges[2*e].Crease, b.shell.Edges[2*e+1].Crease = false, false
		face := b.addHem(r, 2*e+1)
		for end, side := range [2]int{brep.SideU0, brep.SideU1} {
			here, ref := b.hem(r, float64(end)), brep.Ref{Face: face, Use: side}
			use := b.shell.Use(ref)
			other, met := posts[vertices[2*e+end]]
			if !met {
				use.Edge = b.shell.NewEdge(false)
				posts[vertices[2*e+end]] = post{here, use.Edge, ref}
				continue
			}
			turned := r3.Dot(r3.Sub(here.to, here.from), r3.Sub(other.to, other.from)) < 0
			if turned {
				here.from, here.to = here.to, here.from
			}
			if vec.Dist(here.from, other.from)+vec.Dist(here.to, other.to) > 2*smooth*b.Thickness {
				return b.noHem(vec.Lerp(here.from, here.to, b.Outside), "a corner")
			}
			use.Edge, use.Reversed = other.edge, use.Reversed != turned
			if vec.Angle(here.outward, other.outward) > smooth {
				// A round lip swings round a corner of the rim.
				use.Edge = b.shell.NewEdge(false)
				b.swing(other.ref, use.Edge, other.hem, here.outward)
			}
		}
	}
	return nil
}

// addHem adds the face from an edge of the outer layer to the edge far.
func (b *builder) addHem(r brep.Ref, far int) int {
	outer := brep.Ref{Face: 2 * r.Face, Use: r.Use}
	at := func(x, y float64) (r3.Vec, r3.Vec) {
		p, n := b.hem(r, x).at(y)
		if b.plies[r.Face].lip != nil {
			// Beside a lip the layers close in, which tilts the normal.
			lo, hi := around(x)
			before, _ := b.hem(r, lo).at(y)
			after, _ := b.hem(r, hi).at(y)
			n = vec.Unit(vec.Reject(n, vec.Unit(r3.Sub(after, before))))
		}
		return p, n
	}
	b.coats = append(b.coats, nil)
	return strip(&b.shell, outer, brep.Face{At: at, Role: brep.Hem, Cuts: b.shell.Faces[outer.Face].Cuts}, [2]int{}, far).Face
}

func (b *builder) noHem(at r3.Vec, what string) error {
	return fault.At("lip", "a round lip cannot follow the rim at %s, where it has %s and is not flat; remove lip, or ease the shape there", vec.Format(at), what)
}

// swing adds the slice of a ball between the ends of two hems.
func (b *builder) swing(from brep.Ref, far int, h hem, outward r3.Vec) {
	at := func(x, y float64) (r3.Vec, r3.Vec) { return hem{h.from, h.to, vec.Slerp(h.outward, outward, y)}.at(x) }
	b.coats = append(b.coats, nil)
	strip(&b.shell, from, brep.Face{At: at, Role: brep.Hem, Cuts: b.shell.Faces[from.Face].Cuts}, [2]int{brep.Collapsed, brep.Collapsed}, far)
}
