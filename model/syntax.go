package model

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"
)

// parseYAML returns the one document of a file.
func parseYAML(s *source) (*yaml.Node, Faults) {
	fail := func(at position, err error) (*yaml.Node, Faults) { return nil, Faults{s.fault(at, err)} }
	// Nearly every value follows one of these, so a flood is refused before it is parsed.
	if n := strings.Count(s.text, ",") + strings.Count(s.text, "\n") + strings.Count(s.text, "["); n > 2*maxValues {
		return fail(position{}, errTooManyValues)
	}
	loader, err := yaml.NewLoader(strings.NewReader(s.text), yaml.WithUniqueKeys(false))
	if err != nil {
		return fail(position{}, err)
	}
	var root *yaml.Node
	for {
		var doc yaml.Node
		err := loader.Load(&doc)
		switch {
		case err == io.EOF && root == nil:
			return fail(position{}, errors.New("the model is empty; start from one that `fbsurf new` writes"))
		case err == io.EOF:
			return root, nil
		case err != nil:
			return fail(explainSyntax(s, err))
		case len(doc.Content) == 0 || isNull(doc.Content[0]):
		case root != nil:
			return fail(positionOf(&doc), errors.New("a second document starts here; remove the ---, or give each model its own file"))
		default:
			root = doc.Content[0]
		}
	}
}

var errTooManyValues = fmt.Errorf("the model has more than the limit of %d values; keep long lists of points or patches in files of their own, and name those with the key file", maxValues)

// explainSyntax words the YAML parser's error, and looks for the slip behind it.
func explainSyntax(s *source, err error) (position, error) {
	e, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		return position{}, fmt.Errorf("this is not valid YAML: %w", err)
	}
	at, opened := position{e.Mark.Line, e.Mark.Column}, position{e.ContextMark.Line, e.ContextMark.Column}
	if strings.Contains(e.Message, "depth") {
		return at, errNesting
	}
	for i, line := range s.lines[:max(0, min(at.line, len(s.lines)))] {
		if text := strings.TrimSpace(line); strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*") {
			return position{i + 1, strings.Index(line, "/") + 1}, errors.New("a model has no comments of this kind; start one with #")
		}
	}
	for _, number := range []int{at.line, opened.line, at.line - 1} {
		line := s.line(number)
		line, _, _ = strings.Cut(line, " #")
		column := func(i int) position { return position{number, utf8.RuneCountInString(line[:i]) + 1} }
		indent := line[:len(line)-len(strings.TrimLeft(line, " \t-"))]
		if i := strings.IndexByte(indent, '\t'); i >= 0 && !strings.Contains(e.ContextMsg, "flow") {
			return column(i), errors.New("this line is indented with a tab, which YAML forbids; indent with spaces")
		}
		if i := strings.IndexAny(line, curlyQuotes); i >= 0 {
			return column(i), errCurlyQuotes
		}
		if word := strings.TrimSpace(line); tightColon(word) && !strings.Contains(word, ": ") {
			return column(strings.IndexByte(line, ':')), errors.New("a space is missing after this colon; add one")
		}
	}
	switch {
	case strings.Contains(e.Message, "escape") || strings.Contains(e.Message, "hexdecimal") || strings.Contains(e.Message, "hexadecimal"):
		return at, errors.New(`a backslash is special between double quotes; write a Windows path with / or in 'single quotes'`)
	case strings.Contains(e.ContextMsg, "flow") && strings.HasPrefix(s.from(at), "- "):
		return at, errors.New("YAML takes a minus and a space for the start of a list; remove the space")
	case strings.Contains(e.ContextMsg, "flow") && opened.line > 0:
		return opened, fmt.Errorf("this bracket is not closed, or a comma is missing inside it (YAML %s at line %d, column %d); pair up the brackets", e.Message, at.line, at.column)
	case strings.Contains(e.ContextMsg, "quoted") && opened.line > 0:
		return opened, errors.New("this quote is never closed; close it")
	}
	if at.line > len(s.lines) || s.line(at.line) == "" && opened.line > 0 {
		at = opened
	}
	return at, fmt.Errorf("this is not valid YAML: %s; check the indentation, colons and brackets here", e.Message)
}

