package step

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// records is the data section of a file (ISO 10303-21), numbered as it grows.
type records struct {
	text  []byte
	count int
	// grid is a power of ten. Coordinates times it are rounded to whole
	// numbers, which drops the noise of arithmetic.
	grid float64
}

// ref names a record.
type ref int

func (r ref) String() string { return "#" + strconv.Itoa(int(r)) }

// add appends a record.
func (r *records) add(format string, args ...any) ref {
	r.count++
	r.text = append(fmt.Appendf(fmt.Appendf(r.text, "#%d=", r.count), format, args...), ";\n"...)
	return ref(r.count)
}

func (r *records) point(p r3.Vec) ref {
	return r.add("CARTESIAN_POINT('',(%s,%s,%s))", r.length(p.X), r.length(p.Y), r.length(p.Z))
}

func (r *records) points(ps []r3.Vec) (refs []ref) {
	for _, p := range ps {
		refs = append(refs, r.point(p))
	}
	return refs
}

func (r *records) length(x float64) number { return number(math.Round(x*r.grid) / r.grid) }

func (r *records) direction(d r3.Vec) ref {
	round := func(x float64) number { return number(math.Round(x*1e14) / 1e14) }
	return r.add("DIRECTION('',(%s,%s,%s))", round(d.X), round(d.Y), round(d.Z))
}

// number is a real. It always has a point, and its exponent a capital.
type number float64

func (x number) String() string {
	digits, exponent, scaled := strings.Cut(strconv.FormatFloat(float64(x)+0, 'G', -1, 64), "E")
	if !strings.Contains(digits, ".") {
		digits += "."
	}
	if scaled {
		return digits + "E" + exponent
	}
	return digits
}

type logical bool

func (b logical) String() string {
	if b {
		return ".T."
	}
	return ".F."
}

// list writes values in brackets, on short lines.
func list[T any](values []T) string {
	var text strings.Builder
	for i, v := range values {
		if i > 0 {
			text.WriteByte(',')
		}
		if i%16 == 15 {
			text.WriteByte('\n')
		}
		fmt.Fprint(&text, v)
	}
	return "(" + text.String() + ")"
}

// quoted writes text as a string, in which only plain ASCII stands for itself.
func quoted(text string) string {
	var out strings.Builder
	for i, r := range text {
		switch next := strings.TrimLeft(text[i+1:], " "); {
		case r == '\'' && next != "" && (next[0] == ',' || next[0] == ')'):
			out.WriteString(`\X2\0027\X0\`) // Open CASCADE would end the string here
		case r == '\'' || r == '\\':
			out.WriteString(string(r) + string(r))
		case r >= ' ' && r <= '~':
			out.WriteRune(r)
		case r <= 0xFFFF:
			fmt.Fprintf(&out, `\X2\%04X\X0\`, r)
		default:
			fmt.Fprintf(&out, `\X4\%08X\X0\`, r)
		}
	}
	return "'" + out.String() + "'"
}
