package meshfile

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/gonum/spatial/r3"
)

const maxWord = 4096

// Words splits text into lines, however they end, and the lines into words.
// A word is valid until the next call.
type Words struct {
	// Line is the number of the current line, from 1.
	Line int
	// Continued is whether a backslash at the end of a line joins the next to it.
	Continued bool

	r      io.Reader
	buf    []byte
	rest   []byte // the part of buf that is yet to be read
	err    error
	comma  int    // the first line with a decimal comma
	ending string // how the first line ended
}

// NewWords starts on the first line of s.
func NewWords(s *Source) *Words {
	return &Words{Line: 1, r: Text(s.Reader), buf: make([]byte, BufferSize)}
}

const (
	letter = iota
	blank
	lineEnd
)

// Blanks include what pads a file (NUL, Ctrl-Z), and the bytes of the no-break
// space that text copied from a web page has.
var class = [256]uint8{' ': blank, '\t': blank, '\f': blank, '\v': blank, 0: blank, 0x1a: blank, 0xC2: blank, 0xA0: blank, '\n': lineEnd, '\r': lineEnd}

// more reports whether text is left, and sees that a whole word of it is at hand.
func (w *Words) more() bool {
	if len(w.rest) <= maxWord && w.err == nil {
		n := copy(w.buf, w.rest)
		for n <= 2*maxWord && w.err == nil {
			var read int
			read, w.err = w.r.Read(w.buf[n:])
			n += read
		}
		w.rest = w.buf[:n]
	}
	return len(w.rest) > 0
}

// Field returns the next word of the current line, or nil at its end.
func (w *Words) Field() []byte {
	for len(w.rest) > maxWord || w.more() {
		text := w.rest
		if class[text[0]] == blank {
			w.rest = text[1:]
			continue
		}
		n := 0
		for n < len(text) && class[text[n]] == letter {
			n++
		}
		if n == 0 {
			return nil
		}
		if n > maxWord {
			w.rest, w.err = nil, fmt.Errorf("a word is longer than the limit of %d characters", maxWord)
			return nil
		}
		if w.rest = text[n:]; w.Continued && text[n-1] == '\\' {
			if n > 1 {
				w.rest = text[n-1:]
				return text[:n-1]
			}
			w.NextLine()
			continue
		}
		return text[:n]
	}
	return nil
}

// SkipLine moves to the end of the current line.
func (w *Words) SkipLine() {
	for (len(w.rest) > maxWord || w.more()) && class[w.rest[0]] != lineEnd {
		w.rest = w.rest[1:]
	}
}

// NextLine moves to the start of the next line, and reports whether there is one.
func (w *Words) NextLine() bool {
	if w.SkipLine(); len(w.rest) == 0 {
		return false
	}
	n := 1
	if len(w.rest) > 1 && w.rest[0] == '\r' && w.rest[1] == '\n' {
		n = 2
	}
	if w.Line == 1 {
		w.ending = string(w.rest[:n])
	}
	if w.rest = w.rest[n:]; !w.more() {
		return false
	}
	w.Line++
	return true
}

// Word returns the next word on any line, or nil at the end of the text.
func (w *Words) Word() []byte {
	for {
		if word := w.Field(); word != nil || !w.NextLine() {
			return word
		}
	}
}

// Peek returns the rest of the current line, or the start of it if it is long.
func (w *Words) Peek() []byte {
	w.more()
	line := w.rest[:min(len(w.rest), maxWord)]
	if end := bytes.IndexAny(line, "\r\n"); end >= 0 {
		return line[:end]
	}
	return line
}

// Binary returns all that follows the current line.
func (w *Words) Binary() io.Reader {
	w.SkipLine()
	// Data may start with the byte of a line feed, so the first line tells how lines end.
	if rest, ok := bytes.CutPrefix(w.rest, []byte(w.ending)); ok {
		w.rest = rest
	} else {
		w.NextLine()
	}
	return io.MultiReader(bytes.NewReader(w.rest), w.r)
}

// Err returns the failure, if any, that ended the text early.
func (w *Words) Err() error {
	if w.err == io.EOF || w.err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", w.Line, w.err)
}

// Errorf formats an error about the current line. A failure to read comes
// first, since it is the cause of whatever seems wrong after it.
func (w *Words) Errorf(format string, args ...any) error {
	return cmp.Or(w.Err(), fmt.Errorf("line %d: %w", w.Line, fmt.Errorf(format, args...)))
}

// Float reads a word as a number, which may have a decimal comma.
func (w *Words) Float(word []byte) (x float64, ok bool) {
	x, err := strconv.ParseFloat(string(word), 64)
	if err == nil || math.IsInf(x, 0) {
		return x, true
	}
	if i := bytes.IndexByte(word, ','); i >= 0 && i+1 < len(word) {
		if x, err = strconv.ParseFloat(strings.Replace(string(word), ",", ".", 1), 64); err == nil {
			w.comma = cmp.Or(w.comma, w.Line)
			return x, true
		}
	}
	return 0, false
}

// Point reads three coordinates from the words that next gives.
func (w *Words) Point(next func() []byte) (r3.Vec, error) {
	var p [3]float64
	for i := range p {
		word := next()
		if word == nil {
			return r3.Vec{}, w.Errorf("a vertex has %d of its 3 coordinates; the file may be cut short, so copy or export it again", i)
		}
		var ok bool
		if p[i], ok = w.Float(word); !ok {
			return r3.Vec{}, w.Errorf("%s is not a number; a vertex is three numbers with spaces between, such as -1.5 0 2e-3", Quote(word))
		}
		if !Fits(p[i]) {
			return r3.Vec{}, w.Errorf("%w", BadCoordinate(Quote(word)))
		}
	}
	return Round(r3.Vec{X: p[0], Y: p[1], Z: p[2]}), nil
}

// Notes tells what was assumed about the numbers.
func (w *Words) Notes() []string {
	if w.comma == 0 {
		return nil
	}
	return []string{fmt.Sprintf("line %d: commas in numbers were read as decimal marks; slicers need points there", w.comma)}
}

// Fits reports whether x is finite as a float32.
func Fits(x float64) bool { return math.Abs(x) <= math.MaxFloat32 }

// BadCoordinate is the error for a coordinate that does not fit.
func BadCoordinate(value string) error {
	return fmt.Errorf("the coordinate %s is not a finite number below 3.4e38; mend the mesh in the program that made it", value)
}

// Is reports whether word is the lower-case keyword, in any case.
func Is(word []byte, keyword string) bool {
	return string(word) == keyword || len(word) == len(keyword) && strings.EqualFold(string(word), keyword)
}

// Quote writes the start of a word from a file for a message.
func Quote(word []byte) string {
	if len(word) > 40 {
		return strconv.Quote(string(word[:40])) + "..."
	}
	return strconv.Quote(string(word))
}

// Label returns a name from a file, in UTF-8 or Windows-1252, as a string.
func Label(text []byte) string {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a meaning
	}
	return strings.TrimSpace(strings.Trim(string(text), "\x00\x1a"))
}
