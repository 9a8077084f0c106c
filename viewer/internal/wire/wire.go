// Package wire is the form in which the server hands geometry to the scene.
package wire

import (
	"encoding/binary"
	"errors"
	"math"
)

// Kind is how a layer is drawn.
type Kind uint32

// The kinds of layer. The shader knows them by these values.
const (
	Solid  Kind = iota // triangles round material, which a section shows cut
	Sheet              // triangles seen from both sides
	Bed                // triangles ruled with a grid in mm
	Lines              // pairs of vertices
	Net                // the lines of a control net, which show through the rest
	Points             // its points
)

// Stride is the numbers of a vertex: its position, normal and sRGB colour.
const Stride = 9

// Layer is one thing to draw, in mm.
type Layer struct {
	Kind     Kind
	Vertices []float32
	Indices  []uint32
}

// Append encodes layers: for each its kind and two lengths, then its vertices and indices.
func Append(data []byte, layers []Layer) []byte {
	for _, l := range layers {
		at := len(data)
		data = append(data, make([]byte, 4*(3+len(l.Vertices)+len(l.Indices)))...)
		put := func(word uint32) {
			binary.LittleEndian.PutUint32(data[at:], word)
			at += 4
		}
		put(uint32(l.Kind))
		put(uint32(len(l.Vertices)))
		put(uint32(len(l.Indices)))
		for _, x := range l.Vertices {
			put(math.Float32bits(x))
		}
		for _, i := range l.Indices {
			put(i)
		}
	}
	return data
}

var errShort = errors.New("the geometry is cut short")

// Decode reads what Append wrote.
func Decode(data []byte) ([]Layer, error) {
	next := func() uint32 {
		word := binary.LittleEndian.Uint32(data)
		data = data[4:]
		return word
	}
	var layers []Layer
	for len(data) > 0 {
		if len(data) < 12 {
			return nil, errShort
		}
		kind, numbers, indices := Kind(next()), next(), next()
		if uint64(numbers)+uint64(indices) > uint64(len(data)/4) {
			return nil, errShort
		}
		l := Layer{kind, make([]float32, numbers), make([]uint32, indices)}
		for i := range l.Vertices {
			l.Vertices[i] = math.Float32frombits(next())
		}
		for i := range l.Indices {
			l.Indices[i] = next()
		}
		layers = append(layers, l)
	}
	return layers, nil
}
