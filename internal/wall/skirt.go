package wall

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// hem is a skirt's section: from one layer to the other, bulging outward if the lip is round.
type hem struct{ from, to, outward r3.Vec }

func (h hem) at(y float64, round bool) r3.Vec {
	if !round {
		return vec.Lerp(h.from, h.to, y)
	}
	sin, cos := math.Sincos(math.Pi * y)
	return vec.AddScaled(vec.Lerp(h.from, h.to, (1-cos)/2), sin*vec.Dist(h.from, h.to)/2, h.outward)
}

// hem returns the skirt's section on an edge of the extended skin.
func (b *builder) hem(r brep.Ref, x float64) hem {
	outer, inner := brep.Ref{Face: 2 * r.Face, Use: r.Use}, brep.Ref{Face: 2*r.Face + 1, Use: r.Use}
	p := b.on(outer, x)
	lo, hi := around(x)
	if !b.base.Forward(r) {
		lo, hi = hi, lo
	}
	middle := func(x float64) r3.Vec { return r3.Add(b.on(outer, x).at(), b.on(inner, x).at()) }
	h := hem{from: p.at(), to: b.on(inner, x).at()}
	if b.RoundLip {
		h.outward = vec.Unit(r3.Cross(r3.Sub(middle(hi), middle(lo)), p.dir))
	}
	return h
}

// skirts joins the layers along the normal at each rim that is not cut.
func (b *builder) skirts() error {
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
			return b.noSkirt(at, "a bend tighter than the wall")
		}
		b.shell.Edges[2*e].Crease, b.shell.Edges[2*e+1].Crease = !b.RoundLip, !b.RoundLip
		outer := brep.Ref{Face: 2 * r.Face, Use: r.Use}
		skirt := b.addSkirt(outer, 2*e+1, [2]int{}, func(x float64) hem { return b.hem(r, x) })
		b.shell.Faces[skirt].Cuts = b.shell.Faces[outer.Face].Cuts
		for end, side := range [2]int{brep.SideU0, brep.SideU1} {
			here, ref := b.hem(r, float64(end)), brep.Ref{Face: skirt, Use: side}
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
				return b.noSkirt(vec.Lerp(here.from, here.to, b.Outside), "a crease or a point")
			}
			use.Edge, use.Reversed = other.edge, use.Reversed != turned
			if b.RoundLip && vec.Angle(here.outward, other.outward) > smooth {
				// A round lip swings round a corner of the rim.
				use.Edge = b.shell.NewEdge(false)
				b.swing(other.ref, use.Edge, other.hem, here.outward)
			} else {
				b.shell.Edges[use.Edge].Crease = b.shell.Bend(other.ref, ref) > smooth
			}
		}
	}
	return nil
}

// addSkirt adds the face from an edge of the outer layer to the edge far.
func (b *builder) addSkirt(outer brep.Ref, far int, sides [2]int, section func(x float64) hem) int {
	flip := b.shell.Forward(outer)
	at := func(x, y float64) (r3.Vec, r3.Vec) {
		lo, hi := around(x)
		h := section(x)
		along := r3.Sub(section(hi).at(y, b.RoundLip), section(lo).at(y, b.RoundLip))
		n := vec.Unit(r3.Cross(along, r3.Sub(h.at(y+step, b.RoundLip), h.at(y-step, b.RoundLip))))
		if flip {
			n = vec.Neg(n)
		}
		return h.at(y, b.RoundLip), n
	}
	b.coats = append(b.coats, nil)
	return strip(&b.shell, outer, brep.Face{At: at, Role: brep.Skirt}, sides, far).Face
}

// swing adds the slice of a ball between the ends of two round skirts.
func (b *builder) swing(from brep.Ref, far int, h hem, outward r3.Vec) {
	at := func(x, y float64) (r3.Vec, r3.Vec) {
		p := hem{h.from, h.to, vec.Slerp(h.outward, outward, y)}.at(x, true)
		return p, vec.Unit(r3.Sub(p, vec.Lerp(h.from, h.to, 0.5)))
	}
	b.coats = append(b.coats, nil)
	strip(&b.shell, from, brep.Face{At: at, Role: brep.Skirt, Cuts: b.shell.Faces[from.Face].Cuts}, [2]int{brep.Collapsed, brep.Collapsed}, far)
}