const curlyQuotes = "“”‘’„"

var (
	errCurlyQuotes = errors.New(`these are curly quotes, as word processors type them; use straight ones (") or none`)
	errNesting     = fmt.Errorf("values are nested deeper than the limit of %d; a model needs under 12 levels, so check the brackets", maxNesting)
)

// tightColon reports whether text looks like "wall:2".
func tightColon(text string) bool {
	key, value, found := strings.Cut(text, ":")
	return found && key != "" && value != "" && value[0] != ' ' && !strings.ContainsAny(key, " #\"'[{")
}

func isNull(y *yaml.Node) bool { return y.Kind == yaml.ScalarNode && y.ShortTag() == "!!null" }

func isPlain(y *yaml.Node) bool { return y.Kind == yaml.ScalarNode && y.Style == 0 }

func isFlow(y *yaml.Node) bool { return y.Style&yaml.FlowStyle != 0 }

// resolve returns what an alias stands for.
func resolve(y *yaml.Node) *yaml.Node {
	if y.Kind == yaml.AliasNode {
		return y.Alias
	}
	return y
}

// measure refuses a document that is too large or too deep with its aliases written out.
func measure(y *yaml.Node, depth int, budget *int) (position, error) {
	if *budget--; *budget < 0 {
		return positionOf(y), errTooManyValues
	}
	if depth > maxNesting {
		return positionOf(y), errNesting
	}
	for _, child := range resolve(y).Content {
		if at, err := measure(child, depth+1, budget); err != nil {
			return at, err
		}
	}
	return position{}, nil
}

// rejoinCalls mends max(a, b) between brackets, which YAML cuts at the comma.
func rejoinCalls(y *yaml.Node) []*yaml.Node {
	if !isFlow(y) {
		return y.Content
	}
	var out []*yaml.Node
	for i := 0; i < len(y.Content); i++ {
		item := y.Content[i]
		if depth := openParens(item); depth > 0 && (y.Kind == yaml.SequenceNode || i%2 == 1) {
			pieces := []string{item.Value}
			for depth > 0 && i+1 < len(y.Content) && isPlain(y.Content[i+1]) {
				if y.Kind == yaml.MappingNode && !isNull(y.Content[i+2]) {
					break
				}
				i++
				pieces, depth = append(pieces, y.Content[i].Value), depth+openParens(y.Content[i])
				if y.Kind == yaml.MappingNode {
					i++ // the piece was taken for a key, and has no value
				}
			}
			joined := *item
			joined.Value = strings.Join(pieces, ", ")
			item = &joined
		}
		out = append(out, item)
	}
	return out
}

func openParens(y *yaml.Node) int {
	if !isPlain(y) {
		return 0
	}
	return strings.Count(y.Value, "(") - strings.Count(y.Value, ")")
}

// touching reports whether only a comma lies between two values.
func touching(a, b *yaml.Node) bool {
	return isPlain(a) && a.Line == b.Line && a.Column+utf8.RuneCountInString(a.Value)+1 == b.Column
}

// splitDecimal reports whether two values could be one number with a decimal comma.
func splitDecimal(a, b *yaml.Node) bool {
	const digits = "0123456789"
	before, after := strings.TrimRight(a.Value, digits), strings.TrimLeft(b.Value, digits)
	return touching(a, b) && isPlain(b) && before != a.Value && after != b.Value &&
		!strings.HasSuffix(before, ".") && !strings.HasPrefix(after, ".")
}

// decimalComma returns the first item of a list that may end at a decimal
// comma, or -1, and whether any of the list's commas has a space after it.
func decimalComma(items []*yaml.Node) (first int, spaced bool) {
	first = -1
	for i := len(items) - 2; i >= 0; i-- {
		if splitDecimal(items[i], items[i+1]) {
			first = i
		}
		spaced = spaced || !touching(items[i], items[i+1])
	}
	return first, spaced
}

func errDecimalComma(a, b *yaml.Node) error {
	return fmt.Errorf("%s,%s could be one number with a decimal comma, or two; write %[1]s.%[2]s for one, or put a space after the comma for two", a.Value, b.Value)
}
