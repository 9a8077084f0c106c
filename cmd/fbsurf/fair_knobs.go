package main

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/fair"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/suggest"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"
)

// knob is a number of the model that fair may change.
type knob struct {
	model.Number
	label    string
	variable fair.Variable
}

// limitText tells whether x is at an end of the knob's range, and whose end that is.
func (k knob) limitText(x float64) string {
	switch {
	case x > k.variable.Min && x < k.variable.Max:
		return ""
	case x == k.Min || x == k.Max || x == 0:
		return "at the end of its range"
	}
	return "as far as fair moves a number that has no range"
}

// maxKnobs bounds the numbers that change at once. Each costs a shape in every step.
const maxKnobs = 500

// knobs reads --vary. It leaves out the numbers that have no effect, and those
// that cannot move alone.
func (f *fairFlags) knobs(cmd *cobra.Command, job *fairing) ([]knob, error) {
	numbers, err := f.numbers(cmd, job)
	if err != nil {
		return nil, err
	}
	if len(numbers) > maxKnobs {
		return nil, fmt.Errorf("--vary names %d numbers, and the limit is %d; name fewer, or pick a part with --part", len(numbers), maxKnobs)
	}
	probe, err := newProbe(cmd, job)
	if err != nil {
		return nil, err
	}
	knobs, verdicts := make([]knob, len(numbers)), make([]error, len(numbers))
	parallel.Each(len(numbers), func(i int) {
		knobs[i] = job.newKnob(numbers[i])
		verdicts[i] = probe.try(knobs[i])
	})
	var free []knob
	tied := 0
	for i, k := range knobs {
		switch err := verdicts[i]; {
		case err == nil:
			free = append(free, k)
		case k.Role == model.Param:
			warnf(cmd, "%s stays as it is: %v", k.Name, err)
		case err != errNoEffect && err != errIsEnd:
			tied++
		}
	}
	if tied > 0 {
		warnf(cmd, "leaving %s alone, since moving one would open a join, a pole or a rim; a param that they share would move them together", fault.Count(tied, "number"))
	}
	if len(free) == 0 {
		remedy := "make a param of a number that can, and vary that"
		if others := slices.DeleteFunc(varyNames(job.model), func(name string) bool { return slices.Contains(f.vary, name) }); len(others) > 0 {
			remedy = "try " + suggest.Or(others) + ", or " + remedy
		}
		return nil, cmp.Or(cmd.Context().Err(), fmt.Errorf("nothing in --vary %s can change the result; %s", strings.Join(f.vary, ","), remedy))
	}
	return free, nil
}

func varyNames(m *model.Model) []string { return append(m.Params(), "shape", "v", "alpha", "points") }

// numbers returns the numbers that --vary names, in the file's order.
func (f *fairFlags) numbers(cmd *cobra.Command, job *fairing) (numbers []model.Number, err error) {
	var roles []model.Role
	var params []string
	for _, name := range f.vary {
		name = strings.TrimSpace(name)
		role, isRole := map[string]model.Role{"shape": model.Shape, "v": model.V, "alpha": model.Alpha, "points": model.Coordinate}[strings.ToLower(name)]
		n, isParam := job.start.Param(name)
		switch {
		case isParam && n.Expression != "":
			return nil, fmt.Errorf("param %s is computed, as %s; vary the params in that instead", name, n.Expression)
		case isParam:
			params = append(params, name)
		case isRole:
			roles = append(roles, role)
		default:
			return nil, fmt.Errorf("--vary does not know %q; use %s", name, suggest.Or(varyNames(job.model)))
		}
	}
	var fixed []string
	for _, n := range job.start.Numbers {
		switch asked := slices.Contains(roles, n.Role); {
		case n.Role == model.Param && slices.Contains(params, n.Name), asked && n.Expression == "":
			numbers = append(numbers, n)
		case asked && slices.Contains(job.model.Params(), n.Expression) && !slices.Contains(slices.Concat(params, fixed), n.Expression):
			fixed = append(fixed, n.Expression)
		}
	}
	if len(fixed) > 0 {
		warnf(cmd, "numbers that are written as params stay; add %s to --vary to change those too", strings.Join(fixed, ","))
	}
	return numbers, nil
}

