package picture

import (
	"image"
	"image/color"
	"math"
	"slices"
)

// field is how much each pixel belongs to the silhouette. It has a margin of
// one empty pixel all round, and its rows run from the bottom up.
type field struct {
	width, height int
	values        []uint8
	// level is the value at the silhouette's edge. No pixel has just that.
	level float64
}

// sampler returns the colour of a pixel, counted from the top left corner.
func sampler(img image.Image) func(x, y int) color.RGBA64 {
	origin := img.Bounds().Min
	if fast, ok := img.(image.RGBA64Image); ok {
		return func(x, y int) color.RGBA64 { return fast.RGBA64At(origin.X+x, origin.Y+y) }
	}
	return func(x, y int) color.RGBA64 {
		r, g, b, a := img.At(origin.X+x, origin.Y+y).RGBA()
		return color.RGBA64{uint16(r), uint16(g), uint16(b), uint16(a)}
	}
}

// newField reports false for a picture in which nothing stands out.
func newField(img image.Image) (*field, bool) {
	size, at := img.Bounds().Size(), sampler(img)
	if size.X < 1 || size.Y < 1 {
		return nil, false
	}
	f := &field{width: size.X + 2, height: size.Y + 2, values: make([]uint8, (size.X+2)*(size.Y+2))}
	fill := func(value func(c color.RGBA64) uint8) *histogram {
		var h histogram
		for y := range size.Y {
			row := f.values[(size.Y-y)*f.width+1:]
			for x := range size.X {
				row[x] = value(at(x, y))
				h[row[x]]++
			}
		}
		return &h
	}
	h := fill(func(c color.RGBA64) uint8 { return uint8(c.A >> 8) })
	// A few clear pixels are the rounded corners of a screenshot, not a background.
	if clear, _ := h.stats(0, 32); clear < 0.02*float64(size.X*size.Y) {
		ground := background(at, size)
		h = fill(func(c color.RGBA64) uint8 { return difference(c, ground) })
	}
	low, high := f.tones(h)
	if !(high-low >= minContrast) {
		return nil, false
	}
	f.level = math.Floor((low+high)/2) + 0.47
	if f.jagged(h, low, high) {
		f.blur()
	}
	return f, true
}

// minContrast is the least difference of 255 that is more than noise.
const minContrast = 20

// background returns the median colour of the border. A subject that is
// cropped closely can take most of that, so if the corners agree they decide.
func background(at func(x, y int) color.RGBA64, size image.Point) color.RGBA64 {
	var border []color.RGBA64
	for x := 0; x < size.X; x += 1 + size.X/4000 {
		border = append(border, at(x, 0), at(x, size.Y-1))
	}
	for y := 0; y < size.Y; y += 1 + size.Y/4000 {
		border = append(border, at(0, y), at(size.X-1, y))
	}
	median := func(colours []color.RGBA64) color.RGBA64 {
		slices.SortFunc(colours, func(a, b color.RGBA64) int {
			return int(a.R) + int(a.G) + int(a.B) - int(b.R) - int(b.G) - int(b.B)
		})
		return colours[len(colours)/2]
	}
	corners := []color.RGBA64{at(0, 0), at(size.X-1, 0), at(0, size.Y-1), at(size.X-1, size.Y-1)}
	ground, corner := median(border), median(corners)
	if difference(corner, ground) > 3*minContrast && difference(corners[0], corners[3]) < minContrast {
		return corner
	}
	return ground
}

// difference returns how far a colour, laid over the ground, is from it: the
// most in any channel.
func difference(c, ground color.RGBA64) uint8 {
	channel := func(own, under uint16) int {
		d := int(own) - int(uint32(under)*uint32(c.A)/0xffff)
		return max(d, -d)
	}
	return uint8(max(channel(c.R, ground.R), channel(c.G, ground.G), channel(c.B, ground.B)) >> 8)
}

type histogram [256]int

// stats returns the number and the mean of the values from lo up to hi.
func (h *histogram) stats(lo, hi int) (count, mean float64) {
	for v := lo; v < hi; v++ {
		count, mean = count+float64(h[v]), mean+float64(v*h[v])
	}
	return count, mean / count
}

// median returns the median of the values from lo up to hi.
func (h *histogram) median(lo, hi int) float64 {
	count, _ := h.stats(lo, hi)
	for v := lo; v < hi; v++ {
		if count -= 2 * float64(h[v]); count < 0 {
			return float64(v)
		}
	}
	return math.NaN()
}

// split returns the threshold that best parts the values below hi in two
// (Otsu, 1979), or 0 if they are all the same.
func (h *histogram) split(hi int) (at int) {
	best := 0.0
	for v := 1; v < hi; v++ {
		below, meanBelow := h.stats(0, v)
		above, meanAbove := h.stats(v, hi)
		if spread := below * above * (meanAbove - meanBelow) * (meanAbove - meanBelow); spread > best {
			best, at = spread, v
		}
	}
	return at
}

// tones returns the values of the background and of the palest part of the subject.
func (f *field) tones(h *histogram) (low, high float64) {
	at := h.split(len(h))
	low, high = h.median(0, at), h.median(at, len(h))
	// Beside black, Otsu's rule takes yellow for white. A pale tone belongs to
	// the subject if it covers areas, and a gap parts it from the background.
	for at > 0 {
		lower := h.split(at)
		ground, pale := h.median(0, lower), h.median(lower, at)
		if !(pale-ground >= 2*minContrast) {
			break
		}
		subject, _ := h.stats(at, len(h))
		third := int((pale - ground) / 3)
		flat := float64(f.flatPixels(int(pale)-8, int(pale)+8))
		if gap := float64(f.flatPixels(int(ground)+third, int(pale)-third)); flat < 0.02*subject || gap > 0.1*flat {
			break
		}
		at, low, high = lower, ground, pale
	}
	return low, high
}

// flatPixels counts the pixels that have values from lo to hi, as have their four neighbours.
func (f *field) flatPixels(lo, hi int) (count int) {
	in := func(i int) bool { return int(f.values[i]) >= lo && int(f.values[i]) <= hi }
	for i := f.width; i < len(f.values)-f.width; i++ {
		if in(i) && in(i-1) && in(i+1) && in(i-f.width) && in(i+f.width) {
			count++
		}
	}
	return count
}

// jagged reports whether the edges step from tone to tone with no pixels between.
func (f *field) jagged(h *histogram, low, high float64) bool {
	edges := 0.0
	for i := f.width; i < len(f.values); i++ {
		if in := f.inside(i); in != f.inside(i-1) || in != f.inside(i-f.width) {
			edges++
		}
	}
	between, _ := h.stats(int(0.75*low+0.25*high), int(0.25*low+0.75*high))
	return between < 0.05*edges
}

func (f *field) inside(i int) bool { return float64(f.values[i]) > f.level }

// blur smooths stair steps, weighing neighbours 1, 2, 1 along each axis.
func (f *field) blur() {
	for _, step := range []int{1, f.width} {
		old := slices.Clone(f.values)
		for y := 1; y < f.height-1; y++ {
			for i := y*f.width + 1; i < (y+1)*f.width-1; i++ {
				f.values[i] = uint8((int(old[i-step]) + 2*int(old[i]) + int(old[i+step]) + 2) / 4)
			}
		}
	}
}
