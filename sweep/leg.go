package sweep

import (
	"math"
	"sort"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/motion"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// leg is one smooth piece of a path, with a table of what must be integrated
// along it: the length, and an axis that does not roll.
type leg struct {
	path     curve.Curve
	piece    int
	stations []station
	straight bool
	mitres   [2]mitre // at its start and its end
}

type station struct {
	u             float64
	length, speed float64 // from the start of the whole path
	x, dx         r3.Vec
}

// maxTurn is the most that the tangent turns between stations, in radians.
// Cubic interpolation over it errs by maxTurn^4/384, about 4e-10.
const maxTurn = 0.02

// newLeg tabulates a piece that starts at a length along the path with the axis x.
func newLeg(path curve.Curve, piece int, length float64, x r3.Vec) leg {
	l := leg{path: path, piece: piece, straight: true}
	l.stations = []station{l.station(0, length, x)}
	var extend func(to float64, depth int)
	extend = func(to float64, depth int) {
		a := l.stations[len(l.stations)-1]
		h := to - a.u
		_, t0, _ := l.at(a.u, 2)
		if depth < 30 && h*vec.Len(t0[1]) > maxTurn {
			l.straight = false
			extend(a.u+h/2, depth+1)
			extend(to, depth+1)
			return
		}
		_, tm, sm := l.at(a.u+h/2, 2)
		_, t1, s1 := l.at(to, 2)
		// A whole number of waves looks straight and even at those three places.
		const aside = 0.2137
		_, ta, sa := l.at(a.u+aside*h, 2)
		turn := max(h*max(vec.Len(t0[1]), vec.Len(ta[1]), vec.Len(tm[1]), vec.Len(t1[1])), vec.Angle(t0[0], t1[0]))
		l.straight = l.straight && turn < 1e-9
		uneven := max(math.Abs(a.speed+s1.V-2*sm.V), math.Abs(a.speed+aside*(s1.V-a.speed)-sa.V)) > 2e-5*sm.V
		if depth < 30 && (turn > maxTurn || depth < 4 && !l.straight) || depth < 9 && uneven {
			extend(a.u+h/2, depth+1)
			extend(to, depth+1)
			return
		}
		// A Runge-Kutta step of x' = -(x . T') T, and Simpson's rule for the length.
		k1 := a.dx
		k2 := drift(vec.AddScaled(a.x, h/2, k1), tm)
		k3 := drift(vec.AddScaled(a.x, h/2, k2), tm)
		k4 := drift(vec.AddScaled(a.x, h, k3), t1)
		x := vec.AddScaled(a.x, h/6, vec.AddScaled(r3.Add(k1, k4), 2, r3.Add(k2, k3)))
		l.stations = append(l.stations, l.station(to, a.length+h/6*(a.speed+4*sm.V+s1.V), x))
	}
	extend(1, 0)
	return l
}

func drift(x r3.Vec, tangent motion.Vector) r3.Vec {
	return r3.Scale(-r3.Dot(x, tangent[1]), tangent[0])
}

func (l *leg) station(u, length float64, x r3.Vec) station {
	_, tangent, speed := l.at(u, 2)
	x = vec.Unit(vec.Reject(x, tangent[0]))
	return station{u, length, speed.V, x, drift(x, tangent)}
}

func (l *leg) first() station { return l.stations[0] }
func (l *leg) last() station  { return l.stations[len(l.stations)-1] }

// at returns the path's jet to an order, its unit tangent and its speed.
func (l *leg) at(u float64, order int) (j curve.Jet, tangent motion.Vector, speed motion.Scalar) {
	j = l.path.PieceJet(l.piece, u, order)
	if (u < 1e-7 || u > 1-1e-7) && vec.Len(j[1]) <= 1e-6*vec.Len(j[2]) {
		// At rest on a repeated control point: take the direction from beside it.
		near := l.path.PieceJet(l.piece, vec.Clamp(u, 1e-7, 1-1e-7), order)
		copy(j[1:], near[1:])
	}
	if j[1] == (r3.Vec{}) {
		return j, motion.Vector{l.path.Tangent(l.piece, u)}, speed
	}
	tangent, speed = motion.Vector{j[1], j[2], j[3]}.Unit()
	return j, tangent, speed
}

// interpolate returns the length and the axis at u, where the path has a unit tangent.
func (l *leg) interpolate(u float64, tangent r3.Vec) (length float64, x r3.Vec) {
	last := len(l.stations) - 2
	i := min(max(int(u*float64(last+1)), 0), last) // right if the stations are evenly spaced
	if u < l.stations[i].u || u >= l.stations[i+1].u {
		i = sort.Search(last, func(i int) bool { return u < l.stations[i+1].u })
	}
	a, b := &l.stations[i], &l.stations[i+1]
	h := b.u - a.u
	w := (u - a.u) / h
	blend, lead, trail := w*w*(3-2*w), h*w*(1-w)*(1-w), h*w*w*(w-1)
	return a.length + blend*(b.length-a.length) + lead*a.speed + trail*b.speed,
		vec.Unit(vec.Reject(r3.Add(vec.Lerp(a.x, b.x, blend), vec.Mix(lead, a.dx, trail, b.dx)), tangent))
}

// lookup reads the table. Derivatives come from the equations that it solves.
func (l *leg) lookup(u float64, tangent motion.Vector, speed motion.Scalar) (length motion.Scalar, x motion.Vector) {
	length.D, length.DD = speed.V, speed.D
	length.V, x[0] = l.interpolate(u, tangent[0])
	x[1] = drift(x[0], tangent)
	x[2] = vec.Mix(-r3.Dot(x[0], tangent[2]), tangent[0], -r3.Dot(x[0], tangent[1]), tangent[1])
	return length, x
}

// mitre slides a leg's section along the tangent so that it ends in the plane
// that halves a corner. The point (x, y) slides by x X + y Y at the corner.
type mitre struct {
	x, y  float64
	reach float64 // the length over which the slide fades
}

// slide returns how much of the mitre applies at a distance from its corner.
// On a straight leg, or a short one, it fades evenly over the whole leg. On a
// long curved one it fades out smoothly and leaves the rest as it is.
func (m mitre) slide(distance motion.Scalar, legLength float64) motion.Scalar {
	left := distance.Linear(1, -1/m.reach)
	switch {
	case m.reach == legLength:
		return left
	case left.V <= 0:
		return motion.Scalar{}
	}
	return left.Times(left).Times(left)
}
