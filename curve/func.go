package curve

import (
	"errors"
	"fmt"
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Func returns the curve that f draws for t from 0 to 1, as one segment.
//
// It calls f only while it runs, to fit Chebyshev series that match f to
// about twelve digits and give its derivatives (Trefethen, Approximation
// Theory and Approximation Practice, 2013). Corners are found and kept sharp.
// A jump, or a value that is not finite, is an error, but for a lone NaN where
// f has a limit, as sin(t)/t has at 0.
func Func(f func(t float64) r3.Vec) (Curve, error) {
	fit := fitter{f: f}
	box := vec.Bounds()
	for i := range 101 {
		box.Add(fit.sample(float64(i) / 100))
	}
	if fit.err != nil {
		return Curve{}, fit.err
	}
	if box.Size() == 0 {
		return Curve{}, errors.New("the formula stays at one point; make it depend on its parameter")
	}
	fit.tol = 1e-13*box.Size() + 1e-14*box.Reach()
	stops := fit.corners(box.Size())
	var pieces []piece
	for i := 1; i < len(stops) && fit.err == nil; i++ {
		pieces = append(pieces, fit.pieces(stops[i-1], stops[i], box.Size())...)
	}
	if fit.err != nil {
		return Curve{}, fit.err
	}
	return Curve{pieces}, nil
}

const (
	// maxSamples serves for about 10,000 waves or 500 corners.
	maxSamples = 2_000_000
	// manySamples is where it pays to find out whether maxSamples will do.
	manySamples = 20_000
	// narrowest is the interval at which halving stops, round a corner.
	narrowest = 1e-13
	// narrow is an interval that only a place that is not smooth needs.
	narrow = 1e-7
)

type fitter struct {
	f       func(float64) r3.Vec
	tol     float64
	samples int
	err     error
}

var errWaves = errors.New("the formula is past the limit of about 10,000 waves or 500 corners; simplify it, or write one lobe and use repeat")

func (f *fitter) sample(t float64) r3.Vec {
	p := f.value(t)
	if f.samples++; f.err == nil && (f.samples > maxSamples || f.samples == manySamples && f.hopeless()) {
		f.err = errWaves
	}
	if f.err == nil && !vec.AllFinite(p) {
		f.err = fmt.Errorf("the formula is not finite at t = %.6g (angle %.6g); look for a division by zero or the root of a negative number", t, 360*t)
	}
	return p
}

// value returns f at t. A NaN that comes of 0/0, or of the root of a zero that
// rounding made negative, gives way to the value a few roundings further in.
func (f *fitter) value(t float64) r3.Vec {
	p := f.f(t)
	if !math.IsNaN(p.X + p.Y + p.Z) {
		return p
	}
	inward := math.Copysign(1, 0.5-t)
	for step := 0x1p-53; step < 1e-14; step *= 2 {
		if q := f.f(t + inward*step); vec.AllFinite(q) {
			// Beside a pole, values are finite too, but far from settled.
			near, far := f.f(t+inward*1e-9), f.f(t+inward*1e-2)
			if vec.Dist(q, near) <= vec.Dist(near, far) {
				return q
			}
			break
		}
	}
	return p
}

// hopeless reports whether most of the curve is too wavy for series so narrow
// that they would use up all the samples.
func (f *fitter) hopeless() bool {
	const probes, width = 32, 2.0 * seriesDegree / maxSamples
	failed := 0
	for i := range probes {
		_, a := math.Modf(float64(i+1) * math.Phi) // never in step with the waves
		a *= 1 - width
		if n := newNodal(f.value, a, a+width); !n.matches(f.tol) {
			failed++
		}
	}
	return failed > probes*3/4
}

// cover fits g on [a, b] with series, halving until each matches.
func (f *fitter) cover(dst []series, g func(float64) r3.Vec, a, b float64) []series {
	if n := newNodal(g, a, b); f.err != nil || n.matches(f.tol) || b-a < narrowest {
		return append(dst, n.series(f.tol/4))
	}
	mid := (a + b) / 2
	return f.cover(f.cover(dst, g, a, mid), g, mid, b)
}

// corners returns 0, each t where the curve is not smooth, and 1. Halving
// homes in on such a place, unless it falls exactly between two series.
func (f *fitter) corners(size float64) []float64 {
	all := f.cover(nil, f.sample, 0, 1)
	stops := []float64{0}
	add := func(t float64) {
		if t-stops[len(stops)-1] > 1e-6 && t < 1-1e-6 {
			stops = append(stops, t)
		}
	}
	width := func(i int) float64 { return all[i].b - all[i].a }
	for i := 0; i < len(all) && f.err == nil; i++ {
		if width(i) >= narrow {
			if i > 0 && width(i-1) >= narrow && vec.Angle(all[i-1].slope(all[i].a), all[i].slope(all[i].a)) > 1e-4 {
				add(all[i].a)
			}
			continue
		}
		least := i
		for ; i+1 < len(all) && width(i+1) < narrow; i++ {
			if width(i+1) < width(least) {
				least = i + 1
			}
		}
		a, b := all[least].a, all[least].b
		if gap := vec.Dist(f.sample(a), f.sample(b)); gap > 1e-2*size || gap > 1e-6*size && gap > 0.9*vec.Dist(f.sample(max(a-1e-9, 0)), f.sample(min(b+1e-9, 1))) {
			f.err = fmt.Errorf("the formula jumps by %.4g at t = %.6g (angle %.6g); make it continuous", gap, a, 360*a)
		}
		add((a + b) / 2)
	}
	return append(stops, 1)
}

// pieces fits the smooth stretch from t0 to t1.
func (f *fitter) pieces(t0, t1, size float64) []piece {
	// A corner is only known to within a hair, which a looser fit rides over.
	loose := 50 * f.tol
	tol := loose
	if t0 == 0 && t1 == 1 {
		tol = f.tol
	}
	plain := f.chain(func(x float64) r3.Vec { return f.sample(t0*(1-x) + t1*x) }, tol)

	// Where the formula leaves an end as a square root does, as sqrt(1-t^2) does
	// at a pole, the root of the distance from that end is a regular parameter.
	rooted := func(end, other float64, last series) (piece, bool) {
		if last.b-last.a >= narrow {
			return piece{}, false
		}
		c := f.chain(func(x float64) r3.Vec { return f.sample(end + (other-end)*x*x) }, loose)
		p := whole(c, -0.5)
		if p.t0, p.t1 = min(end, other), max(end, other); other < end {
			p = p.between(1, 0)
		}
		return p, c[0].b > 1e-3 && vec.Len(c.jet(0, 1)[1]) > 1e-6*size
	}
	mid := (t0 + t1) / 2
	first, atStart := rooted(t0, mid, plain[0])
	second, atEnd := rooted(t1, mid, plain[len(plain)-1])
	switch {
	case atStart && atEnd:
		return []piece{first, second}
	case atStart:
		first, _ = rooted(t0, t1, plain[0])
	case atEnd:
		first, _ = rooted(t1, t0, plain[len(plain)-1])
	default:
		first = whole(plain, 0)
		first.t0, first.t1 = t0, t1
	}
	return []piece{first}
}

// chain covers [0, 1] to a tolerance of its own.
func (f *fitter) chain(g func(float64) r3.Vec, tol float64) seriesChain {
	usual := f.tol
	f.tol = tol
	defer func() { f.tol = usual }()
	return f.cover(nil, g, 0, 1)
}
