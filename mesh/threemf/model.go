package threemf

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"encoding/xml"
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// model is one model part.
type model struct {
	archive *archive
	name    string
	space   string // the namespace of its root element
	title   strings.Builder
	unit    float64 // in mm
	objects map[string]*object
	colors  map[string][]color.NRGBA
	items   []reference

	object     *object // the one being read
	palette    string  // the id of the list of colours being read
	references int
}

type object struct {
	mesh.Mesh
	components []reference
}

// reference is a build item or a component.
type reference struct {
	id, path  string
	transform vec.Affine
	line      int
}

func newModel(a *archive, name string) *model {
	return &model{archive: a, name: name, objects: map[string]*object{}, colors: map[string][]color.NRGBA{}, object: &object{}}
}

var (
	plainVertex   = [3]string{`<vertex x="`, ` y="`, ` z="`}
	plainTriangle = [3]string{`<triangle v1="`, ` v2="`, ` v3="`}
)

func (m *model) element(s *scanner, e xml.StartElement) error {
	if s.depth == 1 {
		return m.root(e)
	}
	if e.Name.Space != m.space && e.Name.Space != materialSpace {
		if note := "passed over a beam lattice"; e.Name.Local == "beamlattice" && !slices.Contains(m.archive.notes, note) {
			m.archive.notes = append(m.archive.notes, note)
		}
		return nil
	}
	values := func(a, b, c string) [3][]byte {
		return [3][]byte{[]byte(attribute(e, a)), []byte(attribute(e, b)), []byte(attribute(e, c))}
	}
	switch e.Name.Local {
	case "metadata":
		if s.depth == 2 && attribute(e, "name") == "Title" {
			s.text = &m.title
		}
	case "basematerials", "colorgroup":
		m.palette = attribute(e, "id")
	case "base", "color":
		m.colors[m.palette] = append(m.colors[m.palette], parseColor(cmp.Or(attribute(e, "displaycolor"), attribute(e, "color"))))
	case "object":
		return m.startObject(e)
	case "vertices":
		return s.plainTags(&plainVertex, m.vertex)
	case "triangles":
		return s.plainTags(&plainTriangle, m.triangle)
	case "vertex":
		return m.vertex(values("x", "y", "z"))
	case "triangle":
		return m.triangle(values("v1", "v2", "v3"))
	case "component", "item":
		transform, err := parseTransform(attribute(e, "transform"))
		ref := reference{strings.TrimSpace(attribute(e, "objectid")), attributeIn(e, productionSpace, "path"), transform, s.line}
		if e.Name.Local == "item" {
			m.items = append(m.items, ref)
		} else {
			m.object.components = append(m.object.components, ref)
		}
		m.references++
		return cmp.Or(err, checkCounts(m.references, 0, 0))
	}
	return nil
}

func (m *model) root(e xml.StartElement) error {
	if e.Name.Local != "model" {
		return fmt.Errorf("the part holds %q, not a model; export the file again", e.Name.Local)
	}
	m.space = e.Name.Space
	unit := cmp.Or(attribute(e, "unit"), "millimeter")
	m.unit = map[string]float64{"micron": 0.001, "millimeter": 1, "centimeter": 10, "inch": 25.4, "foot": 304.8, "meter": 1000}[unit]
	if m.unit == 0 {
		return fmt.Errorf("the unit %q is not micron, millimeter, centimeter, inch, foot or meter", unit)
	}
	for prefix := range strings.FieldsSeq(attribute(e, "requiredextensions")) {
		if space := attributeIn(e, "xmlns", prefix); space != productionSpace && space != materialSpace && space != coreSpace {
			return fmt.Errorf("the file needs the extension %q, which fbsurf does not read; export it as a plain mesh", cmp.Or(space, prefix))
		}
	}
	return nil
}

func (m *model) startObject(e xml.StartElement) error {
	id := strings.TrimSpace(attribute(e, "id"))
	if m.objects[id] != nil {
		return fmt.Errorf("two objects have the id %q; the file is damaged, so export it again", id)
	}
	kind := attribute(e, "type")
	m.object = &object{Mesh: mesh.Mesh{Name: attribute(e, "name"), Sheet: kind == "surface" || kind == "support"}}
	m.objects[id] = m.object
	palette := m.colors[attribute(e, "pid")]
	if i, err := strconv.Atoi(attribute(e, "pindex")); err == nil && i >= 0 && i < len(palette) {
		m.object.Color = palette[i]
	}
	return checkCounts(len(m.objects), 0, 0)
}

func (m *model) vertex(values [3][]byte) error {
	var p [3]float64
	for i, text := range values {
		var err error
		p[i], err = strconv.ParseFloat(string(bytes.TrimSpace(text)), 64)
		if !meshfile.Fits(p[i]) {
			return meshfile.BadCoordinate(meshfile.Quote(text))
		}
		if err != nil {
			return fmt.Errorf("a vertex has %c=%s, which is not a number with a point as its decimal mark; export the file again", "xyz"[i], meshfile.Quote(text))
		}
	}
	m.object.Vertices = append(m.object.Vertices, r3.Vec{X: p[0], Y: p[1], Z: p[2]})
	m.archive.vertices++
	return checkCounts(0, 0, m.archive.vertices)
}

func (m *model) triangle(values [3][]byte) error {
	var t [3]uint32
	for i, text := range values {
		index, err := strconv.Atoi(string(bytes.TrimSpace(text)))
		if n := len(m.object.Vertices); err != nil || index < 0 || index >= n {
			return fmt.Errorf("a triangle names vertex %s, but the vertices are numbered 0 to %d; the file is damaged, so export it again", meshfile.Quote(text), n-1)
		}
		t[i] = uint32(index)
	}
	m.object.Triangles = append(m.object.Triangles, t)
	m.archive.triangles++
	return checkCounts(0, m.archive.triangles, 0)
}

// parseTransform reads twelve numbers: the images of the axes, then of the origin.
func parseTransform(text string) (vec.Affine, error) {
	fields := strings.Fields(text)
	if len(fields) == 0 {
		return vec.Identity, nil
	}
	var x [12]float64
	var err error
	for i := 0; i < len(fields) && i < len(x) && err == nil; i++ {
		x[i], err = strconv.ParseFloat(fields[i], 64)
	}
	if err != nil || len(fields) != len(x) || !vec.Finite(x[:]...) {
		return vec.Identity, errors.New("the transform " + meshfile.Quote([]byte(text)) + " is not 12 finite numbers; export the file again")
	}
	row := func(i int) r3.Vec { return r3.Vec{X: x[3*i], Y: x[3*i+1], Z: x[3*i+2]} }
	return vec.Affine{X: row(0), Y: row(1), Z: row(2), Origin: row(3)}, nil
}

// parseColor reads #RRGGBB or #RRGGBBAA. Anything else is no colour.
func parseColor(text string) color.NRGBA {
	c, err := hex.DecodeString(strings.TrimPrefix(text, "#") + "ff")
	if err != nil || len(c) < 4 {
		return color.NRGBA{}
	}
	return color.NRGBA{R: c[0], G: c[1], B: c[2], A: c[3]}
}
