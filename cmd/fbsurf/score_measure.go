package main

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// scores is what score reports, in the shape of its JSON.
type scores struct {
	Units  string                `json:"units"`
	Curves map[string]curveScore `json:"curves"`
	Parts  map[string]partScore  `json:"parts"`

	curveOrder, partOrder []string
}

type curveScore struct {
	curveEnergies
	// Error holds the estimated error of each energy.
	Error     curveEnergies `json:"error"`
	Curvature struct {
		Min  finite  `json:"min"`
		Max  finite  `json:"max"`
		MinT float64 `json:"min_t"`
		MaxT float64 `json:"max_t"`
	} `json:"curvature"`
	TightestRadius finite      `json:"tightest_radius"`
	TightestAt     []finite    `json:"tightest_at"`
	Joins          []joinScore `json:"joins"`
}

type curveEnergies struct {
	Length     finite `json:"length"`
	Bending    finite `json:"bending"`
	Variation  finite `json:"variation"`
	Parametric struct {
		Stretch   finite `json:"stretch"`
		Bending   finite `json:"bending"`
		Variation finite `json:"variation"`
	} `json:"parametric"`
}

// joinScore is a joint of a curve, with T and Order, or a seam of a part, with Between.
type joinScore struct {
	T             *float64 `json:"t,omitempty"`
	Order         *int     `json:"order,omitempty"`
	Between       []side   `json:"between,omitempty"`
	At            []finite `json:"at"`
	Gap           finite   `json:"gap"`
	Angle         finite   `json:"angle"`
	CurvatureJump finite   `json:"curvature_jump"`
}

// side counts from 0 a surface of the skin and its piece along s and t.
type side struct {
	Surface int    `json:"surface"`
	Piece   [2]int `json:"piece"`
}

type partScore struct {
	partEnergies
	Error          *partEnergies     `json:"error,omitempty"`
	Gaussian       valueRange        `json:"gaussian"`
	Mean           valueRange        `json:"mean"`
	TightestRadius finite            `json:"tightest_radius"`
	TightestAt     []finite          `json:"tightest_at"`
	Classes        map[string]finite `json:"classes"`
	Bounds         [2][]finite       `json:"bounds"`
	Joins          []joinScore       `json:"joins,omitzero"`
	Mesh           *meshFacts        `json:"mesh,omitempty"`
}

type partEnergies struct {
	Area          finite            `json:"area"`
	Bending       finite            `json:"bending"`
	Willmore      finite            `json:"willmore"`
	TotalGaussian finite            `json:"total_gaussian"`
	Parametric    *parametricScores `json:"parametric"` // a mesh has none
}

type parametricScores struct {
	Stretch finite `json:"stretch"`
	Bending finite `json:"bending"`
}

type valueRange struct {
	Min   finite   `json:"min"`
	Max   finite   `json:"max"`
	MinAt []finite `json:"min_at"`
	MaxAt []finite `json:"max_at"`
}

// meshFacts tell what the estimates on a mesh leave out.
type meshFacts struct {
	Triangles     int     `json:"triangles"`
	CreaseAngle   float64 `json:"crease_angle"`
	CreaseLength  finite  `json:"crease_length"`
	BorderLength  finite  `json:"border_length"`
	SharpGaussian finite  `json:"sharp_gaussian"`
}

func finites(p r3.Vec, spatial bool) []finite {
	if spatial {
		return []finite{finite(p.X), finite(p.Y), finite(p.Z)}
	}
	return []finite{finite(p.X), finite(p.Y)}
}

// scoreDesign scores a design. Without details it finds only the energies.
func scoreDesign(d *model.Design, details bool) scores {
	s := scores{Units: d.Units, Curves: map[string]curveScore{}, Parts: map[string]partScore{}}
	for _, c := range d.Curves {
		s.Curves[c.Name], s.curveOrder = scoreCurve(c, details), append(s.curveOrder, c.Name)
	}
	for _, p := range d.Parts {
		s.Parts[p.Name], s.partOrder = scorePart(p, details), append(s.partOrder, p.Name)
	}
	return s
}

// value and doubt pick the parts of an integral. One that diverges has neither.
func value(i curve.Integral) finite { return finite(i.Value) }
func doubt(i curve.Integral) finite { return finite(i.Error + 0*i.Value) }

