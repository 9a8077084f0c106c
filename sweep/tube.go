package sweep

import (
	"math"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// tube is Jet to first order for the minimal frame, inside a leg with no
// mitres. Meshing asks for little else, and this takes half the time of place.
// The frame does not roll, so an arm d in it changes by -(d . T') T.
func (sf *Surface) tube(l *leg, u float64, section *curve.Jet) surface.Jet {
	path := l.path.PieceJet(l.piece, u, 2)
	speed := math.Sqrt(r3.Dot(path[1], path[1])) + 1e-300
	tangent := r3.Scale(1/speed, path[1])
	length, x := l.interpolate(u, tangent)
	y := r3.Cross(tangent, x)
	share, rate := length/sf.length, speed/sf.length
	if sf.twist != 0 {
		sin, cos := vec.Sincos(share * sf.twist)
		x, y = vec.Mix(cos, x, sin, y), vec.Mix(cos, y, -sin, x)
	}
	growX, growY := sf.taper.X-1, sf.taper.Y-1
	kx, ky, spin := 1+share*growX, 1+share*growY, vec.Radians(sf.twist)
	a, b := section[0].X, section[0].Y
	arm := vec.Mix(kx*a, x, ky*b, y)
	within := vec.Mix(rate*(growX*a-spin*ky*b), x, rate*(growY*b+spin*kx*a), y)
	return surface.Jet{
		P: r3.Add(path[0], arm),
		S: vec.AddScaled(within, speed-r3.Dot(arm, path[2])/speed, tangent),
		T: vec.Mix(kx*section[1].X, x, ky*section[1].Y, y),
	}
}
