package points

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// table is a file cut into cells.
type table struct {
	separator rune // a space stands for any run of blanks
	header    []string
	// above is the row just above the data, which is the header if anything is.
	above row
	rows  []row
}

type row struct {
	line int
	text string
}

func newTable(text string) (*table, error) {
	var rows []row
	line := 0
	for one := range strings.Lines(text) {
		line++
		if strings.TrimFunc(one, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }) == "" {
			continue
		}
		if rows = append(rows, row{line, strings.TrimSuffix(one, "\n")}); len(rows) > maxRows {
			return nil, fmt.Errorf("the list has more than %d rows, which is the limit; thin it out", maxRows)
		}
	}
	t := &table{separator: findSeparator(rows)}
	first := slices.IndexFunc(rows, t.isData)
	if first < 0 {
		return nil, errors.New("no row holds two or three numbers; write one point a row, as x,y or x,y,z, with no units")
	}
	t.rows = slices.DeleteFunc(rows[first:], row.isComment)
	width := len(t.cells(t.rows[0]))
	if width > maxColumns {
		return nil, fmt.Errorf("line %d has more than %d cells, which is the limit; write one point a row", t.rows[0].line, maxColumns)
	}
	if first > 0 && t.separator == ',' && !rows[first-1].isComment() {
		if names := t.cells(rows[first-1]); len(names) > 1 && len(names) < width && roleOf(names[0]) < counter {
			return nil, fmt.Errorf("line %d has %d cells under %d headers, so its columns are ambiguous; if its numbers have decimal commas, part the cells with semicolons", t.rows[0].line, width, len(names))
		}
	}
	// The header may have a row of units between it and the data.
	for i := first - 1; i >= max(first-2, 0); i-- {
		cells := t.cells(row{text: strings.TrimLeft(rows[i].text, "#%/")})
		if t.separator == ' ' {
			cells = slices.DeleteFunc(cells, func(c string) bool { return strings.ContainsAny(c, "([") && name(c) == "" })
		}
		named := slices.ContainsFunc(cells, func(c string) bool { return roleOf(c) != unknown && c != "" })
		if i == first-1 {
			t.above = rows[i]
		}
		if len(cells) >= width && (len(cells) == width || t.separator != ' ') && (named || t.header == nil) {
			if t.header = cells[:width]; named {
				break
			}
		}
	}
	return t, nil
}

// dropLaterTables ends the data at a title over a repeat of the header, as
// where an airfoil's camber line follows its surface. It returns a note of that.
func (t *table) dropLaterTables() (notes []string) {
	for i := 2; i < len(t.rows) && t.header != nil; i++ {
		if title := t.rows[i-1]; t.rows[i].text == t.above.text && !t.isData(title) {
			t.rows = t.rows[:i-1]
			return []string{fmt.Sprintf("another table starts at line %d, %.40q, and all from there on was left out", title.line, strings.Trim(title.text, " \t,;"))}
		}
	}
	return nil
}

// dropTotals removes the sums that a spreadsheet has under its data, and returns a note of each.
func (t *table) dropTotals() (notes []string) {
	totals := []string{"total", "totals", "sum", "summe", "gesamt", "somme", "average", "mean"}
	for last := len(t.rows) - 1; last > 0; last-- {
		if cells := t.cells(t.rows[last]); len(cells) == 0 || !slices.Contains(totals, name(cells[0])) {
			break
		}
		notes = append(notes, fmt.Sprintf("line %d sums up the others, and was left out", t.rows[last].line))
		t.rows = t.rows[:last]
	}
	return notes
}

func (r row) isComment() bool {
	text := strings.TrimSpace(r.text)
	// A spreadsheet's #N/A or #DIV/0! is a cell that failed, not a comment.
	failed := slices.ContainsFunc([]string{"#N/A", "#DIV/", "#VALUE", "#REF", "#NUM", "#NAME"}, func(s string) bool { return strings.HasPrefix(text, s) })
	return text[0] == '#' && !failed || text[0] == '%' || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "```")
}

// findSeparator returns the separator that makes data of the most rows among
// those sampled. On a tie commas lose, as they may be decimal marks.
func findSeparator(rows []row) rune {
	best, most := ',', 0
	for _, separator := range ";\t| ," {
		t, count := table{separator: separator}, 0
		for i := 0; i < len(rows); i += 1 + len(rows)/500 {
			if t.isData(rows[i]) {
				count++
			}
		}
		if count > most {
			best, most = separator, count
		}
	}
	return best
}

// isData reports whether a row has at least two numbers, and is no sentence.
func (t *table) isData(r row) bool {
	numbers, words := 0, 0
	for _, cell := range t.cells(r) {
		if isNumber(cell) {
			numbers++
		} else if cell != "" {
			words++
		}
	}
	return numbers >= 2 && !r.isComment() && (t.separator != ' ' || words <= 1 && !t.isTitle(r, words))
}

// isTitle reports whether a first line with a word in it is a name such as
// "NACA 64 212", which has only whole numbers.
func (t *table) isTitle(r row, words int) bool {
	cells := t.cells(r)
	return r.line == 1 && words == 1 && !strings.ContainsAny(r.text, ".,") && len(cells[0]) > 2 && !strings.ContainsAny(cells[0], "0123456789")
}

// cells cuts a row. It drops quotes, brackets round the row, a comment after
// it, and empty cells at its end.
func (t *table) cells(r row) []string {
	text := r.text
	if i := strings.Index(text, " #"); i > 0 && !strings.Contains(text, `"`) {
		text = text[:i]
	}
	if inner := strings.TrimRight(strings.TrimSpace(text), ","); len(inner) > 2 && strings.Contains("()[]", inner[:1]+inner[len(inner)-1:]) {
		text = inner[1 : len(inner)-1]
	}
	var cells []string
	start, quoted := 0, false
	add := func(end int) {
		cell := strings.TrimFunc(text[start:end], func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("\"'“”\u200b\ufeff", r) })
		if cell != "" || t.separator != ' ' {
			cells = append(cells, cell)
		}
		start = end + 1
	}
	for i := 0; i < len(text) && len(cells) <= maxColumns; i++ {
		if c := rune(text[i]); c == '"' {
			quoted = !quoted
		} else if !quoted && (c == t.separator || c == '\t' && t.separator == ' ') {
			add(i)
		}
	}
	add(len(text))
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
