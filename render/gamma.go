package render

import (
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"
)

// gamma converts between sRGB and linear light, in which colours mix and shade rightly.
type gamma struct {
	toLinear [256]float64
	toSRGB   [4096]uint8
}

var srgb = sync.OnceValue(func() *gamma {
	var g gamma
	for i := range g.toLinear {
		if g.toLinear[i] = float64(i) / 255 / 12.92; i > 10 {
			g.toLinear[i] = math.Pow((float64(i)/255+0.055)/1.055, 2.4)
		}
	}
	level := 0
	for i := range g.toSRGB {
		for level < 255 && float64(i)/4095 > (g.toLinear[level]+g.toLinear[level+1])/2 {
			level++
		}
		g.toSRGB[i] = uint8(level)
	}
	return &g
})

func linear(c color.NRGBA) r3.Vec {
	g := &srgb().toLinear
	return r3.Vec{X: g[c.R], Y: g[c.G], Z: g[c.B]}
}

func encode(c r3.Vec) color.RGBA {
	g := &srgb().toSRGB
	level := func(x float64) uint8 { return g[min(max(int(x*4095+0.5), 0), 4095)] }
	return color.RGBA{level(c.X), level(c.Y), level(c.Z), 255}
}
