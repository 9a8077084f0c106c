// Package ply reads and writes the polygon file format, PLY.
package ply

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

const cutShort = "the file is cut short or damaged, so copy or export it again"

// Read reads the faces and triangle strips of a PLY file, in ASCII or in
// either byte order, as one mesh. Other properties are ignored.
func Read(r io.Reader) (*mesh.File, error) {
	source, err := meshfile.Open(r)
	if err != nil {
		return nil, err
	}
	in := &reader{words: meshfile.NewWords(source)}
	if in.header, err = readHeader(in.words); err != nil {
		return nil, err
	}
	if err := in.checkCounts(source.Size); err != nil {
		return nil, err
	}
	if in.format == "ascii" {
		in.words.NextLine()
	} else {
		in.data, in.bigEndian = bufio.NewReaderSize(in.words.Binary(), meshfile.BufferSize), in.format == "binary_big_endian"
		in.offset = headerSize(source.Head)
	}
	for _, e := range in.elements {
		for i := 0; i < e.count && len(e.properties) > 0; i++ {
			if err := in.record(&e); err != nil {
				return nil, in.located(fmt.Errorf("%s %d of %d: %w", meshfile.Name(e.name, ""), i+1, e.count, err))
			}
		}
	}
	if in.more() {
		in.Note("passed over data after the elements that the header counts")
	}
	in.Notes = append(in.Notes, in.words.Notes()...)
	return in.Finish()
}

type reader struct {
	meshfile.Builder
	*header
	words *meshfile.Words
	list  []uint32

	data      *bufio.Reader // nil for ASCII
	bigEndian bool
	offset    int
}

// headerSize returns where the data starts, for messages.
func headerSize(head []byte) int {
	end := max(0, bytes.Index(head, []byte("end_header")))
	return end + bytes.IndexByte(head[end:], '\n') + 1
}

// checkCounts refuses counts past the limits, or too large for the file's size.
func (in *reader) checkCounts(size int64) error {
	for _, e := range in.elements {
		var err error
		switch {
		case size >= 0 && len(e.properties) > 0 && int64(e.count) > size:
			err = fmt.Errorf("the header counts %d of %q, but the file has only %d bytes; %s", e.count, e.name, size, cutShort)
		case e.name == "vertex" && in.vertices > meshfile.MaxVertices:
			err = meshfile.TooMany("vertices", meshfile.MaxVertices)
		case e.has(polygon) && e.count > meshfile.MaxTriangles:
			err = meshfile.TooMany("triangles", meshfile.MaxTriangles)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", e.line, err)
		}
	}
	return nil
}

func (in *reader) located(err error) error {
	if in.data == nil {
		return in.words.Errorf("%w", err)
	}
	return fmt.Errorf("offset %d: %w", in.offset, err)
}

// more reports whether anything but blanks is left.
func (in *reader) more() bool {
	if in.data == nil {
		return in.words.Word() != nil
	}
	rest, _ := in.data.Peek(16)
	return len(bytes.TrimSpace(rest)) > 0
}

func (in *reader) number(s scalar) (float64, error) {
	if in.data == nil {
		word := in.words.Word()
		if word == nil {
			return 0, fmt.Errorf("the data ends; %s", cutShort)
		}
		if x, ok := in.words.Float(word); ok {
			return x, nil
		}
		return 0, fmt.Errorf("%s is not a number; export the file again", meshfile.Quote(word))
	}
	data, err := in.data.Peek(s.size)
	if err == io.EOF {
		return 0, fmt.Errorf("the data ends; %s", cutShort)
	} else if err != nil {
		return 0, err
	}
	x := s.decode(data, in.bigEndian)
	in.data.Discard(s.size)
	in.offset += s.size
	return x, nil
}

func (in *reader) record(e *element) error {
	var point [3]float64
	for _, p := range e.properties {
		if p.length.size > 0 {
			if err := in.readList(p); err != nil {
				return err
			}
			continue
		}
		x, err := in.number(p.value)
		if err != nil {
			return err
		}
		if p.role != ignored {
			if point[p.role-axisX] = x; !meshfile.Fits(x) {
				return meshfile.BadCoordinate(fmt.Sprint(x))
			}
		}
	}
	if e.name != "vertex" {
		return nil
	}
	return in.Vertex(meshfile.Round(r3.Vec{X: point[0], Y: point[1], Z: point[2]}))
}

func (in *reader) readList(p property) error {
	length, err := in.number(p.length)
	if err != nil {
		return err
	}
	if !(length >= 0 && length <= math.MaxInt32) || length != math.Trunc(length) || p.role == polygon && length > meshfile.MaxCorners {
		return fmt.Errorf("a list has the length %v, and a face may have up to %d corners; %s", length, meshfile.MaxCorners, cutShort)
	}
	in.list = in.list[:0]
	run := 0 // corners of the current strip
	for range int(length) {
		x, err := in.number(p.value)
		switch {
		case err != nil:
			return err
		case p.role == ignored:
			continue
		case p.role == strips && x == -1:
			in.list, run = in.list[:0], 0
			continue
		case !(x >= 0 && x < float64(in.vertices)) || x != math.Trunc(x):
			return fmt.Errorf("it names vertex %v, but the vertices are numbered 0 to %d; the file is damaged, so export it again", x, in.vertices-1)
		}
		in.list, run = append(in.list, uint32(x)), run+1
		if p.role == strips && run >= 3 {
			if err := in.stripTriangle(run%2 == 0); err != nil {
				return err
			}
		}
	}
	if p.role == polygon {
		return in.Face(in.list)
	}
	return nil
}

// stripTriangle adds the triangle in the list and keeps its last edge. Every
// second one runs backward, and a repeated corner only turns the strip.
func (in *reader) stripTriangle(backward bool) error {
	t := [3]uint32(in.list)
	in.list = append(in.list[:0], t[1], t[2])
	if t[0] == t[1] || t[1] == t[2] || t[2] == t[0] {
		return nil
	}
	if backward {
		t[0], t[1] = t[1], t[0]
	}
	return in.Face(t[:])
}