func scoreCurve(c model.Curve, details bool) (s curveScore) {
	e, p := c.Curve.Energies(), c.Curve.ParametricEnergies()
	energies := func(of func(curve.Integral) finite) curveEnergies {
		all := curveEnergies{Length: of(e.Length), Bending: of(e.Bending), Variation: of(e.Variation)}
		all.Parametric.Stretch, all.Parametric.Bending, all.Parametric.Variation = of(p.Stretch), of(p.Bending), of(p.Variation)
		return all
	}
	if s.curveEnergies, s.Error = energies(value), energies(doubt); !details {
		return s
	}
	lo, hi := c.Curve.CurvatureRange()
	s.Curvature.Min, s.Curvature.MinT, s.Curvature.Max, s.Curvature.MaxT = finite(lo.Curvature), lo.T, finite(hi.Curvature), hi.T
	if -lo.Curvature > hi.Curvature {
		hi = lo
	}
	s.TightestRadius, s.TightestAt = finite(1/math.Abs(hi.Curvature)), finites(c.Curve.At(hi.T), c.Spatial)
	s.Joins = []joinScore{}
	for _, j := range c.Curve.Joints() {
		s.Joins = append(s.Joins, joinScore{T: &j.T, Order: &j.Order, At: finites(j.Point, c.Spatial),
			Gap: finite(j.Gap), Angle: finite(j.Angle), CurvatureJump: finite(j.CurvatureJump)})
	}
	return s
}

func scorePart(part model.Part, details bool) (s partScore) {
	skin := part.Placed()
	e, p := surface.Measure(skin...), surface.MeasureParametric(skin...)
	energies := func(of func(curve.Integral) finite) partEnergies {
		return partEnergies{of(e.Area), of(e.Bending), of(e.Willmore), of(e.TotalGaussian), &parametricScores{of(p.Stretch), of(p.Bending)}}
	}
	if s.partEnergies, s.Error = energies(value), new(energies(doubt)); !details {
		return s
	}
	s.setSurvey(surface.Inspect(skin, outwardOf(part)), surface.Bounds(skin...))
	s.Joins = []joinScore{}
	flat := surface.Flat(skin...)
	for _, seam := range surface.Seams(skin...) {
		j := joinScore{At: finites(seam.At, true), Gap: finite(seam.Gap), Angle: finite(seam.Angle), CurvatureJump: finite(seam.CurvatureJump)}
		for _, b := range seam.Between {
			j.Between = append(j.Between, side{b[0], [2]int{b[1], b[2]}})
		}
		// Where a piece wraps smoothly round onto itself, as on a circle, nothing was joined.
		if part.Builder == "tensor" || j.Between[0] != j.Between[1] || seam.Angle > 1e-6 || seam.CurvatureJump > flat {
			s.Joins = append(s.Joins, j)
		}
	}
	return s
}

func (s *partScore) setSurvey(survey surface.Survey, box r3.Box) {
	span := func(r surface.Range) valueRange {
		return valueRange{finite(r.Min.Value), finite(r.Max.Value), finites(r.Min.At, true), finites(r.Max.At, true)}
	}
	s.Gaussian, s.Mean = span(survey.Gaussian), span(survey.Mean)
	s.TightestRadius, s.TightestAt = finite(1/math.Abs(survey.Tightest.Value)), finites(survey.Tightest.At, true)
	s.Bounds, s.Classes = [2][]finite{finites(box.Min, true), finites(box.Max, true)}, map[string]finite{}
	for class, share := range survey.Share {
		s.Classes[surface.Class(class).String()] = finite(share)
	}
}

func scoreMeshes(file *mesh.File, fallback string, crease float64) scores {
	s := scores{Units: "mm", Curves: map[string]curveScore{}, Parts: map[string]partScore{}}
	for _, m := range file.Meshes {
		c := m.Curvature(crease)
		part := partScore{
			partEnergies: partEnergies{Area: finite(c.Area), Bending: finite(c.Bending), Willmore: finite(c.Willmore), TotalGaussian: finite(c.TotalGaussian)},
			Mesh:         &meshFacts{len(m.Triangles), crease, finite(c.CreaseLength), finite(c.BorderLength), finite(c.SharpGaussian)},
		}
		part.setSurvey(c.Survey(), m.Bounds())
		name := uniqueName(m.Name, fallback, s.Parts)
		s.Parts[name], s.partOrder = part, append(s.partOrder, name)
	}
	return s
}

// uniqueName numbers a name that is taken, since files may repeat theirs or give none.
func uniqueName(name, fallback string, taken map[string]partScore) string {
	name = cmp.Or(name, fallback)
	for n, unique := len(taken)+1, name; ; n++ {
		if _, clash := taken[unique]; !clash {
			return unique
		}
		unique = fmt.Sprintf("%s %d", name, n)
	}
}
