package printcheck

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	maxLayers = 100_000
	// Slicers print this many layers solid before the spiral starts.
	solidLayers = 3
	bands       = 32 // of layers, shared among the cores
)

// turn is what one layer of a spiral print shows.
type turn struct {
	z       float64
	islands int
	apart   r3.Vec // a point on the last island
	hole    *r3.Vec
	step    float64 // 0 if it is neither a gap nor the widest so far in its band
	stepAt  r3.Vec
}

func (r *Report) checkSpiral(ctx context.Context, o *object, opts Options) error {
	count := math.Ceil((o.box.Max.Z-o.box.Min.Z)/opts.Layer - 0.5)
	if count > maxLayers {
		return fmt.Errorf("layers of %g mm would number %.0f, past the limit of %d; give a thicker --layer", opts.Layer, count, maxLayers)
	}
	turns := make([]turn, int(count))
	for k := range turns {
		turns[k].z = o.box.Min.Z + (float64(k)+0.5)*opts.Layer
	}
	err := parallel.For(bands, func(band int) error {
		return o.slice(ctx, turns, band*len(turns)/bands, (band+1)*len(turns)/bands, opts.Line)
	})
	if err != nil {
		return err
	}
	// A tip too small to print may leave the first and last layers empty.
	for len(turns) > 0 && turns[0].islands == 0 {
		turns = turns[1:]
	}
	for len(turns) > 0 && turns[len(turns)-1].islands == 0 {
		turns = turns[:len(turns)-1]
	}
	r.Spiral = &Spiral{Layers: len(turns)}
	r.addSplits(turns)
	r.addGaps(turns, opts)
	if k := slices.IndexFunc(turns, func(t turn) bool { return t.hole != nil }); k >= 0 {
		r.add(Note, "spiral_hollow", *turns[k].hole, "a spiral follows the outer contour alone, so export it with --filled", "it is hollow from z = %.2f", turns[k].z)
	}
	return nil
}

// slice fills in turns[from:to].
func (o *object) slice(ctx context.Context, turns []turn, from, to int, line float64) error {
	if from == to {
		return nil
	}
	first := max(from-1, 0)
	span := func(i int32) (lo, hi float64) {
		a, b, c := o.corners(int(i))
		return min(a.Z, b.Z, c.Z), max(a.Z, b.Z, c.Z)
	}
	starting := make([][]int32, to-first)
	for i := range int32(len(o.Triangles)) {
		if lo, hi := span(i); lo < turns[to-1].z && hi >= turns[first].z {
			k := sort.Search(to-first, func(k int) bool { return lo < turns[first+k].z })
			starting[k] = append(starting[k], i)
		}
	}
	var active []int32
	var below layer
	var single bool // whether the layer below has one island
	var widest float64
	for k := first; k < to; k++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		z := turns[k].z
		active = slices.DeleteFunc(append(active, starting[k-first]...), func(i int32) bool { _, hi := span(i); return hi < z })
		here := o.cut(active, z)
		islands := here.islands()
		if k >= from {
			t := &turns[k]
			if t.islands, t.hole = len(islands), here.hole; len(islands) > 0 {
				t.apart = islands[len(islands)-1]
			}
			if single && len(islands) == 1 && k >= solidLayers {
				t.step, t.stepAt = here.stepTo(below, min(widest, line))
				if step, at := below.stepTo(here, max(t.step, min(widest, line))); step > 0 {
					t.step, t.stepAt = step, at
				}
				widest = max(widest, t.step)
			}
			t.apart.Z, t.stepAt.Z = z, z
		}
		below, single = here, len(islands) == 1
	}
	return nil
}

func (r *Report) addSplits(turns []turn) {
	split := slices.DeleteFunc(slices.Clone(turns), func(t turn) bool { return t.islands == 1 })
	if r.Spiral.SplitLayers = len(split); len(split) > 0 {
		t := split[0]
		r.add(Advice, "spiral_contours", t.apart, "a spiral prints only the largest, so leave out handles and separate parts, or print in normal mode",
			"the layer at z = %.2f has %s, and %s in all lack a single one", t.z, fault.Count(t.islands, "contour"), fault.Count(len(split), "layer"))
	}
}

func (r *Report) addGaps(turns []turn, opts Options) {
	if len(turns) == 0 {
		return
	}
	worst := slices.MaxFunc(turns, func(a, b turn) int { return cmp.Compare(a.step, b.step) })
	gaps := slices.DeleteFunc(slices.Clone(turns), func(t turn) bool { return t.step <= opts.Line })
	r.Spiral.WidestStep, r.Spiral.GapLayers = worst.step, len(gaps)
	if len(gaps) > 0 {
		remedy := fmt.Sprintf("keep the slope within %.0f degrees of vertical, or print thinner layers or wider lines", math.Floor(degrees(math.Atan2(opts.Line, opts.Layer))))
		r.add(Advice, "spiral_gap", worst.stepAt, remedy, "the spiral has gaps from z = %.2f to %.2f: a step of %.2f mm at %s is more than the line's %g mm",
			gaps[0].z, gaps[len(gaps)-1].z, worst.step, place(worst.stepAt), opts.Line)
	}
}
