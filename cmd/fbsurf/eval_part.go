package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/spf13/cobra"
)

func curveAndPartNames(d *model.Design) []string {
	names := curveNames(d)
	for _, p := range d.Parts {
		names = append(names, p.Name)
	}
	return names
}

type partSample struct {
	S         float64   `json:"s"`
	T         float64   `json:"t"`
	Point     []finite  `json:"point"`
	Normal    []finite  `json:"normal"`
	Gaussian  finite    `json:"gaussian"`
	Mean      finite    `json:"mean"`
	Principal [2]finite `json:"principal"`
	Class     string    `json:"class"`
}

func (f *evalFlags) runOnPart(cmd *cobra.Command, part model.Part) error {
	skin := part.Placed()
	if f.patch < 1 || f.patch > len(skin) {
		return fmt.Errorf("part %q has no patch %d; give --patch from 1 to %d", part.Name, f.patch, len(skin))
	}
	sf := skin[f.patch-1]
	places, err := f.places(sf, len(skin))
	if err != nil {
		return err
	}
	outward, flat := outwardOf(part), surface.Flat(skin...)
	var samples []partSample
	for _, at := range places {
		i, j, u, v := surface.Locate(sf, at[0], at[1])
		point, normal := surface.Normal(sf, i, j, u, v)
		c := surface.CurvatureAt(sf, i, j, u, v)
		if outward != nil && !outward(f.patch-1, i, j) {
			normal, c = vec.Neg(normal), c.Flipped()
		}
		class := c.Class(flat).String()
		if !vec.Finite(c.K1, c.K2) {
			class = "singular"
		}
		samples = append(samples, partSample{at[0], at[1], finites(point, true), finites(normal, true),
			finite(c.Gaussian), finite(c.Mean), [2]finite{finite(c.K1), finite(c.K2)}, class})
	}
	if f.json {
		return printJSON(cmd.OutOrStdout(), samples)
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "s\tt\tpoint\tnormal\tgaussian\tmean\tclass\t")
	for _, s := range samples {
		fmt.Fprintf(table, "%g\t%g\t%s\t%s\t%s\t%s\t%s\t\n", s.S, s.T, pointText(s.Point, 7), pointText(s.Normal, 4), boundText(s.Gaussian), boundText(s.Mean), s.Class)
	}
	return table.Flush()
}

// places returns the pairs s:t of --at, on a surface that is one of so many patches.
func (f *evalFlags) places(sf surface.Surface, patches int) (places [][2]float64, err error) {
	ns, nt := sf.Pieces()
	endS, endT := float64(ns), float64(nt)
	if l, ok := sf.(surface.Locator); ok {
		endS, endT = l.End()
	}
	for i := 0; len(f.at) == 0 && i <= 10; i++ {
		places = append(places, [2]float64{endS * float64(i) / 10, endT / 2})
	}
	for _, text := range f.at {
		s, t, ok := parsePair(text, ":")
		if !ok {
			return nil, usagef("on a part, --at takes pairs s:t parted by commas, as in --at 0.5:0,1:0.25, not %q", text)
		}
		if min(s, t) < 0 || s > endS || t > endT {
			err := fmt.Errorf("%s is off the surface; give s from 0 to %g, and t from 0 to %g", text, endS, endT)
			if patches > 1 {
				err = fmt.Errorf("%w, and pick one of its %d patches with --patch", err, patches)
			}
			return nil, err
		}
		places = append(places, [2]float64{s, t})
	}
	return places, nil
}
