package body

import (
	"errors"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// check reports every option that is wrong whatever the skin.
func (o Options) check() error {
	var errs []error
	report := func(wrong bool, key, format string, args ...any) {
		if wrong {
			errs = append(errs, fault.At(key, format, args...))
		}
	}
	length := func(key string, x float64) {
		report(!(x >= 0) || !vec.Finite(x), key, "%s is %g mm; give a length above 0", key, x)
	}
	length("wall", o.Wall)
	length("floor", o.Floor)
	length("drain", o.Drain)
	needsWall := func(key string, set bool) {
		report(set && o.Wall == 0, key, "%s only applies to a hollow body; add wall, or remove %s", key, key)
	}
	needsWall("floor", o.Floor > 0)
	needsWall("drain", o.Drain > 0)
	needsWall("lip", o.RoundLip)
	report(o.Sheet && o.Wall > 0, "sheet", "a sheet is the bare skin, so it cannot have a wall; remove one of them")
	report(o.Open < OpenTop || o.Open > OpenNone, "open", "open is %d, which is none of the Open constants", o.Open)
	report(o.Side < SideDefault || o.Side > Center, "side", "side is %d, which is none of the Side constants", o.Side)
	k := o.Scale
	report(!vec.AllFinite(k) || k != r3.Vec{} && k.X*k.Y*k.Z == 0, "scale", "scale is %s, which leaves no body; give factors that are finite and not 0", vec.Format(k))
	report(!vec.AllFinite(o.Rotate), "rotate", "rotate is %s; give finite angles", vec.Format(o.Rotate))
	report(!vec.AllFinite(o.Translate), "translate", "translate is %s; give finite lengths", vec.Format(o.Translate))
	return errors.Join(errs...)
}
