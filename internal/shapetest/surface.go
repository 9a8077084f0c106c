package shapetest

import (
	"fmt"
	"testing"

	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// Surface checks what every surface promises: its derivatives agree with
// finite differences to the relative tolerance, every order and a grid give
// the same values, its pieces meet, and evaluating allocates nothing.
func (r Random) Surface(t *testing.T, sf surface.Surface, tol float64) {
	t.Helper()
	ns, nt := sf.Pieces()
	for i := range ns {
		for j := range nt {
			u, v := r.Between(0.05, 0.95), r.Between(0.05, 0.95)
			derivatives(t, sf, i, j, u, v, tol)
			where := fmt.Sprintf("the seam after piece %d, %d", i, j)
			if i+1 < ns {
				Same(t, where, sf.Jet(i, j, 1, v, 0).P, sf.Jet(i+1, j, 0, v, 0).P, 1e-7)
			}
			if j+1 < nt {
				Same(t, where, sf.Jet(i, j, u, 1, 0).P, sf.Jet(i, j+1, u, 0, 0).P, 1e-7)
			}
		}
	}
	ss, ts := []float64{0.1, r.Float64(), 0.999}, make([]float64, 70)
	for k := range ts {
		ts[k] = r.Float64()
	}
	grid := make([]surface.Jet, len(ss)*len(ts))
	for order := 1; order <= 2; order++ {
		surface.Grid(grid, sf, ns-1, nt-1, ss, ts, order)
		for k, got := range grid {
			want := parts(sf.Jet(ns-1, nt-1, ss[k/len(ts)], ts[k%len(ts)], order))
			for d := range 3 * order {
				Same(t, "a grid's "+partNames[d], parts(got)[d], want[d], 1e-10*(1+vec.Len(want[d])))
			}
		}
	}
	if n := testing.AllocsPerRun(1, func() { sf.Jet(0, 0, 0.3, 0.6, 2) }); n > 0 {
		t.Errorf("a point allocates %g times", n)
	}
}

var partNames = [6]string{"P", "S", "T", "SS", "ST", "TT"}

func parts(j surface.Jet) [6]r3.Vec { return [6]r3.Vec{j.P, j.S, j.T, j.SS, j.ST, j.TT} }

func derivatives(t *testing.T, sf surface.Surface, i, j int, u, v, tol float64) {
	t.Helper()
	byS := func(part, order int) r3.Vec {
		return Slope(func(x float64) r3.Vec { return parts(sf.Jet(i, j, x, v, order))[part] }, u)
	}
	byT := func(part, order int) r3.Vec {
		return Slope(func(x float64) r3.Vec { return parts(sf.Jet(i, j, u, x, order))[part] }, v)
	}
	got := parts(sf.Jet(i, j, u, v, 2))
	want := [6]r3.Vec{sf.Jet(i, j, u, v, 0).P, byS(0, 0), byT(0, 0), byS(1, 1), byS(2, 1), byT(2, 1)}
	size := vec.Len(want[1]) + vec.Len(want[2])
	for d := range got {
		Same(t, fmt.Sprintf("%s of piece %d, %d at %g, %g", partNames[d], i, j, u, v), got[d], want[d], tol*(size+vec.Len(want[d])))
	}
}

// Volume returns the signed volume between a surface and the origin. With
// ends that lie in planes through the origin, it is the volume they close.
func Volume(sf surface.Surface, origin r3.Vec) (sum float64) {
	ns, nt := sf.Pieces()
	for i := range ns {
		for j := range nt {
			sum += quad.Square(func(s, t float64) float64 {
				jet := sf.Jet(i, j, s, t, 1)
				return r3.Dot(r3.Sub(jet.P, origin), r3.Cross(jet.S, jet.T)) / 3
			}, 1e-5)
		}
	}
	return sum
}

// Benchmark measures one point with its first derivatives, alone and on a
// grid with its unit normal.
func Benchmark(b *testing.B, sf surface.Surface) {
	const n = 64
	at := make([]float64, n)
	for k := range at {
		at[k] = float64(k) / (n - 1)
	}
	b.Run("point", func(b *testing.B) {
		b.ReportAllocs()
		for k := 0; b.Loop(); k++ {
			sf.Jet(0, 0, at[k%n], at[k/n%n], 1)
		}
	})
	b.Run("grid", func(b *testing.B) {
		jets, normals := make([]surface.Jet, n*n), make([]r3.Vec, n*n)
		b.ReportAllocs()
		for b.Loop() {
			surface.Grid(jets, sf, 0, 0, at, at, 1)
			for k := range jets {
				normals[k] = vec.Unit(r3.Cross(jets[k].S, jets[k].T))
			}
		}
		b.ReportMetric(float64(b.N)*n*n/b.Elapsed().Seconds()/1e6, "Mpoints/s")
	})
}
