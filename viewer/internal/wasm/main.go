//go:build js

// Command wasm is the scene in the browser. It draws into the WebGL2 context
// in the global sceneContext, and hands its functions to the global sceneReady.
package main

import (
	"syscall/js"

	"github.com/fbsurf/fbsurf/viewer/internal/scene"
	"github.com/fbsurf/fbsurf/viewer/internal/wire"
	"github.com/g3n/engine/gls"
	"github.com/g3n/engine/math32"
)

type arguments []js.Value

func (a arguments) float(i int) float32 { return float32(a[i].Float()) }

func numbers(xs ...float32) js.Value {
	array := js.Global().Get("Array").New()
	for _, x := range xs {
		array.Call("push", x)
	}
	return array
}

func main() {
	gs, err := gls.New(js.Global().Get("sceneContext"))
	if err != nil {
		panic(err)
	}
	s := scene.New(gs)
	api := js.Global().Get("Object").New()
	query := func(name string, f func(arguments) js.Value) {
		api.Set(name, js.FuncOf(func(_ js.Value, args []js.Value) any { return f(args) }))
	}
	// An action returns its error's text, or nothing.
	action := func(name string, f func(arguments) error) {
		query(name, func(a arguments) js.Value {
			if err := f(a); err != nil {
				return js.ValueOf(err.Error())
			}
			return js.Undefined()
		})
	}
	move := func(name string, f func(arguments)) {
		action(name, func(a arguments) error { f(a); return nil })
	}

	action("load", func(a arguments) error {
		data := make([]byte, a[0].Length())
		js.CopyBytesToGo(data, a[0])
		layers, err := wire.Decode(data)
		if err == nil {
			s.Load(layers)
		}
		return err
	})
	action("draw", func(a arguments) error { return s.Draw(a[0].Int(), a[1].Int(), a.float(2)) })
	move("style", func(a arguments) { s.Style, s.Orthographic = style(a[0]), a[0].Get("orthographic").Truthy() })
	move("fit", func(arguments) { s.Fit() })
	move("look", func(a arguments) { s.Azimuth, s.Elevation = a.float(0), a.float(1) })
	move("orbit", func(a arguments) { s.Orbit(a.float(0), a.float(1)) })
	move("pan", func(a arguments) { s.Pan(a.float(0), a.float(1)) })
	move("zoom", func(a arguments) { s.Zoom(a.float(0), a.float(1), a.float(2)) })
	query("ray", func(a arguments) js.Value {
		o, d := s.Ray(a.float(0), a.float(1))
		n, offset := s.Plane()
		return numbers(o.X, o.Y, o.Z, d.X, d.Y, d.Z, n.X, n.Y, n.Z, offset)
	})
	query("project", func(a arguments) js.Value {
		if x, y, ahead := s.Project(math32.Vector3{X: a.float(0), Y: a.float(1), Z: a.float(2)}); ahead {
			return numbers(x, y)
		}
		return js.Null()
	})
	js.Global().Call("sceneReady", api)
	select {}
}

func style(o js.Value) scene.Style {
	on := func(name string) bool { return o.Get(name).Truthy() }
	background := o.Get("background")
	channel := func(i int) float32 { return float32(background.Index(i).Float()) / 255 }
	return scene.Style{
		Wireframe: on("wireframe"), Zebra: on("zebra"), Matte: on("matte"), Bed: on("bed"), Net: on("net"),
		Section: o.Get("section").Int(), SectionAt: float32(o.Get("sectionAt").Float()),
		Background: math32.Color{R: channel(0), G: channel(1), B: channel(2)},
	}
}
