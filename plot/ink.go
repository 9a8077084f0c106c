package plot

import "image/color"

// ink returns the colour of line k of n. Up to six are those of Okabe and Ito.
// More run from dark blue to orange, so that their order shows. Both are safe
// for colour-blind readers.
func ink(k, n int) color.NRGBA {
	few := [...]color.NRGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	if n <= len(few) {
		return few[k]
	}
	stops := [...][3]float64{{20, 30, 110}, {0, 114, 178}, {0, 158, 115}, {230, 159, 0}, {213, 94, 0}}
	x := float64(k) / float64(n-1) * float64(len(stops)-1)
	i := min(int(x), len(stops)-2)
	mix := func(c int) uint8 { return uint8(stops[i][c] + (x-float64(i))*(stops[i+1][c]-stops[i][c])) }
	return color.NRGBA{mix(0), mix(1), mix(2), 255}
}

// pale returns c mixed with white.
func pale(c color.NRGBA) color.NRGBA {
	mix := func(x uint8) uint8 { return 255 - (255-x)/5*2 }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}
