package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// figure is a line of a summary.
type figure struct{ name, value string }

func (doc document) figures() []figure {
	box := vec.Bounds()
	var triangles int
	var volume, capacity, area float64
	unsound := false
	for _, p := range doc.pieces {
		bounds := p.Mesh.Bounds()
		box.Add(bounds.Min)
		box.Add(bounds.Max)
		triangles, unsound = triangles+len(p.Mesh.Triangles), unsound || p.unsound
		volume, capacity, area = volume+p.Volume, capacity+p.Capacity, area+p.Area
	}
	size := r3.Sub(box.Max, box.Min)
	all := []figure{{"size", fmt.Sprintf("%.5g x %.5g x %.5g mm", size.X, size.Y, size.Z)}}
	if doc.pieces[0].body == nil {
		all = append(all, figure{"triangles", grouped(triangles)})
	}
	if doc.tolerance > 0 {
		all = append(all, figure{"tolerance", fmt.Sprintf("%g mm", doc.tolerance)})
	}
	switch {
	case unsound:
		all = append(all, figure{"area", fmt.Sprintf("%.6g mm² (an open mesh has no volume)", area)})
	case volume == 0:
		all = append(all, figure{"area", fmt.Sprintf("%.6g mm² (a sheet has no volume)", area)})
	default:
		all = append(all, figure{"volume", fmt.Sprintf("%.5g cm³", volume/1000)})
	}
	if capacity > 0 {
		all = append(all, figure{"capacity", fmt.Sprintf("%.4g ml", capacity/1000)})
	}
	return all
}

func summarize(w io.Writer, path string, doc document) {
	fmt.Fprintf(w, "wrote %s\n", path)
	for _, f := range doc.figures() {
		fmt.Fprintf(w, "  %-10s %s\n", f.name, f.value)
	}
}

// summarizeBriefly takes one line, for a file that is one of many.
func summarizeBriefly(w io.Writer, path string, doc document) {
	var all []string
	for _, f := range doc.figures() {
		if f.name != "tolerance" {
			all = append(all, f.name+" "+f.value)
		}
	}
	fmt.Fprintf(w, "wrote %s: %s\n", path, strings.Join(all, ", "))
}
