package model

import (
	"encoding/hex"
	"image/color"
	"strings"

	"github.com/fbsurf/fbsurf/internal/suggest"
	"golang.org/x/image/colornames"
)

// color reads "#rgb", "#rrggbb" or a CSS name. It is zero if left out.
func (e *evaluator) color(n *node) color.NRGBA {
	if n == nil || n.bad {
		return color.NRGBA{}
	}
	text := strings.ToLower(strings.ReplaceAll(n.text, " ", ""))
	if c, ok := colornames.Map[text]; ok {
		return color.NRGBA(c)
	}
	digits := []byte(strings.TrimPrefix(text, "#"))
	if d := digits; len(d) == 3 {
		digits = []byte{d[0], d[0], d[1], d[1], d[2], d[2]}
	}
	if rgb, err := hex.DecodeString(string(digits)); err == nil && len(rgb) == 3 {
		return color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255}
	}
	if strings.ContainsAny(text, curlyQuotes) {
		e.check(n, errCurlyQuotes)
	} else if near, ok := suggest.Nearest(text, colornames.Names); ok {
		e.fail(n, "unknown color %s; did you mean %q?", quote(n.text), near)
	} else {
		e.fail(n, `unknown color %s; give a CSS name such as teal, or digits such as "#c86432"`, quote(n.text))
	}
	return color.NRGBA{}
}
