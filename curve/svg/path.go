package svg

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxSegments bounds the lines and curves of one drawing.
const maxSegments = 100_000

var errSegments = fmt.Errorf("the drawing has more than %d segments, which is the limit; simplify it, or pick a part of it by id", maxSegments)

// pen collects subpaths.
type pen struct {
	paths     []bez.Path
	at, start r3.Vec
	down      bool // the last path goes on from at
	segments  int
}

func (p *pen) move(to r3.Vec) {
	p.seal()
	p.at, p.start, p.down = to, to, false
}

// seal closes a subpath that ends at its start but for the rounding that
// relative coordinates gather.
func (p *pen) seal() {
	if !p.down {
		return
	}
	path := p.paths[len(p.paths)-1]
	if last := path[len(path)-1]; vec.Dist(p.at, p.start) < 1e-9*vec.Bounds(last...).Size() {
		last[len(last)-1], p.at = p.start, p.start
	}
}

// draw adds the Bézier curve from the pen's place through more control points.
func (p *pen) draw(points ...r3.Vec) {
	c := slices.Concat(bez.Curve{p.at}, points)
	if c.Straight(1e-9 * vec.Dist(p.at, c.End())) {
		if c = (bez.Curve{p.at, c.End()}); c[0] == c[1] {
			return
		}
	}
	if !p.down {
		p.paths, p.down = append(p.paths, nil), true
	}
	last := len(p.paths) - 1
	p.paths[last], p.at = append(p.paths[last], c), c.End()
	p.segments++
}

func (p *pen) close() {
	p.seal()
	p.draw(p.start)
	p.move(p.start)
}

// arc draws an elliptical arc, following the SVG specification's notes on
// converting end points to a centre.
func (p *pen) arc(rx, ry, degrees float64, large, positive bool, to r3.Vec) {
	rx, ry = math.Abs(rx), math.Abs(ry)
	sin, cos := vec.Sincos(degrees)
	x, y := r3.Vec{X: cos, Y: sin}, r3.Vec{X: -sin, Y: cos}
	// Work where the ellipse is the unit circle, from the middle of the chord.
	d := r3.Scale(0.5, r3.Sub(p.at, to))
	from := r3.Vec{X: r3.Dot(d, x) / rx, Y: r3.Dot(d, y) / ry}
	half := vec.Len(from)
	if !vec.Finite(half) || half == 0 || half < 1e-9 && !large {
		p.draw(to)
		return
	}
	if half > 1-1e-14 {
		rx, ry, from, half = rx*half, ry*half, vec.Unit(from), 1
	}
	centre := r3.Scale(math.Sqrt(1-half*half)/half, r3.Vec{X: from.Y, Y: -from.X})
	if large == positive {
		centre = vec.Neg(centre)
	}
	sweep := 2 * math.Asin(half)
	if large {
		sweep = 2*math.Pi - sweep
	}
	if !positive {
		sweep = -sweep
	}
	frame := vec.Affine{X: r3.Scale(rx, x), Y: r3.Scale(ry, y), Origin: vec.Lerp(p.at, to, 0.5)}
	frame.Origin = frame.Point(centre)
	path := bez.Arc(math.Atan2(from.Y-centre.Y, from.X-centre.X), sweep).Map(frame)
	path[len(path)-1][bez.MaxPoints-1] = to
	for _, c := range path {
		p.draw(c[1:]...)
	}
}

// pathReader turns path data into strokes of a pen.
type pathReader struct {
	scanner
	pen
	// control is the last control point but one, if previous is 'C' or 'Q'.
	control  r3.Vec
	previous byte
}

// parsePath returns the subpaths of path data that draw anything.
func parsePath(data string) ([]bez.Path, error) {
	r := pathReader{scanner: scanner{text: data}}
	var command byte
	for r.skip() {
		switch next := r.text[r.scanner.at]; {
		case command == 0 && next != 'M' && next != 'm':
			r.fail("the command M")
		case r.take("MmLlHhVvCcSsQqTtAaZz"):
			command = next
		case command|0x20 == 'z' || !strings.ContainsRune("+-.0123456789", rune(next)):
			r.fail("a command (one of M L H V C S Q T A Z)")
		case command|0x20 == 'm':
			command -= 'M' - 'L'
		}
		if r.run(command); r.segments > maxSegments {
			return nil, errSegments
		}
	}
	if r.err != nil {
		return nil, fmt.Errorf("the path data is malformed: %w; mend it, or save the drawing again", r.err)
	}
	r.seal()
	return r.paths, nil
}

// run reads the numbers of one command, and draws it.
func (r *pathReader) run(command byte) {
	here := r.pen.at
	var origin r3.Vec
	if command >= 'a' {
		origin, command = here, command-'a'+'A'
	}
	point := func() r3.Vec { return r3.Add(origin, r3.Vec{X: r.number(), Y: r.number()}) }
	// first returns a curve's first control point: read, or else mirrored.
	first := func(kind byte) r3.Vec {
		switch {
		case command == kind:
			return point()
		case r.previous == kind:
			return vec.Mix(2, here, -1, r.control)
		}
		return here
	}
	switch command {
	case 'M':
		r.move(point())
	case 'L':
		r.draw(point())
	case 'H':
		r.draw(r3.Vec{X: origin.X + r.number(), Y: here.Y})
	case 'V':
		r.draw(r3.Vec{X: here.X, Y: origin.Y + r.number()})
	case 'C', 'S':
		a := first('C')
		r.control, command = point(), 'C'
		r.draw(a, r.control, point())
	case 'Q', 'T':
		r.control = first('Q')
		command = 'Q'
		r.draw(r.control, point())
	case 'A':
		r.arc(r.number(), r.number(), r.number(), r.flag(), r.flag(), point())
	case 'Z':
		r.close()
	}
	r.previous = command
}
