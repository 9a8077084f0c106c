package facets

import (
	"fmt"

	"github.com/fbsurf/fbsurf/internal/cdt"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Cap fills flat loops of edges, which run counter-clockwise about normal.
func Cap(vertices []r3.Vec, normal r3.Vec, edges [][2]uint32) ([][3]uint32, error) {
	x, y := vec.Across(normal)
	var ids []uint32
	var points []r2.Vec
	local := map[uint32]int32{}
	loops := make([][2]int32, len(edges))
	for i, e := range edges {
		for k, id := range e {
			if _, ok := local[id]; !ok {
				p := vertices[id]
				local[id], ids, points = int32(len(ids)), append(ids, id), append(points, r2.Vec{X: r3.Dot(p, x), Y: r3.Dot(p, y)})
			}
			loops[i][k] = local[id]
		}
	}
	filled, err := cdt.Fill(points, loops)
	if err != nil {
		at := vertices[ids[0]]
		if p, ok := crossing(points, loops); ok {
			at = vec.AddScaled(vec.Mix(p.X, x, p.Y, y), r3.Dot(at, normal), normal)
		}
		return nil, fmt.Errorf("the outline of a flat cap crosses or touches itself near %s", vec.Format(at))
	}
	triangles := make([][3]uint32, len(filled))
	for i, t := range filled {
		triangles[i] = [3]uint32{ids[t[0]], ids[t[1]], ids[t[2]]}
	}
	return triangles, nil
}

// crossing returns a point where two edges with no end in common meet.
func crossing(points []r2.Vec, edges [][2]int32) (at r3.Vec, found bool) {
	segments := make([]polyline.Segment, len(edges))
	for i, e := range edges {
		a, b := points[e[0]], points[e[1]]
		segments[i] = polyline.Segment{A: r3.Vec{X: a.X, Y: a.Y}, B: r3.Vec{X: b.X, Y: b.Y}}
	}
	polyline.Pairs(segments, func(i, j int) {
		if !found && edges[i][1] != edges[j][0] && edges[i][0] != edges[j][1] {
			share, _ := segments[i].Meet(segments[j])
			at, found = vec.Lerp(segments[i].A, segments[i].B, share), true
		}
	})
	return at, found
}
