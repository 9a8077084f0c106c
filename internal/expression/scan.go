package expression

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Literal is a number as typed, with its unit.
type Literal struct {
	Value float64
	Unit  Unit
	// Suffix is the text after the digits.
	Suffix string
}

// typographic maps what word processors and keyboards make of operators.
var typographic = map[rune]rune{'−': '-', '–': '-', '×': '*', '·': '*', '÷': '/'}

// scanLiteral reads the unsigned number that text starts with, and returns its length, or 0.
func scanLiteral(text string) (Literal, int) {
	digits := func(i int) int {
		for i < len(text) && '0' <= text[i] && text[i] <= '9' {
			i++
		}
		return i
	}
	end := digits(0)
	if strings.HasPrefix(text[end:], ".") {
		end = digits(end + 1)
	}
	if end == 0 || text[:end] == "." {
		return Literal{}, 0
	}
	if end+1 < len(text) && text[end]|0x20 == 'e' {
		first := end + 1
		if text[first] == '+' || text[first] == '-' {
			first++
		}
		if digits(first) > first {
			end = digits(first)
		}
	}
	var l Literal
	l.Value, _ = strconv.ParseFloat(text[:end], 64) // out of range gives infinity, which users of the value refuse
	rest := strings.TrimLeft(text[end:], " ")
	word := scanName(rest)
	if strings.HasPrefix(rest, "°") {
		word = "°"
	}
	if unit, ok := UnitNamed(word); ok {
		l.Unit, l.Suffix = unit, text[end:len(text)-len(rest)+len(word)]
	}
	return l, end + len(l.Suffix)
}

// scanName returns the name that text starts with, if it does.
func scanName(text string) string {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && (i == 0 || !unicode.IsDigit(r) && !unicode.IsMark(r)) {
			return text[:i]
		}
	}
	return text
}

// IsName reports whether an expression could refer to a variable called name.
func IsName(name string) bool { return name != "" && scanName(name) == name && name != "pi" }

// ParseLiteral reads text that is only a number, with any sign and unit.
func ParseLiteral(text string) (Literal, bool) {
	text = strings.TrimSpace(text)
	sign := 1.0
	switch r, size := utf8.DecodeRuneInString(text); {
	case r == '-' || typographic[r] == '-':
		sign, text = -1, text[size:]
	case r == '+':
		text = text[size:]
	}
	l, n := scanLiteral(text)
	l.Value *= sign
	return l, n > 0 && n == len(text)
}

// operand is a number, or a name if name is set.
type operand struct {
	Literal
	name string
}

// scan replaces the i-th number or name in text by "xi", and refuses every
// other character but arithmetic. So the parser sees none of its own keywords
// and number syntax, and a param may be called "len" or "not".
func scan(text string) (plain string, operands []operand, err error) {
	var out strings.Builder
	depth, afterOperand := 0, false
	for text != "" {
		l, size := scanLiteral(text)
		name := scanName(text)
		if size += len(name); size > 0 {
			if afterOperand {
				return "", nil, fmt.Errorf("a comma or an operator is missing before %q; part numbers with commas, write a product with *, and a unit as mm, cm, m, in, deg or rad", text[:size])
			}
			fmt.Fprintf(&out, "x%d", len(operands))
			operands, text, afterOperand = append(operands, operand{l, name}), text[size:], true
			continue
		}
		r, size := utf8.DecodeRuneInString(text)
		if straight, ok := typographic[r]; ok {
			r = straight
		}
		switch {
		case unicode.IsSpace(r):
			r = ' '
		case r == '(':
			depth++
		case r == ')':
			depth--
		case r == '/' && (strings.HasPrefix(text[size:], "/") || strings.HasPrefix(text[size:], "*")):
			return "", nil, errors.New("an operator follows /; start a comment with #")
		case !strings.ContainsRune("+-*/^,", r) || r == ',' && depth == 0:
			return "", nil, stray(r)
		}
		out.WriteRune(r)
		text, afterOperand = text[size:], r == ')' || r == ' ' && afterOperand
	}
	if depth != 0 {
		return "", nil, errors.New("the parentheses do not pair up; add or remove one")
	}
	return out.String(), operands, nil
}

// stray explains a character that is no part of an expression.
func stray(r rune) error {
	switch r {
	case ',':
		return errors.New("it has a comma; write a decimal comma as a point, as in 1.5, and a list in [ ]")
	case ';':
		return errors.New("it has a semicolon; part numbers with commas, and write a decimal comma as a point, as in [1.5, 2]")
	case '“', '”', '‘', '’', '„':
		return errors.New("it has curly quotes; remove them")
	}
	return fmt.Errorf("%q is not allowed; expressions have numbers, params, + - * / ^ and parentheses", r)
}
