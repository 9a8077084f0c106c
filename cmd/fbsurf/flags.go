package main

import (
	"fmt"
	"strings"

	"github.com/fbsurf/fbsurf/internal/expression"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

// modelFlags are the flags of every command that reads a model.
type modelFlags struct {
	set       []string
	parts     []string
	tolerance lengthFlag
}

// add gives cmd --set and --part, and completes its first argument as a file.
func (f *modelFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "give a param another value, as `name=value` (repeatable)")
	cmd.Flags().StringArrayVar(&f.parts, "part", nil, "use only the part with this `name` (repeatable)")
	completeFlag(cmd, "set", completeParams)
	completeFlag(cmd, "part", completeFromDesign(func(d *model.Design) (names []string) {
		for _, p := range d.Parts {
			names = append(names, p.Name)
		}
		return names
	}))
}

// addTolerance gives --tolerance to a command that meshes.
func (f *modelFlags) addTolerance(cmd *cobra.Command) {
	cmd.Flags().Var(&f.tolerance, "tolerance", "how far the mesh may lie from the true surface (default: the model's, or 0.01)")
}

// open reads a model, and applies --set and --part.
func (f *modelFlags) open(path string) (*model.Model, error) {
	for _, setting := range f.set {
		if name, value, _ := strings.Cut(setting, "="); strings.TrimSpace(name) == "" || strings.TrimSpace(value) == "" {
			return nil, usagef("--set takes name=value, as in --set height=200, not %q", setting)
		}
	}
	if f.tolerance.given {
		if err := model.CheckTolerance(f.tolerance.mm); err != nil {
			return nil, fmt.Errorf("--tolerance: %w", err)
		}
	}
	m, err := model.Load(path)
	if err != nil {
		return nil, err
	}
	return f.apply(m)
}

// apply returns m with --set and --part applied.
func (f *modelFlags) apply(m *model.Model) (*model.Model, error) {
	for _, setting := range f.set {
		name, text, _ := strings.Cut(setting, "=")
		value, err := m.ParseNumber(text)
		if err == nil {
			m, err = m.Set(strings.TrimSpace(name), value)
		}
		if err != nil {
			return nil, fmt.Errorf("--set %s: %w", setting, err)
		}
	}
	return m.Only(f.parts...)
}

// evaluate builds a model's design with --tolerance applied, and prints its warnings.
func (f *modelFlags) evaluate(cmd *cobra.Command, m *model.Model) (*model.Design, error) {
	d, err := m.EvaluateContext(cmd.Context())
	if err != nil {
		return nil, err
	}
	if f.tolerance.given {
		d.Tolerance = f.tolerance.mm
	}
	for _, w := range d.Warnings {
		warnf(cmd, "%s", w.Brief())
	}
	return d, nil
}

// load is open and then evaluate.
func (f *modelFlags) load(cmd *cobra.Command, path string) (*model.Model, *model.Design, error) {
	m, err := f.open(path)
	if err != nil {
		return nil, nil, err
	}
	d, err := f.evaluate(cmd, m)
	return m, d, err
}

// lengthFlag is a flag in mm that may be typed with a unit.
type lengthFlag struct {
	mm    float64
	given bool
}

func (l *lengthFlag) Set(text string) error {
	n, ok := expression.ParseLiteral(text)
	switch {
	case !ok && strings.Contains(text, ","):
		return fmt.Errorf("write a decimal comma as a point, as in %s", strings.Replace(text, ",", ".", 1))
	case !ok || n.Unit.Of == expression.Angle:
		return fmt.Errorf("give a length such as 0.5 or 0.5mm")
	}
	l.mm, l.given = n.Value*n.Unit.Factor(1), true
	return nil
}

func (l *lengthFlag) String() string {
	if l.mm == 0 {
		return ""
	}
	return fmt.Sprint(l.mm)
}

func (*lengthFlag) Type() string { return "mm" }
