package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/fair"
	"github.com/fbsurf/fbsurf/internal/suggest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// measureNames are what --keep takes. All but the first can be targets too.
var measureNames = []string{"ends", "height", "length", "area", "volume", "capacity"}

// goal is a measure to keep or to reach. Ends are many numbers, and others one.
type goal struct {
	name, unit string
	aim        bool // whether it is a target, and not kept
	of         func(*sizes) ([]float64, error)
	start      []float64
	targets    []fair.Target
	noise      float64
}

func (g goal) text(x float64) string { return digitsText(x, 6) + " " + g.unit }

// endsGoal holds the corners, but for those where patches meet.
func endsGoal(d *model.Design) goal {
	start, slack := corners(d), 1e-9*extent(d).Size()
	var kept []int
	for i, p := range start {
		shared := func(others []r3.Vec) bool {
			return slices.ContainsFunc(others, func(q r3.Vec) bool { return vec.Dist(p, q) <= slack })
		}
		if first := 2 * len(d.Curves); i < first || !shared(start[first:i]) && !shared(start[i+1:]) {
			kept = append(kept, i)
		}
	}
	return goal{name: "ends", of: func(s *sizes) (values []float64, err error) {
		points := corners(s.Design)
		if len(points) != len(start) {
			return nil, errors.New("the number of curves or patches changes")
		}
		for _, i := range kept {
			values = append(values, points[i].X, points[i].Y, points[i].Z)
		}
		return values, nil
	}}
}

// goalsNamed returns the goals that a name stands for: one, or to keep length, one a curve.
func goalsNamed(d *model.Design, name string, aim bool) (goals []goal, err error) {
	one := func(unit string, of func(*sizes) (float64, error)) []goal {
		return []goal{{name: name, unit: unit, aim: aim, of: func(s *sizes) ([]float64, error) {
			x, err := of(s)
			return []float64{x}, err
		}}}
	}
	switch name {
	case "ends":
		return []goal{endsGoal(d)}, nil
	case "height":
		return one(d.Units, func(s *sizes) (float64, error) {
			box := extent(s.Design)
			if len(d.Parts) == 0 && !slices.ContainsFunc(d.Curves, func(c model.Curve) bool { return c.Spatial }) {
				return box.Max.Y - box.Min.Y, nil
			}
			return box.Max.Z - box.Min.Z, nil
		}), nil
	case "length":
		if len(d.Curves) == 0 || aim && len(d.Curves) > 1 {
			return nil, fmt.Errorf("a length is that of one curve, and the model has %d; use another measure, or --part", len(d.Curves))
		}
		for i, c := range d.Curves {
			goals = append(goals, one(d.Units, func(s *sizes) (float64, error) { return s.Curves[i].Curve.Length(), nil })...)
			goals[i].name = c.Name + ".length"
		}
		return goals, nil
	case "area":
		return one(d.Units+"²", func(s *sizes) (float64, error) { return surface.Area.Of(1e-7, placedSkins(s.Design)...).Value, nil }), nil
	case "volume":
		return one(d.Units+"³", func(s *sizes) (float64, error) {
			v, err := s.volumes()
			return v.material / (d.Unit * d.Unit * d.Unit), err
		}), nil
	}
	return one("ml", func(s *sizes) (float64, error) {
		v, err := s.volumes()
		return v.cavity / 1000, err
	}), nil
}

// goals reads --keep and --target.
func (f *fairFlags) goals(ctx context.Context, m *model.Model, d *model.Design) (all []goal, err error) {
	start, seen := newSizes(ctx, d), map[string]bool{}
	for i, text := range slices.Concat(f.keep, f.targets) {
		name, amount, hasAmount := strings.Cut(strings.ToLower(text), "=")
		name = strings.TrimSpace(name)
		aim, known := i >= len(f.keep), measureNames
		if aim {
			known = known[1:]
		}
		switch {
		case aim != hasAmount:
			return nil, usagef("--keep takes names, and --target takes measure=value with a decimal point, as in --target capacity=750.5; %q is neither", text)
		case !slices.Contains(known, name):
			return nil, fmt.Errorf("there is no measure %q to keep or reach; use %s", name, suggest.Or(known))
		case seen[name]:
			return nil, usagef("%s is named twice in --keep and --target; give it once", name)
		}
		seen[name] = true
		goals, err := goalsNamed(d, name, aim)
		if err != nil {
			return nil, err
		}
		for _, g := range goals {
			if err := g.begin(start); err != nil {
				return nil, err
			}
			if aim {
				value, err := parseAmount(m, d, name, amount)
				if err != nil {
					return nil, fmt.Errorf("--target %s: %w", text, err)
				}
				g.targets = []fair.Target{{Value: value}}
			}
			all = append(all, g)
		}
	}
	return all, nil
}

// begin measures the start, and makes that the goal's target.
func (g *goal) begin(start *sizes) (err error) {
	if g.start, err = g.of(start); err != nil {
		return err
	}
	scale := 0.0
	switch g.name {
	case "ends", "height":
		scale = extent(start.Design).Size()
	case "area", "volume", "capacity":
		if g.start[0] == 0 {
			return fmt.Errorf("the model has no %s; that takes %s", g.name,
				map[string]string{"area": "a part", "volume": "a part that is not a sheet", "capacity": "a hollow part, with wall"}[g.name])
		}
	}
	if g.name == "volume" || g.name == "capacity" {
		if v, _ := start.volumes(); v.meshed {
			g.noise = 1e-4
		}
	}
	for _, value := range g.start {
		g.targets = append(g.targets, fair.Target{Value: value, Scale: scale})
	}
	return nil
}

// parseAmount reads a target's value, which may have a unit.
func parseAmount(m *model.Model, d *model.Design, measure, text string) (float64, error) {
	factor := 1.0
	if own, isVolume := map[string]float64{"capacity": 1000, "volume": d.Unit * d.Unit * d.Unit}[measure]; isVolume {
		text = strings.NewReplacer("³", "3", "^3", "3").Replace(strings.TrimSpace(text))
		for _, unit := range []struct {
			suffix string
			mm3    float64
		}{{"mm3", 1}, {"cm3", 1e3}, {"in3", 16387.064}, {"m3", 1e9}, {"cc", 1e3}, {"ml", 1e3}, {"cl", 1e4}, {"dl", 1e5}, {"l", 1e6}} {
			if number, ok := strings.CutSuffix(text, unit.suffix); ok {
				text, factor = number, unit.mm3/own
				break
			}
		}
	}
	value, err := m.ParseNumber(text)
	if err == nil && !(value > 0) {
		err = fmt.Errorf("the %s must be above 0", measure)
	}
	return value * factor, err
}
