package wall

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// corners closes the holes that the edges in rounds leave at points of the skin.
func (b *builder) corners(rounds map[int]bool) {
	for _, loop := range b.shell.Rims() {
		if slices.ContainsFunc(loop, func(r brep.Ref) bool { return !rounds[b.shell.Use(r).Edge] }) {
			continue
		}
		if len(loop) != 2 || !b.merge(loop[0], loop[1]) {
			b.dome(loop)
		}
	}
}

// merge gives two sides that lie on each other one edge, as where a crease runs straight on.
func (b *builder) merge(first, second brep.Ref) bool {
	opposite := b.shell.Forward(first) == b.shell.Forward(second)
	for _, x := range [...]float64{0.3, 0.5} {
		y := x
		if opposite {
			y = 1 - x
		}
		if p := b.on(first, x); vec.Dist(p.at(), b.on(second, y).at()) > smooth*math.Abs(p.reach)+4*b.skin.Slack {
			return false
		}
	}
	use := b.shell.Use(second)
	use.Edge, use.Reversed = b.shell.Use(first).Edge, use.Reversed != opposite
	return true
}

// dome fills a loop round a point of the skin with part of a sphere.
func (b *builder) dome(loop []brep.Ref) {
	var sum r3.Vec
	for _, r := range loop {
		for x := 1. / 32; x < 1; x += 1. / 16 {
			sum = vec.AddScaled(sum, vec.Dist(b.on(r, x-1./32).dir, b.on(r, x+1./32).dir), b.on(r, x).dir)
		}
	}
	top, sink := vec.Unit(sum), b.sinking(loop)
	first := b.shell.NewEdge(false)
	before := first
	for i, r := range loop {
		after := first
		if i+1 < len(loop) {
			after = b.shell.NewEdge(false)
		}
		var c coat = func(x, y float64) point {
			p := b.on(r, x)
			// Beside a chord, dir is short and the sphere is flattened to meet it.
			start := vec.Unit(vec.AddScaled(p.dir, 1e-9, top))
			n := vec.Slerp(start, top, y)
			return point{p.base, vec.AddScaled(n, 1-y, r3.Sub(p.dir, start)), p.reach, n}
		}
		if sink != nil {
			c = sunk(c, func(x float64) float64 { return sink(b.on(r, x).dir) })
		}
		sides := [2]int{before, after}
		if !b.shell.Forward(r) {
			sides = [2]int{after, before}
		}
		face := b.shell.Faces[r.Face]
		face.At = c.patch
		strip(&b.shell, r, face, sides, brep.Collapsed)
		b.coats, before = append(b.coats, c), after
	}
}

// sinking returns the share by which a dome sinks where it starts in a direction, or nil if it need not.
// The normals round the tip of a fluted cone run back and forth, so their dome
// would lie on itself. Those that lean toward a flute are inside the wall, and
// what starts from them sinks there too, to be trimmed like any loop.
func (b *builder) sinking(loop []brep.Ref) func(dir r3.Vec) float64 {
	tip := slices.ContainsFunc(loop, func(r brep.Ref) bool { return r.Face < 2*len(b.base.Faces) })
	if !tip || b.shell.Faces[loop[0].Face].Role != brep.Offset {
		return nil
	}
	var rays, dirs []r3.Vec
	n := max(512/len(loop), 16)
	for _, r := range loop {
		for k := range n + 1 {
			x := float64(k) / float64(n)
			use := b.shell.Use(r)
			p, uv := b.on(r, x), r2.Add(use.UV(x), r2.Scale(step, use.Inward()))
			rays, dirs = append(rays, vec.Unit(r3.Sub(b.coats[r.Face](uv.X, uv.Y).base, p.base))), append(dirs, p.dir)
		}
	}
	lean := func(dir r3.Vec) (most float64) {
		for _, ray := range rays {
			if cos := r3.Dot(dir, ray); cos > most {
				most = cos
			}
		}
		return max(most-0.002, 0)
	}
	leans := func(dir r3.Vec) bool { return lean(dir) > 0 }
	if !slices.ContainsFunc(dirs, leans) || !slices.ContainsFunc(dirs, func(dir r3.Vec) bool { return !leans(dir) }) {
		return nil
	}
	return func(dir r3.Vec) float64 { return 0.5 * math.Tanh(lean(dir)) }
}

// sunk returns a part of a sphere whose meridians dip in their middles, each by a share of the radius.
func sunk(dome coat, share func(x float64) float64) coat {
	dip := func(y float64) float64 { return 4 * y * (1 - y) }
	return func(x, y float64) point {
		p, here := dome(x, y), share(x)
		if here == 0 {
			return p
		}
		radius := 1 - here*dip(y)
		// The normal leans against the gradient of the radius over the sphere.
		y = min(y, 1-10*step)
		x0, x1 := around(x)
		y0, y1 := around(y)
		up, along := r3.Sub(dome(x, y1).normal, dome(x, y0).normal), r3.Sub(dome(x1, y).normal, dome(x0, y).normal)
		slope := r3.Scale(here*(dip(y0)-dip(y1))/(r3.Dot(up, up)+1e-300), up)
		side, rest := vec.Reject(along, vec.Unit(up)), dip(y)*(share(x0)-share(x1))-r3.Dot(slope, along)
		slope = vec.AddScaled(slope, rest/(r3.Dot(side, side)+0.01*r3.Dot(along, along)+1e-20), side)
		p.reach, p.normal = radius*p.reach, vec.Unit(vec.AddScaled(p.normal, -1/radius, slope))
		return p
	}
}
