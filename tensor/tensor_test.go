package tensor_test

import (
	"fmt"
	"log"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/fbsurf/fbsurf/tensor"
	"gonum.org/v1/gonum/spatial/r3"
)

// A fractional parameter of 1 keeps the first half of the patch along s.
func Example() {
	patch, err := tensor.New([][]r3.Vec{
		{{}, {Y: 20}},
		{{X: 10, Z: 12}, {X: 10, Y: 20, Z: 12}},
		{{X: 20}, {X: 20, Y: 20}},
	}, curve.Form{V: 1}, curve.Form{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", surface.At(patch, 1, 0.5))
	// Output: {10.0 10.0 6.0}
}

func randomNet(r st.Random, rows, columns int) [][]r3.Vec {
	net := make([][]r3.Vec, rows)
	for i := range net {
		for j := range columns {
			net[i] = append(net[i], r.Near(r3.Vec{X: 10 * float64(i), Y: 10 * float64(j)}, r3.Vec{X: 2, Y: 2, Z: 9}))
		}
	}
	return net
}

func TestPatchIsCurvesOfCurves(t *testing.T) {
	r := st.Seeded(1)
	at := func(f curve.Form, points []r3.Vec, t float64) r3.Vec {
		return st.Must(curve.Chain(curve.Segment{Points: points, Basis: f.Basis, Shape: f.Shape, V: f.V})).At(t)
	}
	for trial := range 150 {
		m, n := 2+r.IntN(6), 2+r.IntN(14)
		if trial == 0 {
			m, n = curve.MaxDegree, curve.MaxDegree
		}
		net, fs, ft := randomNet(r, m+1, n+1), r.Form(m), r.Form(n)
		patch := st.Must(tensor.New(net, fs, ft))
		r.Surface(t, patch, 1e-8)
		s, u := r.Float64(), r.Float64()
		var column []r3.Vec
		for _, row := range net {
			column = append(column, at(ft, row, u))
		}
		want := at(fs, column, s)
		st.Same(t, "the point", surface.At(patch, s, u), want, 1e-10)
		if fs.Basis != curve.GHT && ft.Basis != curve.GHT {
			st.Same(t, "DeCasteljau", st.Must(patch.DeCasteljau(s, u)), want, 1e-10)
		}
	}
}

// across returns a point and three derivatives by arc length along the line
// of a patch that runs in direction d, at its start or its end.
func across(p tensor.Patch, d tensor.Direction, end, seam float64) [4]r3.Vec {
	jet := func(x float64) [3]r3.Vec {
		if d == tensor.S {
			j := p.Jet(0, 0, x, seam, 2)
			return [3]r3.Vec{j.P, j.S, j.SS}
		}
		j := p.Jet(0, 0, seam, x, 2)
		return [3]r3.Vec{j.P, j.T, j.TT}
	}
	bend := func(x float64) r3.Vec {
		j := jet(x)
		return r3.Scale(1/r3.Norm2(j[1]), vec.Reject(j[2], vec.Unit(j[1])))
	}
	j := jet(end)
	return [4]r3.Vec{j[0], vec.Unit(j[1]), bend(end), r3.Scale(1/vec.Len(j[1]), st.Slope(bend, end))}
}

func meet(t *testing.T, x, y [4]r3.Vec, order int) {
	t.Helper()
	for d := range order + 1 {
		st.Same(t, fmt.Sprint("derivative ", d, " across the seam"), y[d], x[d], 1e-7*(1+vec.Len(x[d])))
	}
}

func TestJoinsHoldTheirOrder(t *testing.T) {
	r := st.Seeded(2)
	for trial := range 300 {
		join := &curve.Join{Order: r.IntN(4), Alpha: []float64{r.Between(0.5, 2), r.Between(-1, 1), r.Between(-1, 1)}}
		first := tensor.Link{Points: randomNet(r, 4, 5), S: r.Form(3), T: r.Form(4)}
		second := tensor.Link{Join: join, Leave: tensor.Direction(r.IntN(2)), Enter: tensor.Direction(r.IntN(2))}
		closing := tensor.Closing{Order: r.IntN(4), Flip: trial%3 == 2}
		seam, free := 5-int(second.Leave), 1+r.IntN(2)
		degree := join.Order + 1 + free
		if trial%3 > 0 {
			degree += closing.Order + 1
		}
		own := r.Form(degree)
		if trial%3 > 0 {
			own.V = 0
		}
		if closing.Flip {
			*[]*curve.Form{&first.T, &first.S}[second.Leave] = curve.Form{Basis: curve.GHT, Shape: []float64{0.3, 0.3, 0.2}}
		}
		if second.Points, second.S = randomNet(r, free+1, seam), own; second.Enter == tensor.T {
			second.Points, second.S, second.T = randomNet(r, seam, free+1), curve.Form{}, own
		}
		at := r.Float64()
		var patches []tensor.Patch
		if trial%3 == 0 {
			patches = st.Must(tensor.Chain(first, second))
		} else {
			patches = st.Must(tensor.Loop(closing, first, second))
			back := at
			if closing.Flip {
				back = 1 - at
			}
			meet(t, across(patches[1], second.Enter, 1, at), across(patches[0], second.Leave, 0, back), closing.Order)
		}
		meet(t, across(patches[0], second.Leave, 1, at), across(patches[1], second.Enter, 0, at), join.Order)
	}
}

func TestLonePatchClosesOntoItself(t *testing.T) {
	r := st.Seeded(3)
	for order := range 4 {
		p := st.Must(tensor.Loop(tensor.Closing{Order: order, Flip: true}, tensor.Link{Points: randomNet(r, 5, 3)}))[0]
		meet(t, across(p, tensor.S, 1, 0.2), across(p, tensor.S, 0, 0.8), order)
	}
}

func TestBadInput(t *testing.T) {
	r := st.Seeded(4)
	first, f2 := tensor.Link{Points: randomNet(r, 4, 3)}, &curve.Join{Order: 2}
	chain := func(links ...tensor.Link) error { _, err := tensor.Chain(links...); return err }
	st.Refused(t, chain(tensor.Link{Points: append(randomNet(r, 2, 3), st.XY(0, 0))}), "patches/0/points/2", "row 3 has 1 point")
	st.Refused(t, chain(tensor.Link{Points: first.Points, T: curve.Form{Shape: []float64{1}}}), "patches/0/t/shape", "takes 2")
	st.Refused(t, chain(tensor.Link{Points: first.Points, Join: f2}), "patches/0/join", "nothing to join")
	st.Refused(t, chain(first, tensor.Link{Points: randomNet(r, 1, 4), Join: f2}), "patches/1/points", "3 points along the seam")
	st.Refused(t, chain(first, tensor.Link{Points: randomNet(r, 1, 3), Join: f2, T: curve.Form{V: 1}}), "patches/1/t", "differs")
	st.Refused(t, chain(first, tensor.Link{Points: randomNet(r, 1, 3), Join: f2, S: curve.Form{Shape: []float64{-3, 0, 0}}}), "patches/1/s/shape", "a1 = -3")
	first.T.V = 0.5
	_, err := tensor.Loop(tensor.Closing{Order: 1, Flip: true}, first)
	st.Refused(t, err, "patches/0", "symmetric")
}

func BenchmarkBicubic(b *testing.B) {
	form := curve.Form{Shape: []float64{0.5, -0.3, 0.2}, V: 0.25}
	st.Benchmark(b, st.Must(tensor.New(randomNet(st.Seeded(1), 4, 4), form, form)))
}
