package model

import (
	"context"
	"fmt"
	"slices"

	"github.com/fbsurf/fbsurf/internal/fault"
)

// evaluator builds one Design. It goes on past a fault, to find the others.
type evaluator struct {
	*Model
	ctx    context.Context
	design *Design
	faults Faults
	// broken counts the faults met and the uses of values that had one.
	broken int

	params  map[*node]*memo[float64]
	shapes  map[*node]*memo[shape]
	pending []string // the params or curves being computed, outermost first
	listed  map[string]bool

	segments int // of all curves so far
}

// memo is a value that is computed once.
type memo[T any] struct {
	value    T
	done, ok bool
}

func (m *Model) evaluate(ctx context.Context) *evaluator {
	e := &evaluator{
		Model:  m,
		ctx:    ctx,
		design: &Design{Name: m.Name(), Units: m.units(), Unit: m.unit(), Tolerance: defaultTolerance},
		params: map[*node]*memo[float64]{},
		shapes: map[*node]*memo[shape]{},
		listed: map[string]bool{},
	}
	e.listParams()
	e.header()
	if len(m.only) == 0 {
		for _, c := range m.root.get("curves").all() {
			e.shape(c.value)
		}
	}
	for _, p := range m.root.get("parts").all() {
		if len(m.only) == 0 || slices.Contains(m.only, p.name) {
			e.part(p.name, p.value)
		}
	}
	if len(e.faults) == 0 {
		e.listCurves()
	}
	e.design.Warnings = Faults(e.design.Warnings).tidy()
	return e
}

func (e *evaluator) header() {
	if n := e.root.get("version"); n != nil && !n.bad && (n.expr != nil || n.literal.Value != 1) {
		e.fail(n, "version is %s, and this fbsurf reads version 1; update fbsurf, or write version: 1", n.text)
	}
	if n := e.root.get("tolerance"); n != nil {
		sound := e.watch(n)
		if e.design.Tolerance = e.compute(n, 1); sound() {
			e.check(n, CheckTolerance(e.design.Tolerance))
		}
	}
}

// watch returns a function that reports whether n was read whole, and all that
// was evaluated since is sound. Geometry is built only of sound values.
func (e *evaluator) watch(n *node) func() bool {
	before := e.broken
	if n != nil && n.bad {
		e.broken++
	}
	return func() bool { return e.broken == before }
}

func (e *evaluator) fail(n *node, format string, args ...any) {
	e.check(n, fmt.Errorf(format, args...))
}

// check reports each fault in err at its path below n, and whether there was none.
func (e *evaluator) check(n *node, err error) bool {
	if err == nil {
		return true
	}
	e.broken++
	if len(e.faults) <= maxFaults {
		e.faults = append(e.faults, e.src.faults(n, err)...)
	}
	return false
}

// faults places the errors of a geometry package, whose paths start at n.
func (s *source) faults(n *node, err error) Faults {
	var all Faults
	for _, f := range fault.Split(err) {
		all = append(all, s.fault(n.nearest(f.Path).at, f.Err))
	}
	return all
}

func (e *evaluator) warn(n *node, format string, args ...any) {
	if len(e.design.Warnings) < maxFaults {
		e.design.Warnings = append(e.design.Warnings, e.src.fault(n.at, fmt.Errorf(format, args...)))
	}
}

// once computes a named value the first time that it is needed, and reports
// names that lead back to themselves at use, the place that closes the circle.
func once[T any](e *evaluator, memos map[*node]*memo[T], n, use *node, compute func() T) T {
	m := memos[n]
	if m == nil {
		m = &memo[T]{}
		memos[n] = m
		sound := e.watch(nil)
		e.pending = append(e.pending, n.key)
		m.value = compute()
		e.pending = e.pending[:len(e.pending)-1]
		m.done, m.ok = true, sound()
	}
	switch {
	case !m.done:
		const shown = 12
		circle, keys := "", e.pending[slices.Index(e.pending, n.key):]
		for _, key := range keys[:min(len(keys), shown)] {
			circle += ownName(key) + " -> "
		}
		if len(keys) > shown {
			circle += "... -> "
		}
		e.fail(use, "these depend on each other in a circle: %s%s; give one of them a value of its own", circle, ownName(n.key))
	case !m.ok:
		e.broken++
	}
	return m.value
}
