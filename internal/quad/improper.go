package quad

import "math"

// Values are integrands that are cheapest to evaluate together.
type Values [4]float64

// Improper integrates functions over [0, 1] that may be unbounded at isolated
// points, and tells those that diverge.
//
// It halves the worst panel until the tolerance is met. Beside an end where a
// function goes as x^(e-1), each halving multiplies the end panel's share by
// 2^-e. So at Depth halvings the rest is a geometric series, or, if the share
// does not shrink, the integral diverges. Elsewhere a panel of that depth that
// still holds a visible share of the whole counts as divergence.
type Improper struct {
	// Relative is the error allowed, as a share of the integral of |f|.
	Relative float64
	// Floor is an error that is always allowed, so that noise is not chased.
	Floor Values
	// Finite marks the functions that are known not to diverge.
	Finite [len(Values{})]bool
	Depth  int

	calls *int // of the integrand on a square
}

// maxCalls bounds the work on a square, to a second or two. Past it the result
// stands as it is, with its error.
const maxCalls = 8_000_000

// Result holds integrals, which are +Inf where they diverge, and estimates of their errors.
type Result struct{ Value, Error Values }

// Add adds other integrals to r.
func (r *Result) Add(o Result) {
	for c := range r.Value {
		r.Value[c] += o.Value[c]
		r.Error[c] += o.Error[c]
	}
}

// span is a panel of an improper integral.
type span struct {
	a, b   float64
	depth  int
	halves [2]Result // their Error is what the integrand itself brought along
	ratio  Values    // the share of the whole that the half at 0 or 1 holds
	Result
	gap Values // the part of Error that halving could remove
}

func gauss(f func(float64) Result, a, b float64) (sum Result) {
	r := unitRule()
	for i, x := range r.x {
		y, w := f(a+(b-a)*x), r.weight[i]*(b-a)
		for c := range y.Value {
			sum.Value[c] += w * y.Value[c]
			sum.Error[c] += w * y.Error[c]
		}
	}
	return sum
}

// measure makes the panel [a, b], given one rule's value for all of it.
func (q *Improper) measure(f func(float64) Result, a, b float64, whole Values, parent *span) span {
	m := (a + b) / 2
	s := span{a: a, b: b, depth: parent.depth + 1, halves: [2]Result{gauss(f, a, m), gauss(f, m, b)}}
	outer, inner := s.halves[0].Value, s.halves[1].Value
	if a > 0 {
		outer, inner = inner, outer
	}
	for c := range whole {
		s.Value[c], s.ratio[c] = outer[c]+inner[c], outer[c]/whole[c]
		s.gap[c] = math.Abs(s.Value[c] - whole[c])
		if s.depth == q.Depth && s.atEnd() && s.gap[c] > q.Floor[c]/8 && s.ratio[c] > 0 {
			doubt := math.Abs(s.ratio[c] - parent.ratio[c])
			if left := 1 - s.ratio[c]; left > 4*doubt+1e-9 {
				s.Value[c] = inner[c] / left
				s.gap[c] = math.Abs(s.Value[c]) * doubt / left
			} else if !q.Finite[c] {
				s.Value[c] = math.Inf(1)
			}
		}
		s.Error[c] = s.gap[c] + s.halves[0].Error[c] + s.halves[1].Error[c]
	}
	return s
}

func (s *span) atEnd() bool { return s.a == 0 || s.b == 1 }

// Line integrates f over [0, 1]. It never evaluates f at 0 or 1.
func (q *Improper) Line(f func(x float64) Values) Result {
	return q.integrate(func(x float64) Result { return Result{Value: f(x)} })
}

// Square integrates f over the unit square.
func (q *Improper) Square(f func(x, y float64) Values) Result {
	// Lines that pass near a singular point must see finer detail than their spacing.
	outer, inner := *q, *q
	outer.calls = new(int)
	inner.Relative, inner.Depth = q.Relative/8, q.Depth+6
	return outer.integrate(func(x float64) Result {
		return inner.Line(func(y float64) Values { *outer.calls++; return f(x, y) })
	})
}

func (q *Improper) integrate(f func(float64) Result) Result {
	spans := make([]span, 1, 8)
	spans[0] = q.measure(f, 0, 1, gauss(f, 0, 1).Value, &span{})
	for futile := 0; ; {
		total, size := sum(spans)
		worst, c := q.worst(spans, size)
		if worst < 0 || len(spans) >= maxPanels || futile > 12 || q.calls != nil && *q.calls > maxCalls {
			return q.judge(spans, total, size)
		}
		s := spans[worst]
		m := (s.a + s.b) / 2
		left, right := q.measure(f, s.a, m, s.halves[0].Value, &s), q.measure(f, m, s.b, s.halves[1].Value, &s)
		// An error that is small, and that halving does not lower, is the integrand's own noise.
		if !s.atEnd() && left.gap[c]+right.gap[c] > s.gap[c]/2 && s.gap[c] < 1e-5*size[c]*(s.b-s.a)+100*q.Floor[c] {
			futile++
		}
		spans[worst] = left
		spans = append(spans, right)
	}
}

// sum adds up the panels, and also their magnitudes.
func sum(spans []span) (total Result, size Values) {
	for i := range spans {
		total.Add(spans[i].Result)
		for c, v := range spans[i].Value {
			size[c] += math.Abs(v)
		}
	}
	return total, size
}

// worst returns the panel to halve and the function that asks for it, or -1
// if all have converged, diverged or reached the depth.
func (q *Improper) worst(spans []span, size Values) (index, component int) {
	index, most := -1, 1.0
	for c := range size {
		open, stuck, widest := 0.0, 0.0, -1
		for i := range spans {
			s := &spans[i]
			if s.depth >= q.Depth {
				stuck += s.gap[c]
				continue
			}
			if open += s.gap[c]; widest < 0 || s.gap[c] > spans[widest].gap[c] {
				widest = i
			}
		}
		if need := open / (q.Relative*size[c] + q.Floor[c] + stuck/4); need > most {
			index, component, most = widest, c, need
		}
	}
	return index, component
}

// judge marks the integrals that diverge.
func (q *Improper) judge(spans []span, total Result, size Values) Result {
	for c := range size {
		diverges := math.IsNaN(size[c]) || math.IsInf(size[c], 0)
		for i := range spans {
			s := &spans[i]
			diverges = diverges || !q.Finite[c] && s.depth >= q.Depth && !s.atEnd() && s.gap[c] > 1e-4*size[c]+q.Floor[c]
		}
		if diverges {
			total.Value[c], total.Error[c] = math.Inf(1), 0
		}
	}
	return total
}
