package step

import (
	"image/color"
	"math"
	"strconv"

	"github.com/fbsurf/fbsurf/internal/vec"
)

// product is the records by which an assembly names a part.
type product struct {
	name                               string
	definition, representation, origin ref
}

// space writes the units, and the distance within which points are the same.
func (r *records) space(miss float64) ref {
	mm := r.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")
	units := []ref{mm, r.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"), r.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")}
	// An edge and a face may each miss, in opposite ways.
	accuracy, _ := strconv.ParseFloat(strconv.FormatFloat(max(2.5*miss, 1e-7), 'e', 0, 64), 64)
	uncertainty := r.add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%s),%s,'distance_accuracy_value','')", number(accuracy), mm)
	return r.add("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((%s))GLOBAL_UNIT_ASSIGNED_CONTEXT(%s)REPRESENTATION_CONTEXT('',''))", uncertainty, list(units))
}

// product writes the chain of records that gives some items a name.
func (r *records) product(name, kind string, items []ref, space, application ref) product {
	p := product{name: quoted(name), origin: frame{z: vec.Z, x: vec.X}.write(r)}
	p.representation = r.add("%s(%s,%s,%s)", kind, p.name, list(append([]ref{p.origin}, items...)), space)
	named := r.add("PRODUCT(%s,%[1]s,'',(%s))", p.name, r.add("PRODUCT_CONTEXT('',%s,'mechanical')", application))
	r.add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(%s))", named)
	p.definition = r.add("PRODUCT_DEFINITION('design','',%s,%s)",
		r.add("PRODUCT_DEFINITION_FORMATION('','',%s)", named), r.add("PRODUCT_DEFINITION_CONTEXT('part definition',%s,'design')", application))
	r.add("SHAPE_DEFINITION_REPRESENTATION(%s,%s)", r.add("PRODUCT_DEFINITION_SHAPE('','',%s)", p.definition), p.representation)
	return p
}

func (r *records) part(part Part, s *shape, application ref) product {
	box := part.Body.Boundary().Bounds
	r.grid = math.Pow(10, 13-math.Ceil(math.Log10(box.Reach()+box.Size())))
	space, items, kind := r.space(s.miss), s.items(r, quoted(part.Name)), "ADVANCED_BREP_SHAPE_REPRESENTATION"
	if s.sheet {
		kind = "MANIFOLD_SURFACE_SHAPE_REPRESENTATION"
	}
	if part.Color != (color.NRGBA{}) {
		r.paint(items, part.Color, space)
	}
	return r.product(part.Name, kind, items, space, application)
}

// assembly writes a product that holds the parts where they are.
func (r *records) assembly(name string, parts []product, application ref) {
	whole := r.product(name, "SHAPE_REPRESENTATION", nil, r.space(0), application)
	for i, p := range parts {
		use := r.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE('%d',%s,'',%s,%s,$)", i+1, p.name, whole.definition, p.definition)
		placed := r.add("(REPRESENTATION_RELATIONSHIP('','',%s,%s)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(%s)SHAPE_REPRESENTATION_RELATIONSHIP())",
			p.representation, whole.representation, r.add("ITEM_DEFINED_TRANSFORMATION('','',%s,%s)", p.origin, whole.origin))
		r.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(%s,%s)", placed, r.add("PRODUCT_DEFINITION_SHAPE('','',%s)", use))
	}
}

func (r *records) paint(items []ref, c color.NRGBA, space ref) {
	style := r.add("COLOUR_RGB('',%s,%s,%s)", number(c.R)/255, number(c.G)/255, number(c.B)/255)
	for _, wrapper := range []string{"FILL_AREA_STYLE_COLOUR('',%s)", "FILL_AREA_STYLE('',(%s))", "SURFACE_STYLE_FILL_AREA(%s)",
		"SURFACE_SIDE_STYLE('',(%s))", "SURFACE_STYLE_USAGE(.BOTH.,%s)", "PRESENTATION_STYLE_ASSIGNMENT((%s))"} {
		style = r.add(wrapper, style)
	}
	var styled []ref
	for _, item := range items {
		styled = append(styled, r.add("STYLED_ITEM('color',(%s),%s)", style, item))
	}
	r.add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',%s,%s)", list(styled), space)
}
