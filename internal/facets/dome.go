package facets

import "math"

// arch is the height of a face over an edge, at a share t of the way along:
//
//	t (1-t) (bow + skew (1-2t) + wave (1-2t)^2)
type arch struct{ bow, skew, wave float64 }

// peak returns about the arch's greatest height.
func (a arch) peak() float64 {
	bow, skew := math.Abs(a.bow), math.Abs(a.skew)
	most := bow / 4
	if skew < bow/2 {
		most += skew * skew / (16 * bow)
	}
	// These are the heights at t = 0.35 and 0.22, or at their mirror images.
	if h := 0.2275 * (math.Abs(a.bow+0.09*a.wave) + 0.3*skew); h > most {
		most = h
	}
	if h := 0.1719 * (math.Abs(a.bow+0.3125*a.wave) + 0.559*skew); h > most {
		most = h
	}
	return most
}

// dome is the height of a face over a triangle, as a cubic in barycentric coordinates.
type dome struct {
	edges  [3]arch
	bubble float64
}

func (d *dome) at(a, b, c float64) float64 {
	e := &d.edges
	return a*b*(e[0].bow+e[0].skew*(a-b)+d.bubble*c) + b*c*(e[1].bow+e[1].skew*(b-c)) + c*a*(e[2].bow+e[2].skew*(c-a))
}

// within reports whether the dome keeps within a height, away from the edges.
func (d *dome) within(limit float64) bool {
	p, q, r := d.edges[1].bow, d.edges[2].bow, d.edges[0].bow
	most := math.Abs(p+q+r+d.bubble/3) / 9
	// The quadratic part peaks at the circumcentre, in the metric that the bows define.
	if a, b, c := p*(q+r-p), q*(r+p-q), r*(p+q-r); a > 0 && b > 0 && c > 0 {
		k := 1 / (a + b + c)
		most = max(most, math.Abs(d.at(k*a, k*b, k*c)))
	}
	cubic := math.Abs(d.bubble) + math.Abs(d.edges[0].skew) + math.Abs(d.edges[1].skew) + math.Abs(d.edges[2].skew)
	if !(most <= limit) || cubic <= 0.5*most {
		return most <= limit
	}
	for i := range domeProbes {
		a, b, c := domeProbes[i][0], domeProbes[i][1], domeProbes[i][2]
		if !(math.Abs(d.at(a, b, c)) <= limit && math.Abs(d.at(b, c, a)) <= limit && math.Abs(d.at(c, a, b)) <= limit) {
			return false
		}
	}
	return true
}

// domeProbes, each in three turns, are where a dome that is far from quadratic is tried.
var domeProbes = [...][3]float64{{0.56, 0.22, 0.22}, {0.16, 0.42, 0.42}, {0.1, 0.3, 0.6}, {0.1, 0.6, 0.3}}
