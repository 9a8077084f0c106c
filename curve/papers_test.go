package curve_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat/combin"
)

var arch = st.XY(0, 0, 2, 4, 4, 4, 6, 0)

// Said Mad Zain, Misro and Miura (2021), Table 1, with its two misprints corrected.
func TestLengthsOfThe2021Paper(t *testing.T) {
	for _, row := range []struct{ shape, lengths []float64 }{
		{[]float64{0, 0, 0}, []float64{8.8737, 7.4439, 6.1777, 3.1259}},
		{[]float64{0.75, 0.25, -0.8}, []float64{9.4064, 7.6897, 6.3326, 3.5155}},
		{[]float64{-0.6, -0.1, 0.9}, []float64{8.3703, 7.2651, 6.1023, 2.8168}},
	} {
		for k, v := range []float64{0, 0.25, 0.5, 1.5} {
			c := st.Must(curve.Chain(curve.Segment{Points: arch, Shape: row.shape, V: v}))
			st.Close(t, fmt.Sprint("length of ", row.shape, " at v = ", v), c.Length(), row.lengths[k], 0.5e-4)
		}
	}
}

// BiBi, Abbas, Miura and Misro (2020), Tables 1 to 4, with the misprints
// listed in docs/mathematics.md corrected.
// The paper omits the shape of Table 2's second segment.
func TestTablesOfTheGHTPaper(t *testing.T) {
	cubic, quartic := st.XY(8, 15.5, 10, 20.5, 18.5, 18.5, 20.05, 10.89), st.XY(5, 15.5, 10, 20.5, 15, 25.5, 20, 20.5, 20.05, 10.89)
	g2, g3 := &curve.Join{Order: 2, Alpha: []float64{2, 2}}, &curve.Join{Order: 3, Alpha: []float64{2, 2, 2}}
	for n, table := range []struct {
		segments []curve.Segment
		rate     bool
		columns  [][]float64
	}{
		{[]curve.Segment{{Points: cubic}, {Join: g2, Points: st.XY(8, 8)}}, false, [][]float64{
			{-0.198502, -0.242583, -0.238606, -0.202376, -0.165009, -0.138967, -0.123578, -0.114671, -0.107853, -0.0994784, -0.0876496},
			{-0.0876496, -0.125836, -0.193501, -0.295431, -0.37619, -0.326819, -0.198955, -0.104602, -0.0549636, -0.0303936, -0.0178419}}},
		{[]curve.Segment{{Points: cubic, Basis: curve.GHT, Shape: []float64{0.1, 0.5, 0.3}}}, false, [][]float64{
			{-0.228373, -0.246228, -0.241362, -0.212292, -0.175573, -0.145325, -0.125209, -0.113296, -0.106581, -0.102661, -0.10008}}},
		{[]curve.Segment{{Points: quartic}, {Join: g3, Points: st.XY(8, 5)}}, true, [][]float64{
			{-0.212132, -0.220298, -0.332911, -0.584367, -0.867004, -0.408314, 0.680648, 0.754765, 0.420498, 0.202457, 0.0934709},
			{0.0467354, -0.020342, -0.114935, -0.281849, -0.627451, -1.21847, -0.850415, 1.42099, 1.23211, 0.499801, 0.190699}}},
		{[]curve.Segment{{Points: quartic, Basis: curve.GHT, Shape: []float64{1, 0, 0}}, {Join: g3, Points: st.XY(8, 5), Basis: curve.GHT, Shape: []float64{1, 0.5, 1}}}, true, [][]float64{
			{-0.180035, -0.233158, -0.442069, -0.894591, -1.09659, 0.305785, 1.00343, 0.610066, 0.296791, 0.148436, 0.0767506},
			{0.0383753, -0.0738331, -0.211072, -0.459873, -0.921015, -1.21166, 0.351962, 1.45387, 0.80677, 0.324799, 0.125541}}},
	} {
		segments := st.Must(curve.Chain(table.segments...)).Segments()
		for i, column := range table.columns {
			c := st.Must(curve.Chain(segments[i]))
			for k, want := range column {
				got, rate := c.Curvature(float64(k) / 10)
				if table.rate {
					got = rate
				}
				lastDigit := math.Pow(10, math.Floor(math.Log10(math.Abs(want)))-5)
				st.Close(t, fmt.Sprintf("Table %d, segment %d, row %d", n+1, i+1, k), got, want, lastDigit/2)
			}
		}
	}
}

// definition evaluates the blending functions as the papers define them.
func definition(f curve.Form, n int, t float64) []float64 {
	x, a := math.Pow(t, f.V+1)/math.Gamma(f.V+2), f.Shape
	var q []float64
	switch f.Basis {
	case curve.Fractional:
		a = append(append([]float64{0}, a...), 0)
		for i := range n + 1 {
			bernstein := float64(combin.Binomial(n, i)) * math.Pow(1-x, float64(n-i)) * math.Pow(x, float64(i))
			q = append(q, bernstein*(1+a[i]*(1-x)/float64(n-i+1)-a[i+1]*x/float64(i+1)))
		}
	case curve.GBBF:
		q = []float64{(1 - x) * (1 - x) * (1 + (2-a[0])*x), x * (1 - x) * (a[0] + x*(a[1]-a[0])), x * x * (3 - a[1] + x*(a[1]-2))}
	case curve.GHT:
		s, c := math.Sincos(math.Pi * x / 2)
		q0, q2 := (1-s)*(1-a[0]*s)*math.Exp(a[2]*x), (1-c)*(1-a[1]*c)*math.Exp(a[2]*(1-x))
		q = []float64{q0, 1 - q0 - q2, q2}
	}
	for len(q) <= n {
		q = append(q, 0)
		for i := len(q) - 1; i > 0; i-- {
			q[i] = (1-x)*q[i] + x*q[i-1]
		}
		q[0] *= 1 - x
	}
	return q
}

func TestEveryWayToAPointAgreesWithTheDefinition(t *testing.T) {
	r := st.Seeded(1)
	for range 300 {
		n, at := 2+r.IntN(14), r.Float64()
		s := r.Segment(n, r3.Vec{}, vec.X, r3.Vec{X: 5, Y: 5, Z: 5})
		form := curve.Form{Basis: s.Basis, Shape: s.Shape, V: s.V}
		c := st.Must(curve.Chain(s))
		functions := st.Must(form.Functions(n)).Append(nil, c.Regular(at), 3)
		var want r3.Vec
		var blended [4]r3.Vec
		for i, w := range definition(form, n, at) {
			want = vec.AddScaled(want, w, s.Points[i])
			st.Close(t, "a blending function", functions[i][0], w, 1e-13)
			for d := range blended {
				blended[d] = vec.AddScaled(blended[d], functions[i][d], s.Points[i])
			}
		}
		st.Same(t, "At", c.At(at), want, 1e-12)
		for d, got := range blended {
			st.Same(t, "a blended derivative", got, c.Jet(c.Regular(at), 3)[d], 1e-10*(1+vec.Len(got)))
		}
		levels, err := s.DeCasteljau(at)
		if s.Basis == curve.GHT {
			st.Refused(t, err, "basis", "not polynomial")
			continue
		}
		st.Same(t, "DeCasteljau", st.Must(levels, err)[n][0], want, 1e-12)
	}
}