// newKnob gives a number its range and scale. Many energies fall without end as
// a shape swells or shrinks away, so while one is lowered every range is finite.
func (job *fairing) newKnob(n model.Number) knob {
	k := knob{Number: n, label: cmp.Or(n.Name, n.Key[strings.Index(n.Key, "/")+1:])}
	size := cmp.Or(math.Abs(n.Value), 1)
	lo, hi := n.Value-4*size, n.Value+4*size
	switch n.Role {
	case model.Param:
		if n.Value > 0 {
			lo = n.Value / 5
		}
		// A param that stands for a shape parameter or a v takes on its range.
		for _, use := range job.start.Numbers {
			if use.Expression == n.Name && use.Role == model.Shape && use.Min <= use.Value && use.Value <= use.Max {
				least, most := job.shapeRange(use)
				k.Min, k.Max = max(k.Min, least), min(k.Max, most)
			} else if use.Expression == n.Name && use.Role == model.V {
				k.Min = max(k.Min, 0)
			}
		}
	case model.Shape:
		k.Min, k.Max = job.shapeRange(n)
	case model.V:
		k.Min, hi, size = 0, max(2, n.Value), 1
	case model.Alpha:
		if size = max(size, 1); strings.HasSuffix(n.Key, "/0") {
			lo, size = n.Value/5, n.Value
		}
	case model.Coordinate:
		size = job.sizeAround(n.Key)
		lo, hi, size = n.Value-size, n.Value+size, size/2
	}
	k.variable = fair.Variable{Start: n.Value, Min: k.Min, Max: k.Max, Scale: (k.Max - k.Min) / 4}
	if math.IsInf(k.variable.Scale, 0) {
		k.variable.Scale = size / 4
	}
	if math.IsInf(k.Min, 0) && (job.energy != nil || n.Role != model.Param) {
		k.variable.Min = lo
	}
	if math.IsInf(k.Max, 0) && (job.energy != nil || n.Role != model.Param) {
		k.variable.Max = hi
	}
	return k
}

// shapeRange returns a shape parameter's range, less a tenth at an end that is
// singular: where its segment would come to rest, or its join has no solution.
func (job *fairing) shapeRange(n model.Number) (lo, hi float64) {
	fails := func(value float64) bool {
		_, err := job.evaluate(job.model, map[string]float64{n.Key: value})
		return err != nil
	}
	lo, hi = n.Min, n.Max
	margin, index := (hi-lo)/10, path.Base(n.Key)
	if index == "0" || index == "1" && hi != 2 || fails(lo) { // a1, lambda or nu; or mu or beta
		lo = max(lo, min(lo+margin, n.Value))
	}
	if n.Min == -1 && index == fmt.Sprint(hi-1) && index != "0" || fails(hi) { // the last of a fractional segment
		hi = min(hi, max(hi-margin, n.Value))
	}
	return lo, hi
}

// sizeAround returns the spread of the coordinates in the curve or part that holds a key.
func (job *fairing) sizeAround(key string) float64 {
	owner := ""
	for _, p := range job.start.Parts {
		if strings.HasPrefix(key, p.Key+"/") {
			owner = p.Key + "/"
		}
	}
	for _, c := range job.start.Curves {
		if strings.HasPrefix(key, c.Key+"/") {
			owner = c.Key + "/"
		}
	}
	axes, size := map[byte][]float64{}, 0.0
	for _, n := range job.start.Numbers {
		if axis := n.Key[len(n.Key)-1]; n.Role == model.Coordinate && strings.HasPrefix(n.Key, owner) {
			axes[axis] = append(axes[axis], n.Value)
		}
	}
	for _, values := range axes {
		size = max(size, floats.Max(values)-floats.Min(values))
	}
	return cmp.Or(size, 1)
}
