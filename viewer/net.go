package viewer

import (
	"math"
	"strings"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"gonum.org/v1/gonum/spatial/r3"
)

// netHandles are the points of one part's control net that can be dragged in the 3D view.
type netHandles struct {
	// Origin and Axes place a point as it is written, in mm.
	Origin [3]float64    `json:"origin"`
	Axes   [3][3]float64 `json:"axes"`
	Points [][3]knob     `json:"points"`
}

// nets finds, for each part, the points written in 3D that lie on its net:
// those of its patches, and of curves that it uses where they are written.
func (b *build) nets() (all []netHandles) {
	k, room := b.knobs(), maxHandles
	triples := spatialPoints(b.design.Numbers)
	if len(triples) == 0 {
		return nil
	}
	array := func(p r3.Vec) [3]float64 { return [3]float64{p.X, p.Y, p.Z} }
	for _, part := range b.design.Parts {
		o := part.Options
		placement := vec.Placement(o.Scale, o.Rotate, o.Translate)
		net := map[r3.Vec]bool{}
		for _, line := range part.ControlNet() {
			for _, p := range line {
				net[rounded(p)] = true
			}
		}
		inMM := placement.Then(b.toMM())
		h := netHandles{Origin: array(inMM.Origin), Axes: [3][3]float64{array(inMM.X), array(inMM.Y), array(inMM.Z)}}
		for _, t := range triples {
			mayUse := strings.HasPrefix(t[0].Key, part.Key+"/") || strings.HasPrefix(t[0].Key, "curves/") && part.Builder != "tensor"
			if mayUse && room > 0 && net[rounded(placement.Point(r3.Vec{X: t[0].Value, Y: t[1].Value, Z: t[2].Value}))] {
				h.Points, room = append(h.Points, [3]knob{k.of(t[0]), k.of(t[1]), k.of(t[2])}), room-1
			}
		}
		if h.Points != nil {
			all = append(all, h)
		}
	}
	return all
}

// spatialPoints returns the coordinates of the points that have three. They follow each other.
func spatialPoints(numbers []model.Number) (points [][3]model.Number) {
	for i := 2; i < len(numbers); i++ {
		point, isZ := strings.CutSuffix(numbers[i].Key, "/2")
		if isZ && numbers[i].Role == model.Coordinate && numbers[i-2].Key == point+"/0" {
			points = append(points, [3]model.Number(numbers[i-2:i+1]))
		}
	}
	return points
}

// rounded lets points be compared that differ by rounding alone.
func rounded(p r3.Vec) r3.Vec {
	round := func(x float64) float64 { return math.Round(x*0x1p24) + 0 }
	return r3.Vec{X: round(p.X), Y: round(p.Y), Z: round(p.Z)}
}
