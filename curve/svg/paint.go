package svg

import (
	"errors"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/region"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// painter walks a document as a browser would, and collects what it paints.
type painter struct {
	*document
	art *artwork
	// route is the element that was asked for and its ancestors, from the root down.
	route    []*element
	active   []*element // the elements being drawn, to catch circles
	visits   int
	bytes    int // of attributes read, counting each copy
	segments int
}

// state is what an element takes from those around it.
type state struct {
	style
	toPage   vec.Affine
	viewport r3.Vec
	clips    [][]*region.Shape
	// collect, if set, takes the shapes in place of the artwork: those of a
	// clip path, or those whose bounding box is wanted.
	collect *[]*region.Shape
}

// paint returns what the document paints, or what its element with an id does.
func paint(doc *document, id string) (*artwork, error) {
	p := painter{document: doc, art: &artwork{}}
	if id != "" {
		e, err := doc.find(id)
		if err != nil {
			return nil, fault.Under("id", err)
		}
		for ; e != nil; e = e.parent {
			p.route = slices.Insert(p.route, 0, e)
		}
	}
	size, physical, err := pageSize(doc.root)
	if err != nil {
		return nil, err
	}
	page := r3.Scale(1/pxPerMM, size)
	toPage := vec.Affine{X: r3.Vec{X: 1 / pxPerMM}, Y: r3.Vec{Y: -1 / pxPerMM}, Origin: r3.Vec{Y: page.Y}}
	if err := p.draw(doc.root, state{toPage: toPage, viewport: size}); err != nil {
		return nil, err
	}
	if doc.sheet.work > maxStyleWork {
		return nil, errors.New("the drawing's style sheet has too many rules for its elements; save it with styles as attributes")
	}
	if doc.sheet.skipped != "" {
		p.art.note("the style rule for %.60q was ignored, as only names, classes and ids select; save the drawing with styles as attributes", doc.sheet.skipped)
	}
	if p.art.physical = physical; size.X > 0 && size.Y > 0 {
		p.art.page = vec.Bounds(r3.Vec{}, page)
	} else if size.Y == 0 {
		p.art.standOnZero()
	}
	return p.art, nil
}

// standOnZero raises a drawing whose page has no bottom until its lowest point has y = 0.
func (a *artwork) standOnZero() {
	lift := vec.Translation(r3.Vec{Y: -bez.Bounds(a.paths()...).Min.Y})
	done := map[*region.Shape]bool{}
	var raise func(s *region.Shape)
	raise = func(s *region.Shape) {
		if !done[s] {
			done[s], s.Loops = true, mapAll(s.Loops, lift)
			for _, c := range slices.Concat(s.Clips...) {
				raise(c)
			}
		}
	}
	for _, f := range a.fills {
		raise(f.shape)
	}
	a.strokes = mapAll(a.strokes, lift)
}

func mapAll(paths []bez.Path, m vec.Affine) []bez.Path {
	mapped := make([]bez.Path, len(paths))
	for i, p := range paths {
		mapped[i] = p.Map(m)
	}
	return mapped
}

// enter counts a visit to an element, and returns the function that ends it.
func (p *painter) enter(e *element) (leave func(), err error) {
	for _, a := range e.attrs {
		p.bytes += len(a.Value)
	}
	switch p.visits++; {
	case p.visits > maxElements || p.bytes > 4*maxBytes:
		return nil, errElements
	case slices.Contains(p.active, e) || len(p.active) > 2*maxDepth:
		return nil, e.errorf("this element refers to itself, or copies nest too deeply; unlink the copies")
	}
	p.active = append(p.active, e)
	return func() { p.active = p.active[:len(p.active)-1] }, nil
}

// wanted reports whether e is on the route, and is being reached along it.
func (p *painter) wanted(e *element) bool {
	depth := len(p.active) - 1
	return depth < len(p.route) && p.route[depth] == e
}

func (p *painter) draw(e *element, st state) error {
	leave, err := p.enter(e)
	if err != nil {
		return err
	}
	defer leave()
	st.style = p.sheet.inherit(st.style, e)
	if p.wanted(e) {
		st.visibility = ""
	} else if p.sheet.keyword(e, "display") == "none" || isZero(p.sheet.keyword(e, "opacity")) {
		return nil
	}
	switch e.name {
	case "text", "flowRoot":
		p.art.note("text was skipped; convert it to paths (in Inkscape: Path > Object to Path)")
	case "image":
		p.art.note("a picture in the drawing was skipped; convert it to paths (in Inkscape: Path > Trace Bitmap), or trace it with fbsurf fit")
	case "svg", "g", "a", "switch", "use":
		return p.place(e, st)
	default:
		if isShape(e.name) || p.wanted(e) || e.name == "symbol" && p.user() != nil {
			return p.place(e, st)
		}
	}
	return nil
}

// user returns the use element that called for the one being drawn, if any.
func (p *painter) user() *element {
	if n := len(p.active); n > 1 && p.active[n-2].name == "use" {
		return p.active[n-2]
	}
	return nil
}

// place draws an element under its own transform and clip path.
func (p *painter) place(e *element, st state) error {
	m, err := p.transform(e, st)
	if err != nil {
		return err
	}
	st.toPage = m.Then(st.toPage)
	if e.name == "use" {
		l := lengths{e: e, viewport: st.viewport}
		if st.toPage = vec.Translation(l.pair("x", "y", r3.Vec{})).Then(st.toPage); l.err != nil {
			return l.err
		}
	}
	if mask := p.sheet.keyword(e, "mask"); mask != "" && mask != "none" {
		p.art.note("a mask was ignored, so all that it hides counts; use a clip path, or subtract the shapes")
	}
	if st, err = p.clip(e, st); err != nil {
		return err
	}
	return p.content(e, st)
}

func (p *painter) content(e *element, st state) (err error) {
	children := e.children
	switch {
	case isShape(e.name):
		return p.shape(e, st)
	case e.name == "use":
		id, local := strings.CutPrefix(e.attr("href"), "#")
		if !local || p.byID[id] == nil {
			p.art.note("a <use> of something that is not in the file was skipped; embed what it refers to")
			return nil
		}
		children = []*element{p.byID[id]}
	case e.name == "svg" || e.name == "symbol":
		if st, err = p.openViewport(e, st); err != nil {
			return err
		}
	case e.name == "switch":
		i := slices.IndexFunc(children, func(c *element) bool {
			return c.attr("requiredExtensions") == "" && !slices.Contains([]string{"title", "desc", "metadata", "foreignObject"}, c.name)
		})
		children = children[max(i, 0) : i+1]
	}
	if depth := len(p.active); depth < len(p.route) && p.wanted(e) {
		children = p.route[depth : depth+1]
	}
	for _, child := range children {
		if err := p.draw(child, st); err != nil {
			return err
		}
	}
	return nil
}

// maxReach bounds coordinates in mm, far above any real drawing.
const maxReach = 1e9

func (p *painter) shape(e *element, st state) error {
	if !st.visible() {
		return nil
	}
	paths, err := shapePaths(e, st.viewport)
	if err != nil || len(paths) == 0 {
		return err
	}
	paths = mapAll(paths, st.toPage)
	var areas []bez.Path
	for _, path := range paths {
		if p.segments += len(path); p.segments > maxSegments {
			return errSegments
		}
		for _, c := range path {
			if !vec.AllFinite(c...) || vec.Bounds(c...).Reach() > maxReach {
				return e.errorf("the shape reaches more than %g mm from the page; mend its numbers or transforms", maxReach)
			}
		}
		if len(path) > 1 || len(path[0]) > 2 {
			areas = append(areas, path.Close())
		}
	}
	if strings.Contains(st.fill, "var(") {
		p.art.note("a fill that is a CSS variable was taken for a colour; if it stands for none, write that")
	}
	shape := &region.Shape{Loops: areas, EvenOdd: st.fillRule == "evenodd", Clips: st.clips}
	switch {
	case st.collect != nil:
		shape.EvenOdd = st.clipRule == "evenodd"
		*st.collect = append(*st.collect, shape)
	case st.filled() && len(areas) > 0:
		p.art.fills = append(p.art.fills, fill{shape, st.white(), e.line})
	case st.stroked():
		p.art.strokes = append(p.art.strokes, paths...)
	}
	return nil
}
