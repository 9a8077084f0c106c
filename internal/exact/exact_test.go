package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// rationalSign returns the sign of det(b-a, c-a, d-a) in exact fractions.
func rationalSign(a, b, c, d r3.Vec) int {
	minus := func(x, y float64) *big.Rat {
		return new(big.Rat).Sub(new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(y))
	}
	var m [3][3]*big.Rat
	for i, p := range []r3.Vec{b, c, d} {
		m[i] = [3]*big.Rat{minus(p.X, a.X), minus(p.Y, a.Y), minus(p.Z, a.Z)}
	}
	det := new(big.Rat)
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		minor := new(big.Rat).Sub(new(big.Rat).Mul(m[1][j], m[2][k]), new(big.Rat).Mul(m[1][k], m[2][j]))
		det.Add(det, minor.Mul(minor, m[0][i]))
	}
	return det.Sign()
}

func TestSignsOfNearlyFlatInput(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	point := func() r3.Vec { return r3.Vec{X: r.NormFloat64(), Y: r.NormFloat64(), Z: r.NormFloat64()} }
	for range 2000 {
		a, b, c := point(), point(), point()
		d := vec.Lerp(vec.Lerp(a, b, r.Float64()), c, r.Float64())
		if got, want := Orient3(a, b, c, d), rationalSign(a, b, c, d); got != want {
			t.Fatalf("Orient3(%v, %v, %v, %v) = %d, want %d", a, b, c, d, got, want)
		}
		a.Z, b.Z = 0, 0
		c = vec.Lerp(a, b, r.Float64())
		got := Orient2(r2.Vec{X: a.X, Y: a.Y}, r2.Vec{X: b.X, Y: b.Y}, r2.Vec{X: c.X, Y: c.Y})
		if want := rationalSign(a, b, c, vec.Z); got != want {
			t.Fatalf("Orient2(%v, %v, %v) = %d, want %d", a, b, c, got, want)
		}
	}
}
