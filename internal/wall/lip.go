package wall

import (
	"math"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Each layer curves over to within crest of the lip's top, and then runs
// straight on through the rim's plane, by overshoot. Both are angles round the
// lip. So each layer can be trimmed alone at a corner, and the flat that the
// cut leaves is within 0.0014 radii of the round.
const (
	crest     = 6 * math.Pi / 180
	overshoot = 0.12
)

// roundLip lowers a run of the rim, and arches both layers from there up to its plane.
func (b *builder) roundLip(refs []brep.Ref, cut int, closed bool) error {
	plane, radius := b.out.Cuts[cut], b.Thickness/2
	middle := b.out.Distance[brep.Outer] - radius
	// The lip is a half circle where it needs most room, and a taller ellipse elsewhere.
	depth := 0.0
	for _, r := range refs {
		for _, x := range stations {
			_, n := b.base.At(r, x)
			depth = max(depth, radius+middle*r3.Dot(n, plane.Normal))
		}
	}
	for _, r := range refs {
		if err := b.crop(r, plane.Raised(-depth)); err != nil {
			return err
		}
	}
	// arch returns the lip at a share of the way up to the crest, and a share of the way past it.
	arch := func(r brep.Ref, layer int, x, up, past float64) (q point, across, along r3.Vec) {
		p, n, onward := b.brink(r, x)
		rising, tilt := r3.Scale(1/r3.Dot(onward, plane.Normal), onward), r3.Dot(n, plane.Normal)
		room := depth - middle*tilt
		height := math.Sqrt(max(room*room-radius*radius*tilt*tilt, 1e-4*radius*radius))
		sign := float64(1 - 2*layer)
		sin, cos := math.Sincos(up * max(math.Atan2(height, sign*radius*tilt)-crest, 0.01))
		dir := r3.Scale(sign, n)
		across = vec.Mix(height*cos, rising, -radius*sin, dir)
		sin, cos = sin+past*overshoot*cos, cos-past*overshoot*sin
		return point{base: vec.AddScaled(p, height*sin, rising), dir: dir, reach: sign*middle + radius*cos}, across, p
	}
	lip := func(r brep.Ref, place func(y float64) (up, past float64)) *[2]coat {
		var coats [2]coat
		for layer := range coats {
			coats[layer] = func(x, y float64) point {
				up, past := place(y)
				q, across, _ := arch(r, layer, x, up, past)
				lo, hi := around(x)
				before, _, rim0 := arch(r, layer, lo, up, past)
				after, _, rim1 := arch(r, layer, hi, up, past)
				// The rim's direction gives a normal that holds through a fold,
				// and the lip's own corrects it wherever there is none.
				rim, across := r3.Sub(rim1, rim0), vec.Unit(across)
				n := vec.Unit(r3.Cross(rim, across))
				if b.base.Forward(r) == (layer == 0) {
					n = vec.Neg(n)
				}
				d := vec.Reject(r3.Sub(after.at(), before.at()), across)
				q.normal = vec.Unit(vec.AddScaled(n, -r3.Dot(n, d)/(r3.Dot(d, d)+0.01*r3.Dot(rim, rim)+1e-300), d))
				return q
			}
		}
		return &coats
	}
	// The rows have no shape of their own, and stand in for the rim.
	add := func(from []brep.Ref, place func(y float64) (up, past float64)) []brep.Ref {
		i := -1
		return b.row(from, closed, func(brep.Ref) (brep.Patch, ply) {
			i++
			r := refs[i]
			return func(x, _ float64) (r3.Vec, r3.Vec) { return b.base.At(r, x) }, ply{lip: lip(r, place), cuts: [2][]int{{cut}, {cut}}}
		})
	}
	add(add(refs, func(y float64) (float64, float64) { return y, 0 }), func(y float64) (float64, float64) { return 1, y })
	return nil
}

// crop moves a side of a face back to a plane.
func (b *builder) crop(r brep.Ref, plane vec.Plane) error {
	face := &b.base.Faces[r.Face]
	use, at := face.Uses[r.Use], face.At
	inward := use.Inward()
	along := r2.Vec{X: math.Abs(inward.Y), Y: math.Abs(inward.X)}
	origin := r2.Sub(use.From, r2.Scale(r2.Dot(use.From, along), along))
	place := func(x, depth float64) (r3.Vec, r3.Vec) {
		uv := r2.Add(origin, r2.Add(r2.Scale(x, along), r2.Scale(depth, inward)))
		return at(uv.X, uv.Y)
	}
	fits := len(face.Uses) == 4
	level, err := curve.Func(func(x float64) r3.Vec {
		height := func(depth float64) float64 { p, _ := place(x, depth); return plane.Height(p) }
		for depth := 1. / 256; depth <= 1; depth *= 2 {
			if height(depth) < 0 {
				return r3.Vec{X: x, Y: quad.Root(height, 0, depth)}
			}
		}
		fits = false
		return r3.Vec{X: x}
	})
	if err != nil || !fits {
		p, _ := place(0.5, 0)
		return fault.At("lip", "the skin's last piece at %s is too short for a round lip of radius %g mm; remove lip, make the wall thinner, or make that piece longer", vec.Format(p), b.Thickness/2)
	}
	face.At = func(u, v float64) (r3.Vec, r3.Vec) {
		x, depth := r2.Dot(r2.Vec{X: u, Y: v}, along), r2.Dot(r2.Sub(r2.Vec{X: u, Y: v}, origin), inward)
		return place(x, depth+(1-depth)*level.At(x).Y)
	}
	return nil
}
