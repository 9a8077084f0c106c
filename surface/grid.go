package surface

// Gridder is a Surface that evaluates a grid of points faster than one by one.
type Gridder interface {
	// Grid sets dst[a*len(t)+b] to Jet(i, j, s[a], t[b], order). Derivatives
	// above order are left unspecified.
	Grid(dst []Jet, i, j int, s, t []float64, order int)
}

// Grid does what Gridder describes for any surface. Dst must hold
// len(s)*len(t) jets.
func Grid(dst []Jet, sf Surface, i, j int, s, t []float64, order int) {
	if g, ok := sf.(Gridder); ok {
		g.Grid(dst, i, j, s, t, order)
		return
	}
	for a, x := range s {
		for b, y := range t {
			dst[a*len(t)+b] = sf.Jet(i, j, x, y, order)
		}
	}
}
