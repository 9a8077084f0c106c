package surface

import (
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Func makes a Surface of one piece from a smooth function of s and t in
// [0, 1]. The function must be safe for concurrent use, and is never called
// outside that square. Derivatives come from finite differences, and are good
// to about seven digits unless the function has dozens of waves.
type Func func(s, t float64) r3.Vec

// Pieces implements Surface.
func (Func) Pieces() (ns, nt int) { return 1, 1 }

// Jet implements Surface.
func (f Func) Jet(_, _ int, s, t float64, order int) Jet {
	j := Jet{P: f(s, t)}
	if order == 0 {
		return j
	}
	j.S, j.SS = differences(func(s float64) r3.Vec { return f(s, t) }, s)
	j.T, j.TT = differences(func(t float64) r3.Vec { return f(s, t) }, t)
	if order > 1 {
		j.ST, _ = differences(func(s float64) r3.Vec {
			d, _ := differences(func(t float64) r3.Vec { return f(s, t) }, t)
			return d
		}, s)
	}
	return j
}

// differences differentiates the quartic through five samples of f, which
// are centred on x unless that would leave [0, 1].
func differences(f func(float64) r3.Vec, x float64) (d1, d2 r3.Vec) {
	const h = 0x1p-11
	mid := vec.Clamp(x, 2*h, 1-2*h)
	p := f(mid)
	at := func(k float64) r3.Vec { return r3.Sub(f(mid+k*h), p) }
	a, b, c, d := at(-2), at(-1), at(1), at(2)
	odd1, odd2, even1, even2 := r3.Sub(c, b), r3.Sub(d, a), r3.Add(c, b), r3.Add(d, a)
	c1, c2 := vec.Mix(2.0/3, odd1, -1.0/12, odd2), vec.Mix(4.0/3, even1, -1.0/12, even2)
	c3, c4 := vec.Mix(-1, odd1, 0.5, odd2), vec.Mix(-4, even1, 1, even2)
	k := (x - mid) / h
	d1 = r3.Add(vec.AddScaled(c1, k, c2), vec.Mix(k*k/2, c3, k*k*k/6, c4))
	d2 = r3.Add(c2, vec.Mix(k, c3, k*k/2, c4))
	return r3.Scale(1/h, d1), r3.Scale(1/(h*h), d2)
}
