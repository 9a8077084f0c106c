package curve

// Functions are the blending functions of a Form at one degree.
type Functions struct {
	degree int
	cut    float64
	ght    []float64 // the shape parameters, if the basis is GHT
	shares []float64 // otherwise Form.share of legs 0 to degree+1
}

// Functions returns the form's degree+1 blending functions.
func (f Form) Functions(degree int) (Functions, error) {
	if err := f.check(degree); err != nil {
		return Functions{}, err
	}
	f = f.withDefaults(degree)
	fn := Functions{degree: degree, cut: f.cut()}
	if f.Basis == GHT {
		fn.ght = f.Shape
		return fn, nil
	}
	fn.shares = make([]float64, degree+2)
	fn.shares[0] = 1
	for i := 1; i <= degree; i++ {
		fn.shares[i] = f.share(degree, i)
	}
	return fn, nil
}

// Append appends each function's value at the regular parameter u in [0, 1],
// with its derivatives by u up to order (at most 3). It does not allocate if
// dst has room for one value more than it appends.
func (f Functions) Append(dst [][4]float64, u float64, order int) [][4]float64 {
	start := len(dst)
	dst = append(dst, make([][4]float64, f.degree+2)...)
	q, x := dst[start:], u*f.cut
	if f.ght != nil {
		q0, q2 := ghtEnds(x, f.ght, order)
		q[1][0] = 1
		scale := 1.0
		for d := 0; d <= order; d++ {
			q[0][d], q[2][d] = scale*q0[d], scale*q2[d]
			q[1][d] -= q[0][d] + q[2][d]
			scale *= f.cut
		}
		for n := 3; n <= f.degree; n++ {
			raise(q[:n+1], x, f.cut, order)
		}
		return dst[:len(dst)-1]
	}
	// Bernstein polynomial i, of one degree more, weighs Q_i, which shares
	// that weight out between P_{i-1} and P_i.
	q[0], q[1] = [4]float64{1 - x, -f.cut}, [4]float64{x, f.cut}
	for n := 2; n <= f.degree+1; n++ {
		raise(q[:n+1], x, f.cut, order)
	}
	for i := range f.degree + 1 {
		own, next, a, b := &q[i], &q[i+1], f.shares[i], 1-f.shares[i+1]
		own[0], own[1], own[2], own[3] = a*own[0]+b*next[0], a*own[1]+b*next[1], a*own[2]+b*next[2], a*own[3]+b*next[3]
	}
	return dst[:len(dst)-1]
}

// raise applies q_{i,n} = (1-x) q_{i,n-1} + x q_{i-1,n-1} in place, where x
// grows at rate. The last of q is zero on entry.
func raise(q [][4]float64, x, rate float64, order int) {
	y := 1 - x
	var b0, b1, b2, b3 float64 // q_{i-1,n-1}
	for i := range q {
		own := &q[i]
		a0, a1 := own[0], own[1]
		own[0], own[1] = y*a0+x*b0, y*a1+x*b1+rate*(b0-a0)
		if order > 1 {
			a2, a3 := own[2], own[3]
			own[2], own[3] = y*a2+x*b2+2*rate*(b1-a1), y*a3+x*b3+3*rate*(b2-a2)
			b2, b3 = a2, a3
		}
		b0, b1 = a0, a1
	}
}
