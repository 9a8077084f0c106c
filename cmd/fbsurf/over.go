package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

// maxVariants bounds a batch.
const maxVariants = 10_000

// overFlag is --over name=from:to:count, given once for each param.
type overFlag []string

func (o *overFlag) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar((*[]string)(o), "over", nil, "go through a range of a param, as `name=from:to:count` (repeatable)")
	completeFlag(cmd, "over", completeParams)
}

// setting is a param's value.
type setting struct {
	name  string
	value float64
}

func (s setting) String() string { return s.name + "=" + strconv.FormatFloat(s.value, 'f', -1, 64) }

// variant is a model with some params set.
type variant struct {
	model    *model.Model
	settings []setting // in the order of the flags
}

// variants returns m at every combination of the ranges, the last varying
// fastest. With no range it returns m alone.
func (o overFlag) variants(m *model.Model) ([]variant, error) {
	all := []variant{{model: m}}
	for _, text := range o {
		name, values, err := parseRange(m, text)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(all[0].settings, func(s setting) bool { return s.name == name }) {
			return nil, usagef("--over names %s twice; give each param one range", name)
		}
		if n := len(all) * len(values); n > maxVariants {
			return nil, fmt.Errorf("--over makes %d variants, and the limit is %d; lower a count, or run it in several parts", n, maxVariants)
		}
		var next []variant
		for _, v := range all {
			for _, value := range values {
				changed, err := v.model.Set(name, value)
				if err != nil {
					return nil, fmt.Errorf("--over %s: %w", text, err)
				}
				next = append(next, variant{changed, append(slices.Clip(v.settings), setting{name, value})})
			}
		}
		all = next
	}
	return all, nil
}

func parseRange(m *model.Model, text string) (name string, values []float64, err error) {
	name, span, _ := strings.Cut(text, "=")
	fields := strings.Split(span, ":")
	if len(fields) != 3 {
		return "", nil, usagef("--over takes name=from:to:count, as in --over height=120:200:5, not %q", text)
	}
	count, err := strconv.Atoi(strings.TrimSpace(fields[2]))
	if err != nil || count < 1 {
		return "", nil, usagef("--over %s: the last number counts the values; give a whole number from 1", text)
	}
	if count > maxVariants {
		return "", nil, fmt.Errorf("--over %s: the limit is %d values; lower the count, or run it in several parts", text, maxVariants)
	}
	var ends [2]float64
	for i := range ends {
		if ends[i], err = m.ParseNumber(fields[i]); err != nil {
			return "", nil, usagef("--over %s: %w", text, err)
		}
	}
	steps := float64(max(count-1, 1))
	for i := range count {
		x := (ends[0]*(steps-float64(i)) + ends[1]*float64(i)) / steps
		// Twelve digits make a step of 0.1 give 0.3, and not 0.30000000000000004.
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
		values = append(values, x+0)
	}
	return strings.TrimSpace(name), values, nil
}
