package threemf

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/fbsurf/fbsurf/internal/meshfile"
)

// maxToken bounds what package xml holds in memory for one tag or text.
const maxToken = 16 << 20

// scanner reads one XML part. Package xml takes its bytes one at a time and
// never reads past a tag, so the plain tags that make up nearly all of a mesh
// can be taken from under it, ten times as fast.
type scanner struct {
	in      *bufio.Reader
	decoder *xml.Decoder
	line    int
	token   int // bytes of the current token
	depth   int
	last    [2]byte
	text    *strings.Builder // if set, receives the text of the current element
}

// scan calls visit for each element of a part.
func (a *archive) scan(name string, visit func(*scanner, xml.StartElement) error) error {
	part, err := a.open(name)
	if err != nil {
		return err
	}
	defer part.Close()
	s := &scanner{in: meshfile.Text(bufio.NewReaderSize(part, meshfile.BufferSize)), line: 1}
	s.decoder = xml.NewDecoder(s)
	// UTF-16 is decoded by now. Other text that is not UTF-8 is a syntax error.
	s.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := s.run(visit); err != nil {
		return fmt.Errorf("%q, line %d: %w", name, s.line, err)
	}
	return nil
}

func (s *scanner) run(visit func(*scanner, xml.StartElement) error) error {
	for {
		s.token = 0
		token, err := s.decoder.Token()
		if err == io.EOF {
			return nil
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = fmt.Errorf("%q", syntax.Msg) // its own line misses the plain tags
		}
		if err != nil {
			return fmt.Errorf("the XML is damaged (%w); copy or export the file again", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if s.depth++; s.depth > maxNesting {
				return fmt.Errorf("elements nest deeper than the limit of %d", maxNesting)
			}
			if err := visit(s, token); err != nil {
				return err
			}
		case xml.EndElement:
			s.depth, s.text = s.depth-1, nil
		case xml.CharData:
			if s.text != nil && s.text.Len() < maxToken {
				s.text.Write(token)
			}
		}
	}
}

func (s *scanner) ReadByte() (byte, error) {
	if s.token++; s.token > maxToken {
		return 0, fmt.Errorf("a tag or text is longer than the limit of %d MB", maxToken>>20)
	}
	c, err := s.in.ReadByte()
	if c == '\n' {
		s.line++
	}
	s.last = [2]byte{s.last[1], c}
	return c, err
}

// Read makes scanner an io.Reader. Package xml calls only ReadByte.
func (s *scanner) Read(p []byte) (int, error) { return s.in.Read(p) }

// plainTags passes to visit the values of each tag ahead that is spelled
// <tag a="1" b="2" c="3"/>, where opening is `<tag a="`, ` b="` and ` c="`.
func (s *scanner) plainTags(opening *[3]string, visit func(values [3][]byte) error) error {
	if s.last == [2]byte{'/', '>'} {
		return nil // the element just opened is empty
	}
	for {
		ahead, _ := s.in.Peek(256) // package xml meets the error, if any
		rest := bytes.TrimLeft(ahead, " \t\r\n")
		blanks := ahead[:len(ahead)-len(rest)]
		var values [3][]byte
		for i, start := range opening {
			if len(rest) < len(start) || string(rest[:len(start)]) != start {
				return nil
			}
			rest = rest[len(start):]
			n := 0
			for n < len(rest) && (rest[n] >= '+' && rest[n] <= '9' || rest[n]|0x20 == 'e') {
				n++
			}
			if n == len(rest) || rest[n] != '"' {
				return nil
			}
			values[i], rest = rest[:n], rest[n+1:]
		}
		rest, closed := bytes.CutPrefix(bytes.TrimPrefix(rest, []byte(" ")), []byte("/>"))
		if !closed {
			return nil
		}
		s.line += bytes.Count(blanks, []byte{'\n'})
		if err := visit(values); err != nil {
			return err
		}
		s.in.Discard(len(ahead) - len(rest))
	}
}

// attribute returns the value of an attribute with no namespace, or "".
func attribute(e xml.StartElement, name string) string { return attributeIn(e, "", name) }

func attributeIn(e xml.StartElement, space, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == space {
			return a.Value
		}
	}
	return ""
}
