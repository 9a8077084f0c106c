package body

import (
	"cmp"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/lathe"
)

// ends describes the start and the end of a skin.
type ends struct {
	rim [2]bool // false at a pole
	top int
}

// higher returns the index of the top end, from the heights before placement.
func higher(start, end, slack float64) int {
	if start > end+slack {
		return 0
	}
	return 1
}

// wall resolves the options against a skin's ends.
func (o Options) wall(e ends, slab bool) (lathe.Wall, error) {
	w := lathe.Wall{Thickness: o.Wall, Floor: cmp.Or(o.Floor, o.Wall), RoundLip: o.RoundLip, Drain: o.Drain}
	switch {
	case o.Side == Outside:
		w.Outside = 1
	case o.Side == Center || o.Side == SideDefault && slab:
		w.Outside = 0.5
	}
	switch o.Open {
	case OpenTop:
		w.Open[e.top] = true
	case OpenBottom:
		w.Open[1-e.top] = true
	case OpenStart:
		w.Open[0] = true
	case OpenEnd:
		w.Open[1] = true
	case OpenBoth:
		w.Open = [2]bool{true, true}
	}
	for k := range w.Open {
		w.Open[k] = (w.Open[k] || slab) && e.rim[k]
	}
	if w.DrainEnd = 1 - e.top; w.Open[w.DrainEnd] {
		w.DrainEnd = e.top
	}
	if slab || w.Open[w.DrainEnd] {
		why := "both ends are open; remove it, or close an end with open: top"
		if slab {
			why = "this skin has no inside and becomes a slab; remove it"
		}
		if o.Drain > 0 {
			return w, fault.At("drain", "drain needs a closed end, but %s", why)
		}
		w.Floor = w.Thickness
	}
	return w, nil
}
