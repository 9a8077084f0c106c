package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/fit"
	"github.com/fbsurf/fbsurf/internal/atomicfile"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/outline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/plot"
	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"
)

// run fits the file, and writes the model and its plot.
func (f *fitFlags) run(cmd *cobra.Command) error {
	if err := checkNotInput(f.output, []string{f.input}); err != nil {
		return err
	}
	errExists := fmt.Errorf("%s exists already; choose another name with -o, or replace it with --force", f.output)
	if info, err := os.Stat(f.output); err == nil && info.Mode().IsRegular() && !f.force && f.output != "-" {
		return errExists
	}
	stdout := cmd.OutOrStdout()
	if f.output == "-" {
		cmd.SetOut(cmd.ErrOrStderr()) // so that standard output holds the model alone
	}
	data, m, err := f.fit(cmd)
	if err != nil {
		return fmt.Errorf("%s: %w", f.label(), err)
	}
	text, err := f.checked(cmd, m)
	if err != nil {
		return err
	}
	if err := f.writePlot(cmd, data, m.Curves); err != nil {
		return err
	}
	if f.output == "-" {
		printFit(cmd.OutOrStdout(), data, m)
		_, err := stdout.Write(text)
		return err
	}
	err = atomicfile.WriteBytes(cmd.Context(), f.output, atomicfile.Options{Exclusive: !f.force}, text)
	if errors.Is(err, fs.ErrExist) {
		return errExists
	} else if err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "wrote %s\n", f.output)
	printFit(cmd.OutOrStdout(), data, m)
	return nil
}

// label names the input in messages.
func (f *fitFlags) label() string {
	if f.input == "-" {
		return "standard input"
	}
	return f.input
}

func (f *fitFlags) read(cmd *cobra.Command) ([]fit.Data, error) {
	r := cmd.InOrStdin()
	if f.input != "-" {
		file, err := os.Open(f.input)
		if err != nil {
			return nil, fmt.Errorf("%w; check the name", errors.Unwrap(err))
		}
		defer file.Close()
		r = file
	}
	source, err := outline.Read(cmd.Context(), r, f.input, outline.Options{
		ID: f.id, Columns: f.columns, Width: f.width.mm, Height: f.height.mm, Tolerance: f.tolerance.mm, Unsized: f.revolve,
	})
	if err != nil {
		return nil, err
	}
	f.warn(cmd, source.Notes)
	if source.Drawing != nil && !f.tolerance.given {
		// A drawing has no noise to ride over, so a large one is followed as closely as a small one.
		f.tolerance.mm = min(fit.DefaultTolerance(source.Points(0, false)...), 0.05)
	}
	return source.Points(f.tolerance.mm, !f.extrude.given), nil
}

func (f *fitFlags) warn(cmd *cobra.Command, notes []string) {
	for _, note := range notes {
		warnf(cmd, "%s: %s", f.label(), note)
	}
}

// fit returns the points that were fitted, and the model of them.
func (f *fitFlags) fit(cmd *cobra.Command) (data []fit.Data, m outline.Model, err error) {
	if data, err = f.read(cmd); err != nil {
		return nil, m, err
	}
	m = outline.Model{From: filepath.Base(f.label()), Revolve: f.revolve, Extrude: f.extrude.mm}
	for i := range data {
		data[i].Closed = data[i].Closed || f.closed || f.extrude.given
	}
	if f.revolve {
		profile, err := fit.Half(data)
		if err != nil {
			return nil, m, err
		}
		f.warn(cmd, profile.Notes)
		// The size that was asked for is that of the whole body.
		data = []fit.Data{profile.Data}
		box := bodyBounds(data, true)
		factors, err := outline.Resize(data, box, f.width.mm, f.height.mm)
		if err != nil {
			return nil, m, err
		}
		if m.Wall = f.wall.mm; !f.wall.given {
			m.Wall = defaultWall(min(profile.Mouth*factors.X, (box.Max.Y-box.Min.Y)*factors.Y))
		}
	}
	m.Tolerance = cmp.Or(f.tolerance.mm, fit.DefaultTolerance(data...))
	m.Curves, err = fit.Curves(cmd.Context(), data, fit.Options{Tolerance: m.Tolerance, Order: f.order, Corner: f.corner})
	return data, m, err
}

// bodyBounds returns the box round the data, and its other half if it is revolved.
func bodyBounds(data []fit.Data, revolved bool) vec.Box {
	box := outline.Bounds(data)
	if radius := max(box.Max.X, -box.Min.X); revolved {
		box.Min.X, box.Max.X = -radius, radius
	}
	return box
}

// defaultWall returns 2 mm, or less for a small mouth, or 0 if no wall would print.
func defaultWall(mouth float64) float64 {
	if wall := min(2, math.Floor(2.5*mouth)/10); wall >= 0.4 {
		return wall
	}
	return 0
}

// checked returns the model's text, once it is known to build. A wall that was
// not asked for, and cannot be built, is left out.
func (f *fitFlags) checked(cmd *cobra.Command, m outline.Model) ([]byte, error) {
	text := m.YAML()
	parsed, err := model.Parse(f.output, text)
	var d *model.Design
	if err == nil {
		d, err = parsed.Evaluate()
	}
	if err == nil && m.Revolve {
		_, err = d.Parts[0].Body()
	}
	var faults model.Faults
	switch {
	case !errors.As(err, &faults):
		return text, err
	case m.Wall > 0 && !f.wall.given:
		m.Wall = 0
		if text, err = f.checked(cmd, m); err == nil {
			warnf(cmd, "the vessel was left filled, as %v", faults[0].Err)
		}
		return text, err
	}
	return nil, fmt.Errorf("%s: the fitted curve makes no body: %w", f.label(), faults[0].Err)
}

func (f *fitFlags) writePlot(cmd *cobra.Command, data []fit.Data, results []fit.Result) error {
	if f.plot.path == "" {
		return nil
	}
	var points []r3.Vec
	curves := make([]curve.Curve, len(results))
	for i, r := range results {
		points, curves[i] = append(points, data[i].Points...), r.Curve
	}
	figure, err := plot.Fit(plot.Options{Title: filepath.Base(f.label()), Units: "mm"}, points, curves...)
	if err != nil {
		return err
	}
	return writeFigure(cmd, figure, f.plot.path, []string{f.input})
}

func printFit(w io.Writer, data []fit.Data, m outline.Model) {
	var segments, straight, points int
	var worst, sum float64
	for i, r := range m.Curves {
		n := len(data[i].Points)
		segments, points, worst, sum = segments+len(r.Segments), points+n, max(worst, r.Worst), sum+r.Mean*float64(n)
		straight += len(slices.DeleteFunc(r.Curve.Segments(), func(s curve.Segment) bool { return len(s.Points) > 2 }))
	}
	box := bodyBounds(data, m.Revolve)
	size := r3.Sub(box.Max, box.Min)
	extent := strings.TrimSuffix(strings.ReplaceAll(strings.Trim(vec.Format(size), "()"), ", ", " x "), " x 0")
	fmt.Fprintf(w, "  segments     %d (%d curved, %d straight) in %s\n", segments, segments-straight, straight, fault.Count(len(m.Curves), "outline"))
	fmt.Fprintf(w, "  points       %s\n  size         %s mm\n  tolerance    %g mm\n", grouped(points), extent, m.Tolerance)
	fmt.Fprintf(w, "  worst error  %.3g mm\n  mean error   %.3g mm\n", worst, sum/float64(points))
}
