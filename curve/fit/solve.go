package fit

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// aim is the share of the tolerance that a fit may use. Rounding takes the rest.
	aim = 0.93
	// maxUnknowns is reached by a free cubic in space.
	maxUnknowns = 12
	// Least squares runs on about this many of a span's samples, and those that stray.
	maxProbes = 48
	// These weak pulls, in tolerances, settle what the samples leave open:
	// shape parameters toward zero, and the pace toward an even one.
	shapePull, pacePull = 0.02, 0.5
)

// probe is a sample that takes part in least squares.
type probe struct {
	index        int
	even, weight float64 // its t at an even pace, and its share of the sum
}

// solver lowers the weighted squares of the probes' distances from the curve,
// by the method of Levenberg and Marquardt.
type solver struct {
	*span
	probes []probe
	// pinned holds each probe to its t at an even pace. That is cruder than
	// the nearest point, but converges from anywhere.
	pinned bool
}

// solve looks for a curve within tolerance of the samples, and reports whether it found one.
func (s *span) solve() bool {
	v := solver{span: s, pinned: true}
	if v.begin(); !(s.length > 0) {
		return false
	}
	v.descend(3)
	v.pinned = false
	for round := range 8 {
		// No curve's worst distance is below the weighted mean that least squares reaches.
		if v.descend(25-min(round, 1)*17) > aim*aim {
			return false
		}
		if round == 0 {
			v.spreadFeet()
		}
		q := s.curve(nil, s.x)
		shares, worst := s.measure(q)
		if worst <= aim {
			return s.behaves(q)
		}
		v.reweigh(shares)
	}
	return false
}

// begin picks the probes, and starts from a polygon along them.
func (v *solver) begin() {
	n := len(v.samples)
	v.feet = make([]float64, n)
	reach := (v.samples[n-1].along - v.samples[0].along) / (maxProbes / 2)
	last := sample{p: v.start.p, along: math.Inf(-1)}
	for i, sm := range v.samples {
		if i%(1+n/maxProbes) == 0 || i == n-1 || sm.along-last.along > reach {
			v.length, last = v.length+vec.Dist(last.p, sm.p), sm
			v.probes = append(v.probes, probe{i, v.length, 1})
		}
	}
	for k := range v.probes {
		p := &v.probes[k]
		p.even, p.weight = p.even/v.length, 1/float64(len(v.probes))
		v.feet[p.index] = p.even
	}
	v.x = append(make([]float64, v.degree(), maxUnknowns), []float64{1, 0}[:v.start.order]...)
	for i, end := v.free(); i < end; i++ {
		v.x = v.appendPoint(v.x, vec.Lerp(v.start.p, last.p, float64(i)/3))
	}
}

// spreadFeet guesses the feet of the samples between probes.
func (v *solver) spreadFeet() {
	for k := 1; k < len(v.probes); k++ {
		a, b := v.probes[k-1].index, v.probes[k].index
		for i := a + 1; i < b; i++ {
			share := (v.samples[i].along - v.samples[a].along) / (v.samples[b].along - v.samples[a].along)
			v.feet[i] = v.feet[a] + share*(v.feet[b]-v.feet[a])
		}
	}
}

// reweigh moves weight to the probes that are furthest off, which leads least
// squares toward the least worst distance (Lawson, 1961). The worst sample of
// each eighth of the span becomes a probe, if it strays.
func (v *solver) reweigh(shares []float64) {
	for from, size := 0, 1+len(shares)/8; from < len(shares); from += size {
		part := shares[from:min(from+size, len(shares))]
		i := from + slices.Index(part, slices.Max(part))
		if i >= from && shares[i] > aim && !slices.ContainsFunc(v.probes, func(p probe) bool { return p.index == i }) {
			v.probes = append(v.probes, probe{i, v.feet[i], 2 / float64(len(v.probes))})
		}
	}
	sum := 0.0
	for k := range v.probes {
		p := &v.probes[k]
		p.weight *= 0.1 + shares[p.index]*shares[p.index]
		sum += p.weight
	}
	for k := range v.probes {
		v.probes[k].weight /= sum
	}
}

func (v *solver) shapePull() float64 {
	if v.pinned {
		return v.length / v.samples[0].tol / 100
	}
	return shapePull
}

