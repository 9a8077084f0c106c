package svg

import (
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/region"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// openViewport returns the state inside an svg or symbol element.
func (p *painter) openViewport(e *element, st state) (state, error) {
	size := st.viewport
	if e != p.root {
		l := lengths{e: e, viewport: st.viewport}
		size = l.pair("width", "height", size)
		st.toPage = vec.Translation(l.pair("x", "y", r3.Vec{})).Then(st.toPage)
		if l.e = p.user(); l.e != nil {
			size = l.pair("width", "height", size)
		}
		if l.err != nil {
			return st, l.err
		}
		var window pen
		window.rect(r3.Vec{}, size, r3.Vec{})
		if overflow := p.sheet.keyword(e, "overflow"); overflow != "visible" && overflow != "auto" && len(window.paths) > 0 {
			st.clips = append(slices.Clip(st.clips), []*region.Shape{{Loops: mapAll(window.paths, st.toPage)}})
		}
	}
	m, viewport, err := fitView(e, size)
	st.toPage, st.viewport = m.Then(st.toPage), viewport
	return st, err
}

func (p *painter) transform(e *element, st state) (vec.Affine, error) {
	m, err := parseTransform(p.sheet.property(e, "transform"))
	if err != nil {
		return m, e.errorf("%w", err)
	}
	box := vec.Bounds(r3.Vec{}, st.viewport)
	if p.sheet.keyword(e, "transform-box") == "fill-box" {
		if box, err = p.bounds(e, st); err != nil {
			return m, err
		}
	}
	centre := box.Min
	if origin := p.sheet.keyword(e, "transform-origin"); origin != "" {
		if centre, err = transformOrigin(origin, box); err != nil {
			return m, e.errorf("transform-origin: %w", err)
		}
	}
	return about(centre, m), nil
}

// bounds returns the box round an element, in its own coordinates.
func (p *painter) bounds(e *element, st state) (vec.Box, error) {
	var shapes []*region.Shape
	err := p.content(e, state{toPage: vec.Identity, viewport: st.viewport, collect: &shapes})
	var loops []bez.Path
	for _, s := range shapes {
		loops = append(loops, s.Loops...)
	}
	if len(loops) == 0 {
		return vec.Box{}, err
	}
	return bez.Bounds(loops...), err
}

// clip returns the state with the element's clip path added, if it has one.
func (p *painter) clip(e *element, st state) (state, error) {
	_, id, _ := strings.Cut(p.sheet.property(e, "clip-path"), "#")
	path := p.byID[strings.TrimRight(id, `"') `)]
	if path == nil || path.name != "clipPath" {
		return st, nil
	}
	var shapes []*region.Shape
	inner := state{style: p.sheet.inherit(style{}, path), toPage: vec.Identity, viewport: st.viewport, collect: &shapes}
	if path.attr("clipPathUnits") == "objectBoundingBox" {
		box, err := p.bounds(e, st)
		if err != nil {
			return st, err
		}
		inner.toPage = vec.Scaling(r3.Sub(box.Max, box.Min)).Then(vec.Translation(box.Min))
	}
	leave, err := p.enter(path)
	if err != nil {
		return st, err
	}
	defer leave()
	m, err := p.transform(path, inner)
	if err != nil {
		return st, err
	}
	inner.toPage = inner.toPage.Then(m).Then(st.toPage)
	if st, err = p.clip(path, st); err != nil {
		return st, err
	}
	err = p.content(path, inner)
	st.clips = append(slices.Clip(st.clips), shapes)
	return st, err
}
