package plot

import (
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// drawable replaces the characters that the font lacks, which would leave no mark.
func (pg page) drawable(text string) string {
	if pg.format == "svg" {
		return text // its reader has other fonts
	}
	return strings.Map(func(r rune) rune {
		if index, _ := pg.letters.GlyphIndex(nil, r); index == 0 {
			return '?'
		}
		return r
	}, text)
}

// outline returns the shapes of a text's letters, from a point of its baseline.
func (pg page) outline(text string, size vg.Length, at vg.Point) (path vg.Path) {
	em := fixed.Int26_6(pg.letters.UnitsPerEm())
	place := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(size / vg.Length(em)))
	}
	for _, r := range text {
		// The font is a sound one of our own choosing, so these do not fail.
		index, _ := pg.letters.GlyphIndex(nil, r)
		segments, _ := pg.letters.LoadGlyph(nil, index, em, nil)
		advance, _ := pg.letters.GlyphAdvance(nil, index, em, font.HintingNone)
		var last vg.Point
		for _, s := range segments {
			to := place(s.Args[0])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(to)
			case sfnt.SegmentOpLineTo:
				path.Line(to)
			default: // TrueType's curves are quadratic, and PDF's cubic
				control := to.Scale(2)
				to = place(s.Args[1])
				path.CubeTo(last.Add(control).Scale(1.0/3), to.Add(control).Scale(1.0/3), to)
			}
			last = to
		}
		at = place(fixed.Point26_6{X: advance})
	}
	return path
}