// cost returns the sum of squares for the unknowns x, and the part of it that
// is distances. It sets the probes' feet in feet.
func (v *solver) cost(x, feet []float64) (total, distances float64) {
	var room [bez.MaxPoints]r3.Vec
	q := v.curve(room[:0], x)
	for k, p := range v.probes {
		sm := &v.samples[p.index]
		if feet[k] = v.feet[p.index]; !v.pinned && p.index < len(v.samples)-1 {
			feet[k] = q.Nearest(sm.p, feet[k])
		}
		gap, lag := r3.Sub(q.At(feet[k]), sm.p), pacePull*(feet[k]-p.even)
		distances += p.weight * r3.Dot(gap, gap) / (sm.tol * sm.tol)
		total += p.weight * lag * lag
	}
	for _, a := range x[:v.degree()] {
		total += a * a * v.shapePull() * v.shapePull()
	}
	return total + distances, distances
}

// descend takes up to so many steps, and returns the probes' mean square distance.
func (v *solver) descend(steps int) float64 {
	feet, x := make([]float64, len(v.probes)), slices.Clone(v.x)
	accept := func() {
		copy(v.x, x)
		for k, p := range v.probes {
			v.feet[p.index] = feet[k]
		}
	}
	cost, distances := v.cost(x, feet)
	accept()
	for step, damping := 0, 1e-5; step < steps; step++ {
		system, before := v.linearize(), cost
		for ; cost == before && damping < 1e3; damping *= 6 {
			for k, d := range system.solve(damping) {
				lo, hi := v.limits(k)
				x[k] = vec.Clamp(v.x[k]+d, lo, hi)
			}
			if c, d := v.cost(x, feet); c < cost {
				cost, distances, damping = c, d, damping/40
				accept()
			}
		}
		// Stop at the bottom, or where the steps that are left could not reach the aim.
		if gain := cost / before; gain > 0.995 || step > 5 && distances*math.Pow(gain, 2*float64(steps-step)) > 1 {
			break
		}
	}
	return distances
}

// linearize returns the normal equations for a step from the present unknowns.
func (v *solver) linearize() *normal {
	system, x := &normal{n: len(v.x)}, slices.Clone(v.x)
	q := v.curve(nil, x)
	// moves[k] is how the curve moves with unknown k.
	var moves [maxUnknowns][bez.MaxPoints]r3.Vec
	for k := range x {
		const h = 1e-5
		x[k] += h
		for i, p := range v.curve(moves[k][:0], x) {
			moves[k][i] = r3.Scale(1/h, r3.Sub(p, q[i]))
		}
		x[k] = v.x[k]
	}
	for _, p := range v.probes {
		sm, t := &v.samples[p.index], v.feet[p.index]
		at, d1, _ := q.Jet(t)
		var move [maxUnknowns]r3.Vec
		for i, b := range bernstein(len(q)-1, t) {
			for k := 0; k < len(x) && i < len(q); k++ {
				move[k] = vec.AddScaled(move[k], b, moves[k][i])
			}
		}
		add := func(direction r3.Vec, weight, residual float64) {
			var row [maxUnknowns]float64
			for k := range x {
				row[k] = r3.Dot(direction, move[k])
			}
			system.add(&row, weight, residual)
		}
		axes := [3]r3.Vec{vec.X, vec.Y, vec.Z}
		directions := axes[:v.dim]
		if speed2 := r3.Dot(d1, d1); !v.pinned && t > 0 && t < 1 && speed2 > 0 {
			// The foot slides along, so only moves across the curve change the distance.
			add(r3.Scale(-1/speed2, d1), p.weight*pacePull*pacePull, t-p.even)
			if axes[0], directions = r3.Cross(vec.Z, vec.Unit(d1)), axes[:v.dim-1]; v.dim == 3 {
				axes[0], axes[1] = vec.Across(vec.Unit(d1))
			}
		}
		for _, direction := range directions {
			add(direction, p.weight/(sm.tol*sm.tol), r3.Dot(direction, r3.Sub(at, sm.p)))
		}
	}
	for k, value := range x {
		if k < v.degree() {
			var row [maxUnknowns]float64
			row[k] = 1
			system.add(&row, v.shapePull()*v.shapePull(), value)
		}
		// An unknown that presses on its limit stays there.
		if lo, hi := v.limits(k); value <= lo && system.right[k] < 0 || value >= hi && system.right[k] > 0 {
			system.matrix[k][k] *= 1e12
		}
	}
	return system
}

// bernstein returns the Bernstein polynomials of degree n at t.
func bernstein(n int, t float64) (b [len(polygon{}) + 1]float64) {
	b[0] = 1
	for level := 1; level <= n; level++ {
		for i := level; i > 0; i-- {
			b[i] = (1-t)*b[i] + t*b[i-1]
		}
		b[0] *= 1 - t
	}
	return b
}
