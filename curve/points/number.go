package points

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// maxNumber keeps products of coordinates far from overflow.
const maxNumber = 1e12

// plain returns a cell with typographic minus signs, wide digits,
// Fortran's exponent and
// spaces or apostrophes between thousands spelled as Go reads them.
func plain(cell string) string {
	if strings.Trim(cell, "0123456789.,+-eE") == "" {
		return cell
	}
	var out strings.Builder
	runes := []rune(cell)
	for i, r := range runes {
		switch r {
		case '−', '–':
			r = '-'
		case '０', '１', '２', '３', '４', '５', '６', '７', '８', '９', '．', '－':
			r -= '０' - '0'
		case 'D', 'd':
			r = 'e'
		case ' ', '\u00a0', '\u202f', '\u2009', '\'', '’':
			if i > 0 && isDigit(runes[i-1]) && leadingDigits(string(runes[i+1:min(i+5, len(runes))])) == 3 {
				continue
			}
		}
		out.WriteRune(r)
	}
	return out.String()
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func leadingDigits(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }

// groups reports whether every mark in a number could part thousands.
func groups(cell, mark string) bool {
	parts := strings.Split(strings.TrimLeft(cell, "+-"), mark)
	if first := parts[0]; len(first) == 0 || len(first) > 3 || first[0] == '0' || leadingDigits(first) != len(first) {
		return false
	}
	for _, part := range parts[1:] {
		if leadingDigits(part) != 3 || strings.ContainsAny(part, "eE") {
			return false
		}
	}
	return true
}

// parseNumber reads a cell whose decimal mark is a comma or a point.
func parseNumber(cell string, comma bool) (float64, bool) {
	if len(cell) > 100 {
		return 0, false
	}
	cell = plain(cell)
	decimal, thousands := ".", ","
	if comma {
		decimal, thousands = ",", "."
	}
	if strings.Trim(cell, "0123456789.,+-eE") != "" || strings.Contains(cell, thousands) && !groups(cell, thousands) {
		return 0, false
	}
	x, err := strconv.ParseFloat(strings.Replace(strings.ReplaceAll(cell, thousands, ""), decimal, ".", 1), 64)
	return x, err == nil && math.Abs(x) <= maxNumber && !strings.HasSuffix(cell, ",") && !strings.HasPrefix(cell, ",")
}

func isNumber(cell string) bool {
	_, ok := parseNumber(cell, false)
	if !ok {
		_, ok = parseNumber(cell, true)
	}
	return ok
}

// decimalComma finds the decimal mark of some columns, from the cells that can
// be read in one way only.
func (t *table) decimalComma(columns []column) (bool, error) {
	var doubt error
	for _, r := range t.rows {
		cells := t.cells(r)
		for _, c := range columns {
			if c.index >= len(cells) {
				continue
			}
			cell := cells[c.index]
			_, point := parseNumber(cell, false)
			if _, comma := parseNumber(cell, true); point != comma {
				return comma, nil
			}
			if doubt == nil && point && strings.Contains(cell, ",") {
				doubt = fmt.Errorf("line %d: in %q the comma may be a decimal mark or part thousands; save the numbers with decimal points and no grouping", r.line, cell)
			}
		}
	}
	// Spreadsheets use semicolons where the comma is the decimal mark.
	if doubt != nil && t.separator == ';' {
		return true, nil
	}
	return false, doubt
}
