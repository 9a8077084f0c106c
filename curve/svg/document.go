package svg

import (
	"bufio"
	"compress/gzip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"strings"

	"github.com/fbsurf/fbsurf/internal/textfile"
)

const (
	maxBytes    = 32 << 20
	maxDepth    = 200
	maxElements = 200_000 // counting each copy that use makes
)

var errElements = fmt.Errorf("the drawing has more than %d elements, counting copies, which is the limit; simplify it", maxElements)

// element is a node of the document. Names have no namespace prefix.
type element struct {
	name     string
	attrs    []xml.Attr
	line     int
	parent   *element
	children []*element
	// declared holds its own style properties, once they have been worked out.
	declared []declaration
	styled   bool
}

func (e *element) attr(name string) string {
	for _, a := range e.attrs {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (e *element) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d, in <%.40s>: %w", e.line, e.name, fmt.Errorf(format, args...))
}

type document struct {
	root  *element
	all   []*element
	byID  map[string]*element
	sheet sheet
}

func readText(r io.Reader) (string, error) {
	buffered := bufio.NewReader(r)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		var err error
		if r, err = gzip.NewReader(buffered); err != nil {
			return "", fmt.Errorf("the compressed drawing is damaged: %w", err)
		}
	}
	text, err := textfile.Read(r, maxBytes)
	if errors.Is(err, textfile.ErrTooLarge) {
		err = fmt.Errorf("%w; remove any embedded pictures, or simplify the drawing", err)
	}
	return text, err
}

func parse(r io.Reader) (*document, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	// Counting tags is far quicker than parsing them.
	if strings.Count(text, "<")-strings.Count(text, "</")-strings.Count(text, "<!")-strings.Count(text, "<?") > maxElements {
		return nil, errElements
	}
	// Go reads only XML 1.0, from which 1.1 differs in nothing that draws.
	if head, rest, _ := strings.Cut(text, "?>"); strings.HasPrefix(head, "<?xml") && strings.Contains(head, "1.1") {
		text = strings.Replace(head, "1.1", "1.0", 1) + "?>" + rest
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	// The text has been decoded already, whatever it declares.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	if decoder.Entity, err = entities(text); err != nil {
		return nil, err
	}
	doc := &document{byID: map[string]*element{}}
	var open *element
	var css strings.Builder
	for depth := 0; doc.root == nil || open != nil; {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if err != nil {
			return nil, xmlError(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			if depth++; depth > maxDepth {
				return nil, fmt.Errorf("line %d: elements nest more than %d deep, which is the limit; ungroup them", line, maxDepth)
			}
			open = doc.add(t, line, open)
		case xml.EndElement:
			open, depth = open.parent, depth-1
		case xml.CharData:
			if open != nil && open.name == "style" {
				css.Write(t)
			}
		}
	}
	if doc.root.name != "svg" {
		return nil, fmt.Errorf("this is not an SVG drawing: it starts with <%.40s>, not <svg>; save it as plain SVG", doc.root.name)
	}
	doc.sheet = parseSheet(css.String())
	return doc, nil
}

func (d *document) add(t xml.StartElement, line int, parent *element) *element {
	e := &element{name: t.Name.Local, line: line, parent: parent}
	if space := t.Name.Space; space != "" && space != "svg" && space != "http://www.w3.org/2000/svg" {
		e.name = "foreign:" + e.name
	}
	for _, a := range t.Attr {
		// Editors' own attributes must not pass for standard ones of the same name.
		if a.Name.Space == "" || a.Name.Local == "href" || a.Name.Local == "label" {
			e.attrs = append(e.attrs, a)
		}
	}
	if id := e.attr("id"); id != "" && d.byID[id] == nil {
		d.byID[id] = e
	}
	if d.all = append(d.all, e); parent == nil {
		d.root = e
	} else {
		parent.children = append(parent.children, e)
	}
	return e
}

func xmlError(err error) error {
	var syntax *xml.SyntaxError
	switch {
	case err == io.EOF:
		return errors.New("this is not an SVG drawing: it has no <svg> element; save it as plain SVG")
	case !errors.As(err, &syntax):
		return fmt.Errorf("the drawing is not XML that can be read: %w; save it as plain SVG", err)
	case strings.Contains(syntax.Msg, "entity"):
		return fmt.Errorf("line %d: %.100s; only entities whose text is in the file are read, so write the text out, and & as &amp;", syntax.Line, syntax.Msg)
	}
	return fmt.Errorf("line %d: the drawing is not well-formed XML: %.100s; mend it, or save it again", syntax.Line, syntax.Msg)
}

// entities returns the entities that are declared as plain text, which
// Illustrator uses for namespaces and styles. Those that name a file or
// another entity stay undefined.
func entities(text string) (map[string]string, error) {
	all := maps.Clone(xml.HTMLEntity)
	if !strings.Contains(text, "<!ENTITY") {
		return all, nil
	}
	longest := 0
	for _, m := range regexp.MustCompile(`<!ENTITY\s+([\w.:-]+)\s+(?:"([^"&]*)"|'([^'&]*)')`).FindAllStringSubmatch(text, maxElements) {
		all[m[1]] = m[2] + m[3]
		longest = max(longest, len(all[m[1]]))
	}
	if longest*strings.Count(text, "&") > maxBytes {
		return nil, fmt.Errorf("the drawing's entities could expand past the limit of %d MB; save it as plain SVG", maxBytes>>20)
	}
	return all, nil
}

// find returns the element with an id, or else the layer with that name.
func (d *document) find(id string) (*element, error) {
	if e := d.byID[strings.TrimPrefix(id, "#")]; e != nil {
		return e, nil
	}
	var layers, ids []string
	for _, e := range d.all {
		for _, name := range []string{e.attr("label"), e.attr("data-name")} {
			if name == id {
				return e, nil
			} else if name != "" {
				layers = append(layers, name)
			}
		}
		if own := e.attr("id"); own != "" && (e.name == "g" || e.name == "use" || isShape(e.name)) {
			ids = append(ids, own)
		}
	}
	known := append(layers, ids...)
	if len(known) == 0 {
		return nil, fmt.Errorf("no element or layer is called %q, and none has a name; leave id out", id)
	}
	return nil, fmt.Errorf("no element or layer is called %q; use one such as %.40q", id, known[:min(len(known), 12)])
}
