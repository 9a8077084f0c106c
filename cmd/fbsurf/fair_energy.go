package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
)

// energy is what fair lowers: a sum over some parts or some curves.
type energy struct {
	name          string
	index         int // in partEnergyNames or curveEnergyNames
	parts, curves []string
	start         float64
}

// findEnergy reads ENERGY or NAME.ENERGY, and refuses one that diverges.
func findEnergy(d *model.Design, name string) (*energy, error) {
	asked := name
	if sameEnergy(name, "stretch") && len(d.Parts) > 0 {
		name = "area"
	} else if sameEnergy(name, "stretch") {
		name = "length"
	}
	e := &energy{name: name}
	match := func(subject string, energies []string, into *[]string) {
		if k := slices.IndexFunc(energies, func(e string) bool { return sameEnergy(name, e) || sameEnergy(name, subject+"."+e) }); k >= 0 {
			e.index, *into = k, append(*into, subject)
		}
	}
	for _, p := range d.Parts {
		match(p.Name, partEnergyNames, &e.parts)
	}
	for i := 0; i < len(d.Curves) && e.parts == nil; i++ {
		match(d.Curves[i].Name, curveEnergyNames, &e.curves)
	}
	if e.parts == nil && e.curves == nil {
		return nil, unknownEnergy(asked)
	}
	if e.start = e.of(d, reportAccuracy); !vec.Finite(e.start) {
		return nil, fmt.Errorf("%s diverges, so it cannot be lowered: %s", name, e.whyDivergent(d))
	}
	return e, nil
}

func unknownEnergy(name string) error {
	return fmt.Errorf("there is no energy %q here; parts have %s, and curves have %s; NAME.ENERGY picks that of one part or curve",
		name, strings.Join(partEnergyNames, ", "), strings.Join(curveEnergyNames, ", "))
}

// The accuracy asked of a part's energy. The estimate of the error is cautious,
// and the looser serves a search many times faster.
const (
	searchAccuracy = 1e-5
	reportAccuracy = 1e-9
)

func (e *energy) of(d *model.Design, accuracy float64) (sum float64) {
	for _, p := range d.Parts {
		if slices.Contains(e.parts, p.Name) {
			sum += surface.Energy(e.index).Of(accuracy, p.Placed()...).Value
		}
	}
	for _, c := range d.Curves {
		if slices.Contains(e.curves, c.Name) {
			sum += curveEnergy(c.Curve, e.index).Value
		}
	}
	return sum
}

// diverges looks more closely than the search does, which can overlook a blunt tip.
func (job *fairing) diverges(d *model.Design) bool {
	return job.energy != nil && !vec.Finite(job.energy.of(d, reportAccuracy))
}

// curveEnergy returns the energy at an index of curveEnergyNames.
func curveEnergy(c curve.Curve, index int) curve.Integral {
	if index < 3 {
		e := c.Energies()
		return []curve.Integral{e.Length, e.Bending, e.Variation}[index]
	}
	e := c.ParametricEnergies()
	return []curve.Integral{e.Stretch, e.Bending, e.Variation}[index-3]
}

func (e *energy) whyDivergent(d *model.Design) string {
	if strings.Contains(strings.ToLower(e.name), "parametric") {
		return "a segment with v above 0 starts at rest, and in t that makes bending infinite up to v = 0.5, and variation up to v = 1.5 but for v = 1; change v, or lower the geometric energy, which does not depend on t"
	}
	for _, p := range d.Parts {
		if slices.Contains(e.parts, p.Name) && surface.Energy(e.index).Of(reportAccuracy, p.Placed()...).Diverges() {
			return fmt.Sprintf("the curvature of part %q is unbounded at %s, as at a cone's tip, a cusp, or the start of rails whose v differ; round it there, or lower another energy",
				p.Name, vec.Format(surface.Inspect(p.Placed(), nil).Tightest.At))
		}
	}
	for _, c := range d.Curves {
		if slices.Contains(e.curves, c.Name) && curveEnergy(c.Curve, e.index).Diverges() {
			s := scoreCurve(c, true)
			return fmt.Sprintf("curve %q comes to rest at %s, at a cusp or a repeated control point; move its points apart there, or lower another energy", c.Name, pointText(s.TightestAt, 6))
		}
	}
	return "its numbers are too large"
}
