package stl

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// Read reads binary or ASCII STL. Corners at the same point become one vertex,
// and each solid of an ASCII file becomes a mesh. The order of the corners
// tells which way a facet faces; its normal is ignored, as slicers ignore it.
func Read(r io.Reader) (*mesh.File, error) {
	source, err := meshfile.Open(r)
	if err != nil {
		return nil, err
	}
	in := &reader{welder: &meshfile.Welder{}}
	if !meshfile.IsWholeBinarySTL(source.Head, source.Size) && meshfile.IsTextSTL(source.Head) {
		err = in.text(meshfile.NewWords(source))
	} else {
		err = in.binary(source)
	}
	if err != nil {
		return nil, err
	}
	return in.Finish()
}

type reader struct {
	meshfile.Builder
	welder *meshfile.Welder
}

// vertex returns the index of the vertex at p.
func (in *reader) vertex(p r3.Vec) (uint32, error) {
	next := uint32(len(in.Vertices))
	if index := in.welder.Index(p, next); index != next {
		return index, nil
	}
	return next, in.Vertex(p)
}

const cutShort = "it is cut short or damaged, so copy or export it again"

func (in *reader) binary(source *meshfile.Source) error {
	const start = headerSize + 4
	if len(source.Head) < start {
		return fmt.Errorf("offset %d: the file ends inside the %d-byte header of binary STL; %s", len(source.Head), start, cutShort)
	}
	count := meshfile.STLCount(source.Head)
	endsAt := func(size int64) error {
		return fmt.Errorf("offset %d: the file ends after %d of the %s that its header counts; %s",
			size, (size-start)/facetSize, fault.Count(int(count), "triangle"), cutShort)
	}
	room := min(count, 1<<16) // a pipe's count is not to be trusted
	if source.Size >= 0 {
		if room = count; start+facetSize*count > source.Size {
			return endsAt(source.Size)
		}
	}
	if count > meshfile.MaxTriangles {
		return fmt.Errorf("offset %d: by its header, %w", headerSize, meshfile.TooMany("triangles", meshfile.MaxTriangles))
	}
	in.welder, in.Vertices = meshfile.NewWelder(int(room/2)), make([]r3.Vec, 0, room/2+2)
	if err := in.Part("", int(room)); err != nil {
		return err
	}
	source.Discard(start)
	// Programs that write to a pipe leave the count at 0.
	for i := int64(0); i < count || count == 0; i++ {
		offset := start + facetSize*i
		data, err := source.Peek(facetSize)
		switch {
		case err == io.EOF && count == 0 && len(data) == 0:
			in.Note("the header counts 0 triangles; read the %d that follow it", i)
			return nil
		case err == io.EOF:
			return endsAt(offset + int64(len(data)))
		case err != nil:
			return err
		}
		if err := in.binaryFacet(data); err != nil {
			return fmt.Errorf("offset %d, triangle %d: %w", offset, i+1, err)
		}
		source.Discard(facetSize)
	}
	extra, err := io.Copy(io.Discard, source)
	if extra > 0 {
		in.Note("passed over %s after the %s that the header counts", fault.Count(int(extra), "byte"), fault.Count(int(count), "triangle"))
	}
	return err
}

func (in *reader) binaryFacet(data []byte) (err error) {
	var corners [3]uint32
	for k := range corners {
		var p [3]float64
		for axis := range p {
			p[axis] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[12+12*k+4*axis:])) + 0)
			if !meshfile.Fits(p[axis]) {
				return meshfile.BadCoordinate(fmt.Sprint(p[axis]))
			}
		}
		if corners[k], err = in.vertex(r3.Vec{X: p[0], Y: p[1], Z: p[2]}); err != nil {
			return err
		}
	}
	return in.Face(corners[:])
}

func (in *reader) text(words *meshfile.Words) error {
	inSolid, facetLine := false, 0
	for word := words.Word(); word != nil; word = words.Word() {
		var err error
		switch {
		case meshfile.Is(word, "facet"):
			err = in.textFacet(words)
			inSolid, facetLine = true, words.Line
		case meshfile.Is(word, "solid"):
			inSolid, in.welder = true, &meshfile.Welder{}
			if err = in.Part(solidName(words), 0); err != nil {
				err = words.Errorf("%w", err)
			}
		case meshfile.Is(word, "endsolid"), meshfile.Is(word, "end"):
			inSolid = false
			solidName(words)
		case meshfile.Is(word, "color"), word[0] == '#', word[0] == ';':
			words.NextLine()
		case words.Line != facetLine: // words may follow "endfacet"
			err = words.Errorf("found %s where \"facet\" or \"endsolid\" belongs; %s", meshfile.Quote(word), cutShort)
		}
		if err != nil {
			return err
		}
	}
	if inSolid {
		if len(in.Vertices) == 0 || !in.Closed() {
			return words.Errorf("the file ends without \"endsolid\"; %s", cutShort)
		}
		in.Note("the file ends without \"endsolid\", but its surface is closed")
	}
	in.Notes = append(in.Notes, words.Notes()...)
	return words.Err()
}

// solidName reads the rest of the line, unless facets follow on that very line.
func solidName(words *meshfile.Words) string {
	line := words.Peek()
	if end := bytes.Index(bytes.ToLower(line), []byte("facet normal")); end >= 0 && bytes.Contains(bytes.ToLower(line), []byte("outer loop")) {
		line = line[:min(end, len(line))]
		name := meshfile.Label(line)
		for range len(bytes.Fields(line)) {
			words.Field()
		}
		return name
	}
	name := meshfile.Label(line)
	words.NextLine()
	return name
}

// textFacet reads up to "endfacet". Only the vertices matter: normals need not
// be numbers, and some programs add words of their own.
func (in *reader) textFacet(words *meshfile.Words) error {
	corners, vertexLine := make([]uint32, 0, 4), 0
	for word := words.Word(); word != nil; word = words.Word() {
		switch {
		case meshfile.Is(word, "vertex"):
			p, err := words.Point(words.Word)
			if err != nil {
				return err
			}
			index, err := in.vertex(p)
			if err == nil && len(corners) == meshfile.MaxCorners {
				err = meshfile.TooMany("corners on a face", meshfile.MaxCorners)
			}
			if err != nil {
				return words.Errorf("%w", err)
			}
			corners, vertexLine = append(corners, index), words.Line
		case meshfile.Is(word, "endfacet"):
			if err := in.Face(corners); err != nil {
				return words.Errorf("%w", err)
			}
			return nil
		case meshfile.Is(word, "facet"), meshfile.Is(word, "endsolid"):
			return words.Errorf("found %s before the last facet's \"endfacet\"; the file is damaged, so export it again", meshfile.Quote(word))
		case words.Line == vertexLine && word[0] >= '+' && word[0] <= '9':
			return words.Errorf("%s follows the 3 coordinates of a vertex; write each number without spaces in it", meshfile.Quote(word))
		}
	}
	return words.Errorf("the file ends inside a facet; %s", cutShort)
}
