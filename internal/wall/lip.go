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
	overshoot = 0.085
)

// lip is a face of a round lip, over an edge of the rim.
type lip struct {
	*builder
	rim   brep.Ref
	up    r3.Vec
	depth float64 // of the rim below the plane
	past  bool    // it is the straight part
}

// roundLip lowers a run of the rim, and arches both layers from there up to its plane.
func (b *builder) roundLip(refs []brep.Ref, cut int, closed bool) error {
	plane, radius := b.out.Cuts[cut], b.Thickness/2
	// The lip is a half circle where it needs most room, and a taller ellipse elsewhere.
	depth := 0.0
	for _, n := range b.normals(refs, closed) {
		depth = max(depth, radius+(b.out.Distance[brep.Outer]-radius)*r3.Dot(n, plane.Normal))
	}
	for _, r := range refs {
		if err := b.crop(r, plane.Raised(-depth)); err != nil {
			return err
		}
	}
	from := refs
	for _, past := range [2]bool{false, true} {
		from = b.row(from, closed, func(i int) (brep.Patch, ply) {
			// This face only gives the rim's normals, and the direction of its creases.
			guide := func(x, y float64) (r3.Vec, r3.Vec) {
				p, n, onward := b.brink(refs[i], x)
				return vec.AddScaled(p, y*radius, onward), n
			}
			return guide, ply{lip: &lip{b, refs[i], plane.Normal, depth, past}, cuts: [2][]int{{cut}, {cut}}}
		})
	}
	return nil
}

// arch returns a layer's point a share y of the way over the lip, and the
// direction it is going in. It starts from a point of the rim, along dir.
func (l *lip) arch(layer int, y float64, p, dir, onward r3.Vec) (q point, across r3.Vec) {
	radius := l.Thickness / 2
	middle := l.out.Distance[layer] - radius
	rising, tilt := r3.Scale(1/r3.Dot(onward, l.up), onward), r3.Dot(dir, l.up)
	room := l.depth - middle*tilt
	height := math.Sqrt(max(room*room-radius*radius*tilt*tilt, 1e-4*radius*radius))
	angle, past := max(math.Atan2(height, radius*tilt)-crest, 0.01), y*overshoot
	if !l.past {
		angle, past = y*angle, 0
	}
	sin, cos := math.Sincos(angle)
	q = point{base: vec.AddScaled(p, height*(sin+past*cos), rising), dir: dir, reach: middle + radius*(cos-past*sin)}
	return q, vec.Mix(height*cos, rising, -radius*sin, dir)
}

func (l *lip) at(layer int, x, y float64) point {
	sign := float64(1 - 2*layer)
	arch := func(x float64) (rim r3.Vec, q point, across r3.Vec) {
		p, n, onward := l.brink(l.rim, x)
		q, across = l.arch(layer, y, p, r3.Scale(sign, n), onward)
		return p, q, across
	}
	lo, hi := around(x)
	if l.base.Forward(l.rim) == (layer == 0) {
		lo, hi = hi, lo
	}
	_, q, across := arch(x)
	rim0, before, _ := arch(lo)
	rim1, after, _ := arch(hi)
	q.normal = steadyNormal(r3.Sub(rim1, rim0), r3.Sub(after.at(), before.at()), across)
	return q
}

// swung returns the lip's point round a corner of the rim, which is at x, where
// its direction has turned to dir about axis.
func (l *lip) swung(layer int, x, y float64, dir, axis r3.Vec) point {
	p, _, onward := l.brink(l.rim, x)
	side := r3.Scale(step*math.Copysign(1, r3.Dot(axis, onward)), r3.Cross(axis, dir))
	q, across := l.arch(layer, y, p, dir, onward)
	before, _ := l.arch(layer, y, p, r3.Sub(dir, side), onward)
	after, _ := l.arch(layer, y, p, r3.Add(dir, side), onward)
	q.normal = steadyNormal(r3.Scale(l.Thickness/10, side), r3.Sub(after.at(), before.at()), across)
	return q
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
	b.plies[r.Face].plain = nil
	face.At = func(u, v float64) (r3.Vec, r3.Vec) {
		x, depth := r2.Dot(r2.Vec{X: u, Y: v}, along), r2.Dot(r2.Sub(r2.Vec{X: u, Y: v}, origin), inward)
		return place(x, depth+(1-depth)*level.At(x).Y)
	}
	return nil
}
