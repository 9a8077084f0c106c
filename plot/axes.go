package plot

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
)

// panel is one pair of axes, with what is plotted on them.
type panel struct {
	// at is the panel's share of the figure, above the legend.
	at    vg.Rectangle
	x, y  string
	title string
	equal bool // whether a unit is as long on both axes
	marks []*strokes
	// rules are the values of x that have an upright line.
	rules []float64
	// yRange, if set, overrides the range of the data.
	yRange *span
}

// span is the range of an axis.
type span struct{ lo, hi float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func (s span) join(o span) span     { return span{min(s.lo, o.lo), max(s.hi, o.hi)} }
func (s span) size() float64        { return s.hi - s.lo }
func (s span) holds(x float64) bool { return s.lo <= x && x <= s.hi }

func (s span) resized(size float64) span {
	mid := (s.lo + s.hi) / 2
	return span{mid - size/2, mid + size/2}
}

// drawable gives a size to a span of no data, or of a constant.
func (s span) drawable() span {
	reach := max(math.Abs(s.lo), math.Abs(s.hi))
	switch {
	case !(s.lo <= s.hi):
		return span{0, 1}
	case reach == 0:
		return span{-1, 1}
	case s.size() <= 1e-8*reach:
		return s.resized(reach / 5)
	}
	return s
}

type tick struct {
	value float64
	label string
}

// ticks marks multiples of 1, 2 or 5 times a power of ten.
func (s span) ticks() (ticks []tick) {
	step := math.Pow(10, math.Floor(math.Log10(s.size()/7)))
	for _, factor := range []float64{2, 2.5, 2} {
		if s.size()/step > 7 {
			step *= factor
		}
	}
	for k := math.Ceil(s.lo/step - 1e-9); k <= s.hi/step+1e-9 && len(ticks) < 10; k++ {
		label := strconv.FormatFloat(k*step, 'g', 10, 64)
		if k == 0 {
			label = "0"
		}
		ticks = append(ticks, tick{min(max(k*step, s.lo), s.hi), label})
	}
	return ticks
}

// axes map data onto an area of the page.
type axes struct {
	x, y span
	area vg.Rectangle
}

func (a axes) place(p r2.Vec) vg.Point {
	size := a.area.Size()
	return a.area.Min.Add(vg.Point{X: size.X * vg.Length((p.X-a.x.lo)/a.x.size()), Y: size.Y * vg.Length((p.Y-a.y.lo)/a.y.size())})
}

// clip places the stretches of a line that lie within the range of y. That of x holds all data.
func (a axes) clip(line []r2.Vec) (stretches [][]vg.Point) {
	toward := func(p, q r2.Vec) vg.Point {
		if y := min(max(p.Y, a.y.lo), a.y.hi); y != p.Y {
			p = r2.Vec{X: p.X + (q.X-p.X)*((y-p.Y)/(q.Y-p.Y)), Y: y}
		}
		return a.place(p)
	}
	for i := 1; i < len(line); i++ {
		p, q := line[i-1], line[i]
		if max(p.Y, q.Y) < a.y.lo || min(p.Y, q.Y) > a.y.hi {
			continue
		}
		if i == 1 || !a.y.holds(p.Y) {
			stretches = append(stretches, []vg.Point{toward(p, q)})
		}
		stretches[len(stretches)-1] = append(stretches[len(stretches)-1], toward(q, p))
	}
	return stretches
}

// The sizes of an axis, in points.
const (
	tickLength = 3
	tickText   = textSize - 1
	tickGap    = 2 // between a tick and its label
	titleText  = textSize + 1
)

func widestTick(pg page, s span) (width vg.Length) {
	for _, t := range s.ticks() {
		width = max(width, pg.width(t.label, tickText))
	}
	return width
}

// layOut fits the panel's axes and their labels into a box.
func (p panel) layOut(pg page, box vg.Rectangle) axes {
	x, y := emptySpan(), emptySpan()
	for _, m := range p.marks {
		mx, my := m.spans()
		x, y = x.join(mx), y.join(my)
	}
	if p.yRange != nil {
		y = *p.yRange
	}
	if size := max(x.size(), y.size()); p.equal && size > 0 {
		// A line along one axis takes the other's size from its length.
		x, y = x.resized(max(x.size(), size/1000)), y.resized(max(y.size(), size/1000))
	}
	x, y = x.drawable(), y.drawable()
	if y = y.resized(1.08 * y.size()); p.equal {
		x = x.resized(1.08 * x.size())
	}
	a := axes{x, y, box}
	if a.area.Min.Y += tickLength + tickGap + tickText + pad + textSize; p.title != "" {
		a.area.Max.Y -= titleText + pad
	}
	// The labels' width changes with the range, so equal axes settle in a few rounds.
	for range 4 {
		a.area.Min.X = max(a.area.Min.X, box.Min.X+textSize+pad+widestTick(pg, a.y)+tickGap+tickLength)
		a.area.Max.X = min(a.area.Max.X, box.Max.X+pad-widestTick(pg, a.x)/2)
		a.area.Max = vg.Point{X: max(a.area.Max.X, a.area.Min.X+1), Y: max(a.area.Max.Y, a.area.Min.Y+1)}
		if width, height := float64(a.area.Size().X), float64(a.area.Size().Y); p.equal {
			unit := max(x.size()/width, y.size()/height)
			a.x, a.y = x.resized(unit*width), y.resized(unit*height)
		}
	}
	return a
}

func (p panel) draw(pg page, box vg.Rectangle) {
	a := p.layOut(pg, box)
	lo, hi := a.area.Min, a.area.Max
	upright := func(x vg.Length) []vg.Point { return []vg.Point{{X: x, Y: lo.Y}, {X: x, Y: hi.Y}} }
	var grid, rules [][]vg.Point
	frame := [][]vg.Point{{{X: lo.X, Y: hi.Y}, lo, {X: hi.X, Y: lo.Y}}}

	// Labels that would touch are thinned out evenly.
	xTicks, yTicks := a.x.ticks(), a.y.ticks()
	every := func(ticks []tick, s span, room, need vg.Length) int {
		if len(ticks) < 2 {
			return 1
		}
		return 1 + int(min(float64(need/room)*s.size()/(ticks[1].value-ticks[0].value), 10))
	}
	xEvery, yEvery := every(xTicks, a.x, hi.X-lo.X, widestTick(pg, a.x)+tickGap), every(yTicks, a.y, hi.Y-lo.Y, tickText)
	for k, t := range xTicks {
		x := a.place(r2.Vec{X: t.value}).X
		grid, frame = append(grid, upright(x)), append(frame, []vg.Point{{X: x, Y: lo.Y}, {X: x, Y: lo.Y - tickLength}})
		if k%xEvery == 0 {
			pg.text(t.label, tickText, vg.Point{X: x, Y: lo.Y - tickLength - tickGap - tickText/2}, centred)
		}
	}
	for k, t := range yTicks {
		y := a.place(r2.Vec{Y: t.value}).Y
		grid, frame = append(grid, []vg.Point{{X: lo.X, Y: y}, {X: hi.X, Y: y}}), append(frame, []vg.Point{{X: lo.X, Y: y}, {X: lo.X - tickLength, Y: y}})
		if k%yEvery == 0 {
			pg.text(t.label, tickText, vg.Point{X: lo.X - tickLength - tickGap, Y: y}, flushRight)
		}
	}
	for _, x := range p.rules {
		rules = append(rules, upright(a.place(r2.Vec{X: x}).X))
	}
	middle := lo.Add(hi).Scale(0.5)
	pg.text(p.title, pg.fitted(p.title, titleText, hi.X-lo.X), vg.Point{X: middle.X, Y: box.Max.Y - titleText/2}, centred)
	pg.text(p.x, pg.fitted(p.x, textSize, hi.X-lo.X), vg.Point{X: middle.X, Y: box.Min.Y + textSize/2}, centred)
	pg.upright(p.y, pg.fitted(p.y, textSize, hi.Y-lo.Y+2*pad), vg.Point{X: box.Min.X + textSize/2, Y: middle.Y})
	pg.stroke(pen{color: color.Gray{Y: 228}, width: 0.25}, grid...)
	pg.stroke(pen{color: color.Black, width: 0.5}, frame...)
	pg.stroke(pen{color.Gray{Y: 110}, 0.5, []vg.Length{2, 2}}, rules...)
	for _, m := range p.marks {
		m.draw(pg, a)
	}
}
