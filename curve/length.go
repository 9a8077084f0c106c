package curve

import (
	"math"
	"sort"

	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

func (p *piece) speed(u float64) float64 { return vec.Len(p.jet(u, 1)[1]) }

func (p *piece) length() float64 {
	return quad.Adaptive(p.speed, 0, 1, 1e-13*quad.Fixed(p.speed, 0, 1))
}

// Length returns the arc length, to about twelve digits.
func (c Curve) Length() float64 {
	sum := 0.0
	for i := range c.pieces {
		sum += c.pieces[i].length()
	}
	return sum
}

// ruler converts between a piece's regular parameter and length along it, by
// cubic Hermite interpolation in a table.
type ruler []mark

type mark struct{ u, length, speed float64 }

func newRuler(p *piece) ruler {
	tol := 1e-11 * quad.Fixed(p.speed, 0, 1)
	r := ruler{{0, 0, p.speed(0)}}
	var extend func(to float64, depth int)
	extend = func(to float64, depth int) {
		a := r[len(r)-1]
		// On a symmetric wave the very middle is right however wrong the rest is.
		mid := a.u + 0.4637*(to-a.u)
		half := quad.Fixed(p.speed, a.u, mid)
		b := mark{to, a.length + half + quad.Fixed(p.speed, mid, to), p.speed(to)}
		length, speed := a.toward(b, mid)
		if miss := math.Abs(length-a.length-half) + math.Abs(speed-p.speed(mid))*(to-a.u); depth < 2 || depth < 30 && miss > tol {
			extend(mid, depth+1)
			extend(to, depth+1)
			return
		}
		r = append(r, b)
	}
	extend(1, 0)
	return r
}

// toward returns the length and speed at u between marks a and b.
func (a mark) toward(b mark, u float64) (length, speed float64) {
	h := b.u - a.u
	x, mean := (u-a.u)/h, (b.length-a.length)/h
	c2, c3 := 3*mean-2*a.speed-b.speed, a.speed+b.speed-2*mean
	return a.length + h*x*(a.speed+x*(c2+x*c3)), a.speed + x*(2*c2+3*x*c3)
}

func (r ruler) total() float64 { return r[len(r)-1].length }

// find returns the u at which the piece is length long.
func (r ruler) find(length float64) float64 {
	if length <= 0 {
		return 0
	}
	if length >= r.total() {
		return 1
	}
	i := sort.Search(len(r)-2, func(i int) bool { return length < r[i+1].length })
	a, b := r[i], r[i+1]
	u := a.u + (b.u-a.u)*(length-a.length)/(b.length-a.length)
	for range 30 {
		l, speed := a.toward(b, u)
		if math.Abs(l-length) <= 1e-14*r.total() || speed <= 0 {
			break
		}
		u = vec.Clamp(u-(l-length)/speed, (u+a.u)/2, (u+b.u)/2)
	}
	return u
}

// paced is the stretch of a piece between two lengths, run at constant speed.
// It has derivatives to second order.
type paced struct {
	piece    piece
	ruler    ruler
	from, to float64
}

func (p *paced) mapped(m vec.Affine) shape {
	q := *p
	q.piece.shape = p.piece.shape.mapped(m)
	return &q
}

func (p *paced) jet(x float64, order int) Jet {
	span := p.to - p.from
	u := p.ruler.find(p.from + span*x)
	j := p.piece.jet(u, min(order, 2))
	if order == 0 {
		return j
	}
	if vec.Len(j[1]) <= 1e-9*p.ruler.total() {
		// At rest on a repeated control point: take the direction from beside it.
		near := p.piece.jet(vec.Clamp(u, 1e-6, 1-1e-6), 2)
		j[1], j[2] = near[1], near[2]
	}
	rate := span / vec.Len(j[1])
	return Jet{j[0], r3.Scale(rate, j[1]), r3.Scale(rate*rate, vec.Reject(j[2], vec.Unit(j[1])))}
}
