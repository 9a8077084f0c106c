package outline

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/fit"
	"gonum.org/v1/gonum/spatial/r3"
)

// Model is fitted curves, and what to make of them.
type Model struct {
	// From is the name of the file that was fitted.
	From      string
	Tolerance float64
	Curves    []fit.Result
	// Revolve makes a part of the first curve, with a wall if Wall is not 0.
	Revolve bool
	Wall    float64
	// Extrude, if not 0, makes a plate of all the curves, so thick.
	Extrude float64
}

// YAML returns the model file, whose first curve is called outline.
func (m Model) YAML() []byte {
	w := &writer{}
	for _, r := range m.Curves {
		w.spatial = w.spatial || !r.Curve.Flat()
	}
	fmt.Fprintf(w, "# Fitted to %q, within %s.\ncurves:\n", m.From, number(m.Tolerance))
	names := make([]string, len(m.Curves))
	for i, r := range m.Curves {
		if names[i] = "outline"; i > 0 {
			names[i] += "_" + strconv.Itoa(i+1)
		}
		w.curve(names[i], r)
	}
	switch {
	case m.Revolve && m.Wall > 0:
		fmt.Fprintf(w, "parts:\n  vessel:\n    revolve: {profile: outline}\n    wall: %s\n", number(m.Wall))
	case m.Revolve:
		w.WriteString("parts:\n  vessel:\n    revolve: {profile: outline}\n")
	case m.Extrude != 0:
		profile := names[0]
		if len(names) > 1 {
			profile = "[" + strings.Join(names, ", ") + "]"
		}
		fmt.Fprintf(w, "parts:\n  plate:\n    extrude: {profile: %s, height: %s}\n", profile, number(m.Extrude))
	}
	return []byte(w.String())
}

type writer struct {
	strings.Builder
	spatial bool
}

func (w *writer) curve(name string, r fit.Result) {
	segments, closed := r.Segments, ""
	if r.Closing != nil {
		closed = "F" + strconv.Itoa(r.Closing.Order)
	} else if r.Curve.Closed() {
		// The key closed draws a last straight side by itself.
		if last := segments[len(segments)-1]; last.Join != nil && last.Join.Order == 0 && len(last.Points) == 1 {
			segments = segments[:len(segments)-1]
		}
		closed = "true"
	}
	fmt.Fprintf(w, "  %s:\n    segments:\n", name)
	for _, s := range segments {
		fmt.Fprintf(w, "      - {%s}\n", strings.Join(w.keys(s), ", "))
	}
	if closed != "" {
		fmt.Fprintf(w, "    closed: %s\n", closed)
	}
}

func (w *writer) keys(s curve.Segment) (keys []string) {
	switch j := s.Join; {
	case j == nil:
	case j.Order == 0:
		keys = append(keys, "join: C0")
	case len(j.Alpha) == 1:
		keys = append(keys, "join: F1", "alpha: "+number(j.Alpha[0]))
	default:
		keys = append(keys, "join: F"+strconv.Itoa(j.Order), "alpha: "+list(j.Alpha, number))
	}
	if len(s.Points) > 0 {
		keys = append(keys, "points: "+list(s.Points, w.point))
	}
	if s.Shape != nil {
		keys = append(keys, "shape: "+list(s.Shape, number))
	}
	if s.V != 0 {
		keys = append(keys, "v: "+number(s.V))
	}
	return keys
}

func (w *writer) point(p r3.Vec) string {
	if w.spatial {
		return list([]float64{p.X, p.Y, p.Z}, number)
	}
	return list([]float64{p.X, p.Y}, number)
}

func list[T any](items []T, format func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
