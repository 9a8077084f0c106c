package printcheck

import (
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Report is what Check measured and found. Lengths are in mm and angles in
// degrees. A figure that is nil could not be measured, as with an open mesh's volume.
type Report struct {
	// Watertight is whether every edge has just two triangles.
	Watertight       bool `json:"watertight"`
	Triangles        int  `json:"triangles"`
	Shells           int  `json:"shells"`
	Genus            int  `json:"genus"`
	OpenEdges        int  `json:"open_edges"`
	NonManifoldEdges int  `json:"non_manifold_edges"`
	PinchedVertices  int  `json:"pinched_vertices"`
	FlippedFaces     int  `json:"flipped_faces"`
	Degenerate       int  `json:"degenerate_triangles"`
	// SelfIntersections counts, up to 1000, the pairs of triangles of one solid
	// that meet, and Overlaps those of different solids.
	SelfIntersections int `json:"self_intersections"`
	Overlaps          int `json:"overlaps"`
	SealedVoids       int `json:"sealed_voids"`

	Min     Point   `json:"min"`
	Max     Point   `json:"max"`
	Size    Point   `json:"size"`
	FitsBed bool    `json:"fits_bed"`
	Area    float64 `json:"area"`
	// Volume is that of the material, as if flipped faces were turned.
	Volume *float64 `json:"volume"`
	// Capacity is the water that it holds as it stands, in ml.
	Capacity *float64 `json:"capacity_ml"`
	// Mass, in g, and Filament, in m, are for solid infill.
	Mass     *float64 `json:"mass_g"`
	Filament *float64 `json:"filament_m"`

	// OverhangArea is the area that leans out by more than the limit.
	OverhangArea  float64  `json:"overhang_area"`
	WorstOverhang float64  `json:"worst_overhang"`
	ThinnestWall  *float64 `json:"thinnest_wall"`
	BedContact    float64  `json:"bed_contact"`
	// TipAngle is how far it can lean before it falls, and negative if TipsOver.
	TipAngle *float64 `json:"tip_angle"`
	TipsOver bool     `json:"tips_over"`
	// Spiral is set if Options.Spiral is, and the mesh is watertight.
	Spiral *Spiral `json:"spiral,omitempty"`

	// Findings come in falling order of severity.
	Findings []Finding `json:"findings"`
}

// Spiral tells how the layers suit printing in one rising line.
type Spiral struct {
	Layers int `json:"layers"`
	// SplitLayers do not have just one contour.
	SplitLayers int `json:"split_layers"`
	// WidestStep is the most that a contour lies aside from the one below, and
	// GapLayers are those where that is more than the line's width.
	WidestStep float64 `json:"widest_step"`
	GapLayers  int     `json:"gap_layers"`
}

// Point is x, y and z.
type Point [3]float64

func point(p r3.Vec) Point { return Point{p.X, p.Y, p.Z} }

// Severity is how much a finding matters.
type Severity string

// The severities, in falling order.
const (
	Unsound Severity = "error"   // the geometry is not a solid
	Advice  Severity = "warning" // the print may fail
	Note    Severity = "note"    // worth knowing
)

// Finding is one thing that a maker should know.
type Finding struct {
	// Kind is a fixed word for programs, such as "open" or "thin_wall".
	Kind     string   `json:"kind"`
	Severity Severity `json:"severity"`
	// Message says what is wrong and where, and Remedy what to do about it.
	Message string `json:"message"`
	Remedy  string `json:"remedy"`
	At      Point  `json:"at"`
}

// String returns the message and the remedy.
func (f Finding) String() string { return f.Message + "; " + f.Remedy }

// Has reports whether any finding has this severity.
func (r *Report) Has(s Severity) bool {
	return slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Severity == s })
}

func (r *Report) add(severity Severity, kind string, at r3.Vec, remedy, format string, args ...any) {
	r.Findings = append(r.Findings, Finding{kind, severity, fmt.Sprintf(format, args...), remedy, point(at)})
}

// place writes a point for a message, to a hundredth of a mm unless it is tiny.
func place(p r3.Vec) string {
	if vec.Len(p) < 1 {
		return vec.Format(p)
	}
	round := func(x float64) float64 { return math.Round(100*x)/100 + 0 }
	return vec.Format(r3.Vec{X: round(p.X), Y: round(p.Y), Z: round(p.Z)})
}
