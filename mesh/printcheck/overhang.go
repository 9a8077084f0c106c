package printcheck

import (
	"fmt"
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// What lies within this many mm of the bed is pressed onto it.
	bedTouch = 0.05
	// The facets of a cone drawn at the limit lean a little either way.
	angleSlack = 0.5
)

func degrees(radians float64) float64 { return radians * (180 / math.Pi) }

// bedLevel is the height up to which a point is on the bed.
func (o *object) bedLevel() float64 {
	return o.box.Min.Z + min(bedTouch, 0.01*(o.box.Max.Z-o.box.Min.Z))
}

// checkOverhang measures the faces that look down: on the bed, or in the air.
func (r *Report) checkOverhang(o *object, opts Options) {
	bed, limit := o.bedLevel(), math.Sin(vec.Radians(min(opts.Overhang+angleSlack, 90)))
	var worst float64
	var worstAt r3.Vec
	lo, hi := math.Inf(1), math.Inf(-1)
	for i := range o.Triangles {
		a, b, c := o.corners(i)
		n := vec.Normal(a, b, c)
		if n.Z >= 0 {
			continue
		}
		top, twiceArea := max(a.Z, b.Z, c.Z), vec.Len(n)
		if top <= bed {
			r.BedContact -= n.Z / 2
			continue
		}
		lean := min(-n.Z/twiceArea, 1) // the sine of the angle from vertical
		if lean <= min(worst, limit) || o.buried(i, centroid(a, b, c), r3.Scale(1/twiceArea, n)) {
			continue
		}
		if lean > limit {
			r.OverhangArea += twiceArea / 2
			lo, hi = min(lo, a.Z, b.Z, c.Z), max(hi, top)
		}
		// Rounding can turn a sliver any way.
		if sliver := twiceArea < 20*o.noise()*max(vec.Dist(a, b), vec.Dist(b, c), vec.Dist(c, a)); lean > worst && !sliver {
			worst, worstAt = lean, centroid(a, b, c)
		}
	}
	r.WorstOverhang = degrees(math.Asin(worst))
	if worst > limit {
		r.add(Advice, "overhang", worstAt, "print with supports, turn it, or make the slope steeper; if your printer manages more, say so with --overhang",
			"%s mm² from z = %.1f to %.1f overhang by more than %g degrees, by up to %.0f at %s", area(r.OverhangArea), lo, hi, opts.Overhang, r.WorstOverhang, place(worstAt))
	}
}

// area writes an area with no exponent and few digits.
func area(x float64) string {
	if x < 10 {
		return fmt.Sprintf("%.2g", x)
	}
	return fmt.Sprintf("%.0f", x)
}
