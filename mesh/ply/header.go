package ply

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/meshfile"
)

// scalar is a type of number.
type scalar struct {
	size            int
	signed, decimal bool
}

func scalarNamed(name string) (scalar, bool) {
	switch name {
	case "char", "int8":
		return scalar{size: 1, signed: true}, true
	case "uchar", "uint8":
		return scalar{size: 1}, true
	case "short", "int16":
		return scalar{size: 2, signed: true}, true
	case "ushort", "uint16":
		return scalar{size: 2}, true
	case "int", "int32":
		return scalar{size: 4, signed: true}, true
	case "uint", "uint32":
		return scalar{size: 4}, true
	case "int64":
		return scalar{size: 8, signed: true}, true
	case "uint64":
		return scalar{size: 8}, true
	case "float", "float32":
		return scalar{size: 4, decimal: true}, true
	case "double", "float64":
		return scalar{size: 8, decimal: true}, true
	}
	return scalar{}, false
}

func (s scalar) decode(data []byte, bigEndian bool) float64 {
	var padded [8]byte
	copy(padded[:], data)
	spare := 64 - 8*s.size
	bits := binary.LittleEndian.Uint64(padded[:])
	if bigEndian {
		bits = binary.BigEndian.Uint64(padded[:]) >> spare
	}
	switch {
	case s.decimal && s.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	case s.decimal:
		return math.Float64frombits(bits)
	case s.signed:
		return float64(int64(bits<<spare) >> spare)
	}
	return float64(bits)
}

// role is what a property means for the mesh.
type role int

const (
	ignored role = iota
	axisX
	axisY
	axisZ
	polygon
	strips
)

type property struct {
	value  scalar
	length scalar // of a list; zero otherwise
	role   role
}

type element struct {
	name       string
	count      int
	line       int
	properties []property
}

func (e *element) has(r role) bool {
	return slices.ContainsFunc(e.properties, func(p property) bool { return p.role == r })
}

type header struct {
	format   string
	elements []element
	vertices int
}

const maxHeaderLines = 10_000

// readHeader reads up to the word "end_header".
func readHeader(words *meshfile.Words) (*header, error) {
	if !meshfile.Is(words.Word(), "ply") {
		return nil, words.Errorf("a PLY file starts with the word \"ply\"")
	}
	h := &header{}
	for words.NextLine() && words.Line < maxHeaderLines {
		line := words.Peek()
		fields := strings.Fields(strings.ToLower(string(line)))
		if len(fields) == 0 {
			continue
		}
		ok := true
		switch fields[0] {
		case "end_header":
			return h, h.check(words)
		case "format":
			if ok = len(fields) > 1 && slices.Contains([]string{"ascii", "binary_little_endian", "binary_big_endian"}, fields[1]); ok {
				h.format = fields[1]
			}
		case "element":
			if ok = len(fields) == 3; ok {
				count, err := strconv.Atoi(fields[2])
				ok = err == nil && count >= 0
				h.elements = append(h.elements, element{name: fields[1], count: count, line: words.Line})
			}
		case "property":
			ok = len(h.elements) > 0 && h.elements[len(h.elements)-1].add(fields[1:])
		}
		// Any other line is a comment, though some programs leave out that word.
		if !ok {
			return nil, words.Errorf("%s is not a valid %s line of a PLY header; export the file again", meshfile.Quote(line), fields[0])
		}
	}
	return nil, words.Errorf("the header has no \"end_header\"; %s", cutShort)
}

// add reads "TYPE NAME" or "list TYPE TYPE NAME".
func (e *element) add(fields []string) (ok bool) {
	var p property
	list := len(fields) == 4 && fields[0] == "list"
	if list {
		if p.length, ok = scalarNamed(fields[1]); !ok {
			return false
		}
		fields = fields[2:]
	}
	if len(fields) < 2 {
		return false
	}
	p.value, ok = scalarNamed(fields[0])
	indices := list && (fields[1] == "vertex_indices" || fields[1] == "vertex_index")
	switch {
	case e.name == "vertex" && !list:
		p.role = axisX + role(slices.Index([]string{"x", "y", "z"}, fields[1]))
	case e.name == "face" && indices:
		p.role = polygon
	case e.name == "tristrips" && indices:
		p.role = strips
	}
	e.properties = append(e.properties, p)
	return ok
}

func (h *header) check(words *meshfile.Words) error {
	if h.format == "" {
		return words.Errorf("the header has no \"format\" line; export the file again")
	}
	faces := false
	for _, e := range h.elements {
		faces = faces || e.count > 0 && (e.has(polygon) || e.has(strips))
		if e.name != "vertex" {
			continue
		}
		if !e.has(axisX) || !e.has(axisY) || !e.has(axisZ) {
			return words.Errorf("the vertices need the properties x, y and z; export the file again")
		}
		h.vertices += min(e.count, meshfile.MaxVertices+1)
	}
	if !faces {
		return words.Errorf("the file has %d points but no faces; make a mesh of the point cloud first, with a program such as MeshLab", h.vertices)
	}
	return nil
}
