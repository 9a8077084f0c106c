package region

import (
	"fmt"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/vec"
)

// checkApart looks for crossings closely, and also as the builders will.
func checkApart(loops []bez.Path, tol float64) error {
	chains := make([]polyline.Chain, len(loops))
	for i, loop := range loops {
		chains[i] = loop.Flatten(tol)
	}
	at, found := polyline.Crossing(chains, tol)
	// The builders look very closely at small loops, which for thousands is too slow to do twice.
	if !found && len(loops) <= 300 {
		curves, err := bez.Curves(loops...)
		if err != nil {
			return err
		}
		at, found = curve.Crossing(curves...)
		for i := 0; i < len(curves) && !found; i++ {
			at, found = curve.Crossing(curves[i]) // a small one is looked at more closely by itself
		}
	}
	if found {
		return fmt.Errorf("outlines that graze each other at %s cannot be parted; unite the shapes in a drawing program, or change the tolerance", vec.Format2(at))
	}
	return nil
}

// roomy reports whether loops keep a gap from each other, and have not even a
// hairline crossing. A mesh of such loops needs no slivers to stay valid.
func roomy(loops []bez.Path, gap float64) bool {
	var chords []polyline.Segment
	var owner []int
	joints := newNodes(gap)
	for i, loop := range loops {
		points := loop.Flatten(gap / 4)
		if _, found := polyline.Crossing([]polyline.Chain{points}, 0); found {
			return false
		}
		for k := 1; k < len(points); k++ {
			chords, owner = append(chords, polyline.Segment{A: points[k-1], B: points[k]}), append(owner, i)
		}
		for _, c := range loop {
			if count := len(joints.at); int(joints.node(c[0])) < count {
				return false
			}
		}
	}
	index := newTree(len(chords), func(i int) rect { return around(chords[i].A, chords[i].B, gap) })
	clear := true
	for i, c := range chords {
		index.search(around(c.A, c.A, 0), func(j int) {
			clear = clear && (owner[i] == owner[j] || vec.SegmentDist(c.A, chords[j].A, chords[j].B) >= gap)
		})
	}
	return clear
}
