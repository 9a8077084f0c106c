package model

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"slices"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/place"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// Part is a skin, with the settings that make a body of it.
type Part struct {
	Name string
	// Key is the part's place in the file.
	Key string
	// Builder is the key that made the skin, such as "revolve".
	Builder string
	// Skin is what the builder made, in the model's units and before placement.
	Skin []surface.Surface
	// Options has lengths in the model's units.
	Options body.Options
	// Color is zero if the file gives none.
	Color color.NRGBA

	guides []guide
	unit   float64
	src    *source
	node   *node
}

func partRule(curve *rule) *rule {
	r := record(slices.Concat(builderFields(curve),
		[]field{{key: "wall", rule: lengthRule, doc: "Hollows the body, or thickens a sheet, to this thickness."}},
		only([]string{"wall"},
			field{key: "open", rule: choice("top", "bottom", "start", "end", "both", "none"), doc: "The rims left open: top by default, or both for a sweep."},
			field{key: "lip", rule: choice("round", "flat"), doc: "round rounds the open rims."},
			field{key: "floor", rule: lengthRule, doc: "The thickness of the closed end; the wall's by default."},
			field{key: "drain", rule: lengthRule, doc: "The diameter of a hole through the closed end."},
			field{key: "side", rule: choice("inside", "outside", "center"), doc: "Where the wall lies: inside the skin by default, or center for a slab."}),
		[]field{{key: "sheet", rule: flagRule, doc: "Keeps the bare skin, with no caps."}},
		placementFields("part"),
		[]field{{key: "color", rule: &rule{kind: textKind, what: `a CSS name such as teal, or digits such as "#c86432"`}, doc: `A CSS name, or "#rrggbb" in quotes.`}},
	)...)
	r.what = "a builder such as revolve: {profile: ...}"
	return r
}

var (
	openings = map[string]body.Open{
		"top": body.OpenTop, "bottom": body.OpenBottom, "start": body.OpenStart,
		"end": body.OpenEnd, "both": body.OpenBoth, "none": body.OpenNone,
	}
	sides = map[string]body.Side{"inside": body.Inside, "outside": body.Outside, "center": body.Center}
)

func (e *evaluator) part(name string, n *node) {
	p := Part{Name: name, Key: n.key, unit: e.design.Unit, src: e.src, node: n}
	if builder := n.form(); builder != nil {
		p.Builder, p.Skin = builder.key, builder.skin(e, n.get(builder.key))
		p.guides = e.guides(n.get(builder.key), p)
	}
	at := e.placement(n)
	p.Options = body.Options{
		Wall:     e.positive(n.get("wall"), "leave it out for a filled body"),
		Floor:    e.positive(n.get("floor"), "use open: both for a body with no floor"),
		Drain:    e.number(n.get("drain"), 0),
		Open:     openings[n.get("open").word("top")],
		Side:     sides[n.get("side").word("")],
		RoundLip: n.get("lip").word("") == "round",
		Sheet:    n.get("sheet").flag(),
		Scale:    at.scale, Rotate: at.rotate, Translate: at.translate,
	}
	if p.Builder == "sweep" && n.get("open") == nil && p.Options.Wall > 0 {
		p.Options.Open = body.OpenBoth
	}
	if p.Options.Drain < 0 {
		e.fail(n.get("drain"), "drain is %g; give the hole's diameter, or 0 for none", p.Options.Drain)
	}
	if p.Options.Sheet && n.get("wall") != nil {
		e.fail(n.get("sheet"), "a sheet has no thickness, and this part has a wall; remove sheet or wall")
	}
	p.Color = e.color(n.get("color"))
	e.design.Parts = append(e.design.Parts, p)
}

// Placed returns the part's skin scaled, turned and moved, in the model's
// units. Its surfaces and pieces are numbered as those of the part's Body.
func (p Part) Placed() []surface.Surface {
	skin := make([]surface.Surface, len(p.Skin))
	for i, sf := range p.Skin {
		skin[i] = place.Surface(sf, p.placement())
	}
	return skin
}

func (p Part) placement() vec.Affine {
	return vec.Placement(p.Options.Scale, p.Options.Rotate, p.Options.Translate)
}

// Filled returns the part without its wall, as spiral printing wants it.
func (p Part) Filled() Part {
	o := p.Options
	p.Options = body.Options{Sheet: o.Sheet, Scale: o.Scale, Rotate: o.Rotate, Translate: o.Translate}
	return p
}

// Bare returns the part as a sheet, which any skin can be.
func (p Part) Bare() Part {
	p = p.Filled()
	p.Options.Sheet = true
	return p
}

// Body closes the part's skin into a body, in mm. The error is of type Faults.
func (p Part) Body() (*body.Body, error) {
	o := p.Options
	o.Wall, o.Floor, o.Drain = o.Wall*p.unit, o.Floor*p.unit, o.Drain*p.unit
	o.Scale, o.Translate = r3.Scale(p.unit, o.Scale), r3.Scale(p.unit, o.Translate)
	b, err := body.New(o, p.Skin...)
	return b, p.Locate(err)
}

// Mesh closes the part and meshes it to a tolerance, both in mm. If the mesh
// fails validation, the error matches mesh.ErrInvalid and the result is
// returned with it.
func (p Part) Mesh(ctx context.Context, tolerance float64) (*tessellate.Result, error) {
	if err := CheckTolerance(tolerance); err != nil {
		return nil, err
	}
	b, err := p.Body()
	if err != nil {
		return nil, err
	}
	result, err := tessellate.Body(ctx, b, tolerance)
	if result != nil {
		result.Mesh.Name, result.Mesh.Color, result.Mesh.Sheet = p.Name, p.Color, b.Sheet()
	}
	return result, p.Locate(err)
}

// Locate turns an error about the part's body or mesh into Faults at the
// part's place in the file. It returns nil and cancellations as they are.
func (p Part) Locate(err error) error {
	if err == nil || p.node == nil || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	var all Faults
	for _, f := range fault.Split(err) {
		n := p.node.nearest(f.Path)
		if n == p.node {
			all = append(all, p.src.fault(n.at, fmt.Errorf("part %s: %w", quote(p.Name), f.Err)))
		} else {
			all = append(all, p.src.fault(n.at, f.Err))
		}
	}
	return all.tidy()
}
