package obj

import (
	"bytes"
	"io"
	"strconv"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/mesh"
)

// Read reads the faces of an OBJ file, with a mesh for each object. Polygons
// may be concave. Numbers are taken as mm, with z up; normals, textures and
// materials are ignored.
func Read(r io.Reader) (*mesh.File, error) {
	source, err := meshfile.Open(r)
	if err != nil {
		return nil, err
	}
	in := &reader{words: meshfile.NewWords(source)}
	in.words.Continued = true
	for more := true; more; more = in.words.NextLine() {
		if err := in.statement(); err != nil {
			return nil, err
		}
	}
	if err := in.words.Err(); err != nil {
		return nil, err
	}
	if in.highest > len(in.Vertices) {
		in.words.Line = in.highestLine
		return nil, in.outOfRange(in.highest)
	}
	if in.skipped > 0 {
		in.Note("passed over %s that are not faces, the first being %s on line %d", fault.Count(in.skipped, "statement"), in.firstSkipped, in.skippedLine)
	}
	in.Notes = append(in.Notes, in.words.Notes()...)
	return in.Finish()
}

type reader struct {
	meshfile.Builder
	words   *meshfile.Words
	corners []uint32
	// A face may name a vertex that comes later, so the highest is judged at the end.
	highest, highestLine int

	skipped, skippedLine int
	firstSkipped         string
}

func (in *reader) statement() error {
	words := in.words
	word := words.Field()
	var err error
	switch {
	case word == nil, word[0] == '#':
	case meshfile.Is(word, "v"):
		p, bad := words.Point(in.field)
		if bad != nil {
			return bad
		}
		err = in.Vertex(p)
	case meshfile.Is(word, "f"), meshfile.Is(word, "fo"):
		return in.face()
	case meshfile.Is(word, "o"):
		err = in.Part(meshfile.Label(words.Peek()), 0)
	default:
		switch string(word) {
		case "vn", "vt", "vp", "g", "s", "mg", "mtllib", "usemtl", "maplib", "usemap":
			return nil
		}
		// Passing over a vertex would shift the number of every later one.
		if len(word) > 1 && (word[0] == 'v' || word[0] == 'f') && (word[1] < 'A' || word[1] > 'z') {
			return words.Errorf("%s is not a statement of OBJ; put spaces between the keyword and each number", meshfile.Quote(word))
		}
		if in.skipped++; in.skipped == 1 {
			in.firstSkipped, in.skippedLine = meshfile.Quote(word), words.Line
		}
		for words.Field() != nil { // to the end of a continued line
		}
	}
	if err != nil {
		return words.Errorf("%w", err)
	}
	return nil
}

// field returns the next word of the statement, which a comment ends.
func (in *reader) field() []byte {
	word := in.words.Field()
	if i := bytes.IndexByte(word, '#'); i >= 0 {
		before := bytes.Clone(word[:i])
		in.words.SkipLine()
		if word = before; i == 0 {
			return nil
		}
	}
	return word
}

func (in *reader) face() error {
	in.corners = in.corners[:0]
	for word := in.field(); word != nil; word = in.field() {
		digits, _, _ := bytes.Cut(word, []byte{'/'})
		number, err := strconv.Atoi(string(digits))
		if err != nil {
			return in.words.Errorf("%s is not the number of a vertex; a face lists whole numbers, such as f 1 2 3", meshfile.Quote(word))
		}
		index := number - 1
		if number < 0 {
			index = len(in.Vertices) + number
		}
		if index < 0 || index >= meshfile.MaxVertices {
			return in.outOfRange(number)
		}
		if number > in.highest {
			in.highest, in.highestLine = number, in.words.Line
		}
		if len(in.corners) == meshfile.MaxCorners {
			return in.words.Errorf("%w", meshfile.TooMany("corners on a face", meshfile.MaxCorners))
		}
		in.corners = append(in.corners, uint32(index))
	}
	if err := in.Face(in.corners); err != nil {
		return in.words.Errorf("%w", err)
	}
	return nil
}

func (in *reader) outOfRange(number int) error {
	return in.words.Errorf("a face names vertex %d, but the vertices are numbered 1 to %d; the file is damaged, so export it again", number, len(in.Vertices))
}
