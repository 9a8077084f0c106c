package plot

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
)

// Quantity is one panel of a chart: a line for each of the chart's labels, with
// a value for each of its x. One that is not finite leaves a gap.
type Quantity struct {
	Name  string
	Lines [][]float64
}

// Chart plots quantities against the values x of a parameter. The labels name
// the lines, and a lone line needs none.
func Chart(parameter string, x []float64, labels []string, quantities ...Quantity) (*Figure, error) {
	if len(quantities) == 0 || len(quantities) > 24 {
		return nil, fmt.Errorf("a chart holds from 1 to 24 quantities, and this has %d; pick some", len(quantities))
	}
	columns := min(len(quantities), 2)
	if len(quantities) > 4 {
		columns = 3
	}
	rows := (len(quantities) + columns - 1) / columns
	f := &Figure{Width: 180, Height: float64(40 + 45*rows)}
	for n, q := range quantities {
		corner := func(dx, dy int) vg.Point {
			return vg.Point{X: vg.Length(n%columns+dx) / vg.Length(columns), Y: 1 - vg.Length(n/columns+1-dy)/vg.Length(rows)}
		}
		p := panel{at: vg.Rectangle{Min: corner(0, 0), Max: corner(1, 1)}, x: printable(parameter), y: printable(q.Name)}
		for k, values := range q.Lines {
			if len(values) != len(x) {
				return nil, errors.New("a line of the chart has not one value for each x")
			}
			line := newStrokes(ink(k, len(q.Lines)), 1.2)
			if len(x) <= 40 {
				line.withGlyph(disc)
			}
			points := make([]r2.Vec, len(x))
			for i := range x {
				points[i] = r2.Vec{X: x[i], Y: values[i]}
			}
			line.add(points...)
			if p.marks = append(p.marks, line); n == 0 && k < len(labels) {
				f.name(k, len(labels), labels[k], line)
			}
		}
		f.panels = append(f.panels, p)
	}
	return f, nil
}
