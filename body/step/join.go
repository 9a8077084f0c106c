package step

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// joiner turns the regions of a wall's mesh into true faces, its chains into
// edges and their corners into vertices.
type joiner struct {
	*wall
	layout
	mesh  *mesh.Mesh
	kinds []source // of each region
	// follows has for each chain the edge of the shell that it lies on, or -1
	// if it is where two faces cross.
	follows []int
	// speck is how far apart the ends of a chain may be, if it is only noise of the mesh.
	speck float64
	out   shape
}

func (j *joiner) shape() (*shape, error) {
	j.follows = make([]int, len(j.chains))
	err := parallel.For(len(j.chains), func(i int) error {
		j.follows[i] = j.edgeUnder(j.chains[i])
		return j.ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	gone := j.solveVertices()
	misses := make([]float64, len(j.chains))
	err = parallel.For(len(j.chains), func(i int) error {
		if !gone[i] {
			misses[i] = j.solveEdge(i)
		}
		return j.ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	for i, miss := range misses {
		j.out.missed(miss, j.out.vertices[j.out.edges[i].from])
	}
	for i, r := range j.regions {
		var loops [][]brep.Step
		for _, loop := range r.loops {
			if loop = slices.DeleteFunc(slices.Clone(loop), func(st brep.Step) bool { return gone[st.Edge] }); len(loop) > 0 {
				loops = append(loops, loop)
			}
		}
		if loops != nil {
			j.out.addFace(j.face(i, loops))
		}
	}
	j.out.dropSlivers(j.rough / 20)
	return &j.out, nil
}

func (j *joiner) face(region int, loops [][]brep.Step) face {
	f, kind := face{loops: loops}, j.kinds[region]
	var normal r3.Vec
	for _, t := range j.regions[region].triangles {
		a, b, c := corners(j.mesh, t)
		f.cover(j.Bounds.Center(), a, b, c)
		normal = r3.Add(normal, vec.Normal(a, b, c))
	}
	switch kind.face {
	case onCut:
		cut := j.Wall.Cuts[kind.cut]
		f.surface, f.inward = newPlane(cut.Project(j.Bounds.Center()), cut.Normal), r3.Dot(normal, cut.Normal) < 0
	case inDrain:
		d := j.Wall.Drain
		f.surface, f.inward = elementary{name: "CYLINDRICAL", frame: newPlane(d.Origin, d.Inward).frame, radii: []float64{d.Radius}}, true
	default:
		p := j.surfaces[kind.face]()
		f.surface, f.inward = p.geometry, p.opposed != j.Shell.Faces[kind.face].Flip
		j.out.missed(p.spline.Error, f.box.Center())
	}
	return f
}

// reach is how far from a face the points are that get moved onto it.
func (j *joiner) reach() float64 { return 4 * j.rough }

func (j *joiner) surface(region int) support {
	switch kind, d := j.kinds[region], j.Wall.Drain; kind.face {
	case onCut:
		return onPlane(j.Wall.Cuts[kind.cut])
	case inDrain:
		return onCylinder(d.Origin, d.Inward, d.Radius)
	default:
		return j.surfaces[kind.face]().finder.support(j.reach())
	}
}

// supports returns what chain i must lie on.
func (j *joiner) supports(i int) []support {
	if e := j.follows[i]; e >= 0 {
		return []support{j.curves[e]().support(j.reach())}
	}
	return []support{j.surface(j.chains[i].sides[0]), j.surface(j.chains[i].sides[1])}
}

// edgeUnder returns the edge of either face that c runs along, if that edge
// lies on the other face too, or else -1.
func (j *joiner) edgeUnder(c chain) int {
	for side, region := range c.sides {
		face, other := j.kinds[region].face, c.sides[1-side]
		if face < 0 {
			continue
		}
		for _, use := range j.Shell.Faces[face].Uses {
			if use.Edge == brep.Collapsed {
				continue
			}
			refs := j.users[use.Edge]
			shared := len(refs) == 2 && refs[0].Face+refs[1].Face-face == j.kinds[other].face
			curve, surface := j.curves[use.Edge]().support(j.reach()), j.surface(other)
			strays := func(v uint32) bool {
				foot, _ := curve(j.mesh.Vertices[v])
				return vec.Dist(foot, j.mesh.Vertices[v]) > 2*j.rough || !shared && surface.distance(foot) > 10*j.goal.Aim
			}
			if !slices.ContainsFunc(c.vertices, strays) {
				return use.Edge
			}
		}
	}
	return -1
}
