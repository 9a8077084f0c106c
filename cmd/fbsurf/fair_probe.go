package main

import (
	"errors"
	"math"

	"github.com/fbsurf/fbsurf/fair"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

var (
	errNoEffect = errors.New("it has no effect on the result")
	errIsEnd    = errors.New("it moves an end that is kept")
)

// probe moves one number at a time, to see whether it may vary.
type probe struct {
	job      *fairing
	cmd      *cobra.Command
	joins    joinery
	closes   bool // whether the parts close into filled bodies
	energy   float64
	measures []float64
}

func newProbe(cmd *cobra.Command, job *fairing) (p *probe, err error) {
	p = &probe{job: job, cmd: cmd, joins: joineryOf(job.start), closes: closes(job.start) == nil}
	p.energy, p.measures, err = job.measure(newSizes(cmd.Context(), job.start))
	return p, err
}

func closes(d *model.Design) error {
	for _, p := range d.Parts {
		if _, err := p.Filled().Body(); err != nil {
			return err
		}
	}
	return nil
}

// try returns why a knob cannot vary, or nil.
func (p *probe) try(k knob) (err error) {
	v := k.variable
	if !(v.Min < v.Max) {
		return errors.New("its range is one value")
	}
	for _, step := range []float64{0.02 * v.Scale, -0.02 * v.Scale} {
		x := vec.Clamp(vec.Clamp(v.Start, v.Min, v.Max)+step, v.Min, v.Max)
		if x == v.Start {
			continue
		}
		var d *model.Design
		if d, err = p.job.evaluate(p.job.model, map[string]float64{k.Key: x}); err != nil {
			continue
		}
		if err := p.joins.heldBy(joineryOf(d)); err != nil {
			return err
		}
		if p.closes {
			if err = closes(d); err != nil {
				continue
			}
		}
		var energy float64
		var measures []float64
		if energy, measures, err = p.job.measure(newSizes(p.cmd.Context(), d)); err != nil {
			continue
		}
		if p.job.diverges(d) {
			return fair.ErrDiverges
		}
		return p.effect(k, x-v.Start, energy, measures)
	}
	return err
}

func (p *probe) effect(k knob, step, energy float64, measures []float64) error {
	differs := func(a, b float64) bool { return math.Abs(a-b) > 1e-11*max(math.Abs(a), math.Abs(b), 1e-3) }
	matters, first := differs(energy, p.energy), 0
	for _, g := range p.job.goals {
		for i := first; i < first+len(g.start); i++ {
			if g.name == "ends" && k.Role == model.Coordinate && math.Abs(math.Abs((measures[i]-p.measures[i])/step)-1) < 1e-9 {
				return errIsEnd
			}
			matters = matters || differs(measures[i], p.measures[i])
		}
		first += len(g.start)
	}
	if !matters {
		return errNoEffect
	}
	return nil
}
