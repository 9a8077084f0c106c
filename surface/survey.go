package surface

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Extreme is a value and a point at which a surface has it.
type Extreme struct {
	Value float64
	At    r3.Vec
}

// Range is the least and the greatest of a quantity.
type Range struct{ Min, Max Extreme }

// Survey is where and how a skin bends, creases aside.
type Survey struct {
	Gaussian, Mean Range
	// Tightest is the largest magnitude of a principal curvature.
	Tightest Extreme
	// Share is the fraction of the area in each Class.
	Share [4]float64
}

// Outward reports whether S_s x S_t is the normal to use on piece (i, j) of the
// skin's surface at index, as the method of body.Body does. Nil means always.
type Outward func(index, i, j int) bool

// Bounds returns the box round a skin. It climbs from the outermost of some
// hundreds of samples, so it can miss a peak that is little higher than another.
func Bounds(skin ...Surface) r3.Box {
	box := vec.Bounds()
	pieces := piecesOf(skin)
	n := max(16, 1000/max(len(pieces), 1))
	directions := [6]r3.Vec{vec.X, vec.Y, vec.Z, vec.Neg(vec.X), vec.Neg(vec.Y), vec.Neg(vec.Z)}
	peaks := make([][len(directions)]peak, len(pieces))
	for index, p := range pieces {
		for k := range n + 4 {
			s, t := lattice(k, n)
			if k >= n {
				s, t = float64((k-n)/2), float64((k-n)%2)
			}
			at := p.Jet(p.i, p.j, s, t, 0).P
			box.Add(at)
			for d, direction := range directions {
				if v := r3.Dot(at, direction); k == 0 || v > peaks[index][d].value {
					peaks[index][d] = peak{s, t, v}
				}
			}
		}
	}
	for index, p := range pieces {
		for d, direction := range directions {
			top := peaks[index][d]
			if top.value > max(r3.Dot(box.Min, direction), r3.Dot(box.Max, direction))-box.Size()/10 {
				top.climb(func(s, t float64) float64 { return r3.Dot(p.Jet(p.i, p.j, s, t, 0).P, direction) }, 1/math.Sqrt(float64(n)), box.Size())
				box.Add(p.Jet(p.i, p.j, top.s, top.t, 0).P)
			}
		}
	}
	return r3.Box(box)
}

// Flat returns the curvature that counts as none on this skin: that of a
// radius a million times its size.
func Flat(skin ...Surface) float64 { return 1e-6 / vec.Box(Bounds(skin...)).Size() }

// lattice returns point k of n that cover the unit square evenly. No two share
// an s or a t, so they resolve a surface that varies one way only n times over.
func lattice(k, n int) (s, t float64) {
	_, t = math.Modf((float64(k) + 0.5) * math.Phi)
	return (float64(k) + 0.5) / float64(n), t
}

// goals lists what a survey maximises.
const goals = 5

func scores(c Curvature) [goals]float64 {
	return [goals]float64{-c.Gaussian, c.Gaussian, -c.Mean, c.Mean, c.Tightest()}
}

// findings are the survey of one piece.
type findings struct {
	best [goals]Extreme
	area [4]float64
}

// Inspect surveys a skin. It samples some 30,000 points, which gives the shares
// to about 0.001, and climbs from the best on each piece to the extremes.
func Inspect(skin []Surface, outward Outward) Survey {
	pieces, flat := piecesOf(skin), Flat(skin...)
	all := make([]findings, len(pieces))
	parallel.Each(len(pieces), func(k int) {
		p := pieces[k]
		all[k] = p.inspect(max(100, 30000/len(pieces)), flat, outward != nil && !outward(p.index, p.i, p.j))
	})
	var sum findings
	area := 0.0
	for k, f := range all {
		for g, e := range f.best {
			if k == 0 || e.Value > sum.best[g].Value {
				sum.best[g] = e
			}
		}
		for c, a := range f.area {
			sum.area[c] += a
			area += a
		}
	}
	b := &sum.best
	b[0].Value, b[2].Value = 0-b[0].Value, 0-b[2].Value
	s := Survey{Gaussian: Range{b[0], b[1]}, Mean: Range{b[2], b[3]}, Tightest: b[4]}
	for c, a := range sum.area {
		if a > 0 {
			s.Share[c] = a / area
		}
	}
	return s
}

func (p piece) inspect(samples int, flat float64, flip bool) (f findings) {
	score := func(c Curvature) [goals]float64 {
		if flip {
			c = c.Flipped()
		}
		return scores(c)
	}
	var peaks [goals]peak
	for g := range peaks {
		peaks[g].value = math.Inf(-1)
	}
	consider := func(s, t float64, c Curvature) {
		for g, v := range score(c) {
			if v > peaks[g].value {
				peaks[g] = peak{s, t, v}
			}
		}
	}
	for k := range samples {
		s, t := lattice(k, samples)
		jet := p.Jet(p.i, p.j, s, t, 2)
		if c, area := jet.curvature(); area > 0 {
			f.area[c.Class(flat)] += area / float64(samples)
			consider(s, t, c)
		}
	}
	for k := range 9 {
		for _, at := range [4][2]float64{{float64(k) / 8, 0}, {float64(k) / 8, 1}, {0, float64(k) / 8}, {1, float64(k) / 8}} {
			consider(at[0], at[1], CurvatureAt(p.Surface, p.i, p.j, at[0], at[1]))
		}
	}
	for g, top := range peaks {
		unit := 1e6 * flat // the score of a radius as large as the skin
		if g < 2 {
			unit *= unit
		}
		at := func(s, t float64) float64 { return score(CurvatureAt(p.Surface, p.i, p.j, s, t))[g] }
		top.climb(at, 1/math.Sqrt(float64(samples)), unit)
		// A peak too sharp to have a top is a cusp.
		for _, q := range top.around(1e-6) {
			if top.value > 2*math.Abs(at(q.s, q.t))+unit {
				top.value = math.Inf(1)
			}
		}
		if math.Abs(top.value) < 1e-9*unit {
			top.value = 0
		}
		f.best[g] = Extreme{top.value, p.Jet(p.i, p.j, top.s, top.t, 0).P}
	}
	return f
}

type peak struct{ s, t, value float64 }

// around returns the places a step away that lie in the unit square.
func (p *peak) around(step float64) [4]peak {
	return [4]peak{{s: min(p.s+step, 1), t: p.t}, {s: max(p.s-step, 0), t: p.t}, {s: p.s, t: min(p.t+step, 1)}, {s: p.s, t: max(p.t-step, 0)}}
}

// climb moves to a local maximum of f by compass search, which needs no
// derivatives and stays in the unit square. Unit is a typical value of f.
func (p *peak) climb(f func(s, t float64) float64, step, unit float64) {
	for moves := 0; step > 1e-8 && moves < 2000 && !math.IsInf(p.value, 0); moves++ {
		before := p.value
		for _, q := range p.around(step) {
			if q.value = f(q.s, q.t); q.value > p.value+1e-13*(unit+math.Abs(p.value)) {
				*p = q
			}
		}
		if p.value == before {
			step /= 2
		}
	}
}
