package surface_test

import (
	"math"
	"testing"

	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

func TestFuncHasTheDerivativesOfItsFormula(t *testing.T) {
	sf := surface.Func(func(s, u float64) r3.Vec {
		if min(s, u) < 0 || max(s, u) > 1 {
			t.Errorf("called at %g, %g", s, u)
		}
		return r3.Vec{X: s, Y: u, Z: math.Sin(3*s) * math.Exp(u)}
	})
	st.Seeded(1).Surface(t, sf, 1e-7)
	for _, at := range [][2]float64{{0, 0}, {1, 0.3}, {0.4, 1}, {0.5, 0.5}} {
		sin, cos := math.Sincos(3 * at[0])
		e, j := math.Exp(at[1]), sf.Jet(0, 0, at[0], at[1], 2)
		st.Same(t, "S, T, ST", r3.Vec{X: j.S.Z, Y: j.T.Z, Z: j.ST.Z}, r3.Scale(e, r3.Vec{X: 3 * cos, Y: sin, Z: 3 * cos}), 1e-7)
		st.Same(t, "SS, TT", r3.Vec{X: j.SS.Z, Y: j.TT.Z}, r3.Scale(e, r3.Vec{X: -9 * sin, Y: sin}), 1e-6)
	}
}
