package region

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// thread is a path between two nodes.
type thread struct {
	a, b int32
	path bez.Path
}

func (t thread) from(n int32) thread {
	if t.a == n {
		return t
	}
	return thread{t.b, t.a, t.path.Reverse()}
}

// Stitch joins strokes whose ends are within gap of each other, as CAD
// programs save an outline line by line. What is drawn twice counts once.
func Stitch(strokes []bez.Path, gap float64) (closed, open []bez.Path) {
	ends := newNodes(gap)
	var loops, loose []thread
	for _, path := range strokes {
		if path.Closed() {
			n := ends.node(path.Start())
			loops = append(loops, thread{n, n, path})
			continue
		}
		for _, c := range path {
			if t := (thread{ends.node(c[0]), ends.node(c.End()), nil}); t.a != t.b || !c.Straight(2*gap) {
				t.path = bez.Path{c.Between(ends.at[t.a], ends.at[t.b])}
				loose = append(loose, t)
			}
		}
	}
	// Joining brings to light copies that were cut at different places.
	for range 4 {
		loose = join(distinct(loose, gap))
	}
	cycles, rest := findCycles(loose)
	for _, t := range distinct(append(loops, cycles...), gap) {
		closed = append(closed, t.path)
	}
	for _, t := range join(rest) {
		open = append(open, t.path)
	}
	return closed, open
}

// distinct drops the threads that repeat an earlier one: they have the same
// ends, unless closed, and the same length and centre of gravity.
func distinct(threads []thread, gap float64) []thread {
	type key struct{ a, b, centre int32 }
	centres, lengths := newNodes(2*gap), map[key][]float64{}
	return slices.DeleteFunc(threads, func(t thread) bool {
		var moment r3.Vec
		length := 0.0
		points := t.path.Flatten(gap / 2)
		for i := 1; i < len(points); i++ {
			d := vec.Dist(points[i-1], points[i])
			moment, length = vec.AddScaled(moment, d/2, r3.Add(points[i-1], points[i])), length+d
		}
		if length <= gap {
			return true
		}
		k := key{min(t.a, t.b), max(t.a, t.b), centres.node(r3.Scale(1/length, moment))}
		if t.a == t.b {
			// Two closed paths start anywhere, so a corner of their box stands in.
			k.a, k.b = -1, centres.node(vec.Bounds(points...).Min)
		}
		if slices.ContainsFunc(lengths[k], func(l float64) bool { return max(l-length, length-l) < 4*gap }) {
			return true
		}
		lengths[k] = append(lengths[k], length)
		return false
	})
}

// incidence lists the open threads at each node.
func incidence(threads []thread) map[int32][]int {
	at := map[int32][]int{}
	for i, t := range threads {
		if t.a != t.b {
			at[t.a], at[t.b] = append(at[t.a], i), append(at[t.b], i)
		}
	}
	return at
}

// join unites threads wherever just two meet.
func join(threads []thread) []thread {
	at, used := incidence(threads), make([]bool, len(threads))
	var joined []thread
	for first, t := range threads {
		if used[first] {
			continue
		}
		used[first] = true
		for range 2 {
			for t.a != t.b && len(at[t.b]) == 2 {
				k := slices.IndexFunc(at[t.b], func(i int) bool { return !used[i] })
				if k < 0 {
					break
				}
				i := at[t.b][k]
				next := threads[i].from(t.b)
				t.b, t.path, used[i] = next.b, append(t.path, next.path...), true
			}
			t = thread{t.b, t.a, t.path.Reverse()}
		}
		joined = append(joined, t)
	}
	return joined
}

// findCycles walks the threads depth first, and takes out each cycle that it
// closes. Dead ends are the rest.
func findCycles(threads []thread) (cycles, rest []thread) {
	at, used := incidence(threads), make([]bool, len(threads))
	for first, t := range threads {
		if t.a == t.b {
			cycles = append(cycles, t)
			continue
		}
		var walk []thread
		var order []int
		depth := map[int32]int{} // the place in walk of the thread that leaves a node
		for n := t.a; !used[first] || len(walk) > 0; {
			for len(at[n]) > 0 && used[at[n][0]] {
				at[n] = at[n][1:]
			}
			if last := len(walk) - 1; len(at[n]) == 0 {
				rest, n = append(rest, threads[order[last]]), walk[last].a
				walk, order = walk[:last], order[:last]
				delete(depth, n)
				continue
			}
			i := at[n][0]
			depth[n], used[i] = len(walk), true
			walk, order = append(walk, threads[i].from(n)), append(order, i)
			n = walk[len(walk)-1].b
			if k, seen := depth[n]; seen {
				cycle := thread{a: n, b: n}
				for _, part := range walk[k:] {
					cycle.path = append(cycle.path, part.path...)
					delete(depth, part.a)
				}
				cycles, walk, order = append(cycles, cycle), walk[:k], order[:k]
			}
		}
	}
	return cycles, rest
}
