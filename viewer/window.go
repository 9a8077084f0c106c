//go:build window

package viewer

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/fbsurf/fbsurf/render"
	"github.com/fbsurf/fbsurf/viewer/internal/scene"
	"github.com/fbsurf/fbsurf/viewer/internal/wire"
	"github.com/g3n/engine/util/logger"
	"github.com/g3n/engine/window"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// macOS lets only the main thread open windows.
func init() { runtime.LockOSThread() }

// Window shows the file at path in a native window, and follows changes to it,
// until the window is closed or ctx is cancelled. Call it once, from the main goroutine.
func Window(ctx context.Context, path string, opts Options) error {
	return runWindow(ctx, path, opts, func(*nativeView) {})
}

// nativeView is the window and what it shows.
type nativeView struct {
	*window.GlfwWindow
	scene *scene.Scene
	title string
	modes chan render.Mode // holds the latest choice
}

// painting is a build in one mode. It has no layers if there is only a fault to tell.
type painting struct {
	layers  []wire.Layer
	mode    render.Mode
	caption string
}

// runWindow calls drawn after each drawing, before it is shown.
func runWindow(ctx context.Context, path string, opts Options, drawn func(*nativeView)) error {
	file, err := openSource(path, opts)
	if err != nil {
		return err
	}
	w, err := openWindow()
	if err != nil {
		return err
	}
	defer w.Destroy()

	ctx, stop := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer stop()
	paintings := make(chan painting)
	workers.Go(func() { file.follow(ctx) })
	workers.Go(func() { w.paint(ctx, file, paintings) })

	for ctx.Err() == nil && !w.ShouldClose() {
		select {
		case p := <-paintings:
			if p.layers != nil {
				w.scene.Load(p.layers)
				w.scene.Zebra, w.scene.Matte = p.mode == render.Zebra, p.mode != render.Solid
			}
			w.title = filepath.Base(path) + " — " + p.caption
			w.SetTitle(w.title)
		default:
		}
		width, height := w.GetFramebufferSize()
		scale, _ := w.GetScale()
		if err := w.scene.Draw(width, height, float32(scale)); err != nil {
			return err
		}
		drawn(w)
		w.SwapBuffers()
		glfw.WaitEvents()
	}
	return nil
}

func openWindow() (w *nativeView, err error) {
	const remedy = "leave out --window to use the browser"
	defer func() {
		if cause := recover(); cause != nil { // as GLFW does with no display
			err = fmt.Errorf("cannot open a window, perhaps for want of a display (%v); %s", cause, remedy)
		}
	}()
	logger.Default.SetLevel(logger.ERROR)
	if err := window.Init(1100, 800, "fbsurf"); err != nil {
		return nil, fmt.Errorf("cannot open a window with OpenGL 3.3 (%w); %s", err, remedy)
	}
	w = &nativeView{GlfwWindow: window.Get().(*window.GlfwWindow), modes: make(chan render.Mode, 1)}
	w.scene = scene.New(w.Gls())
	w.listen()
	return w, nil
}

// paint builds the file whenever it or the mode changes, and wakes the window.
func (w *nativeView) paint(ctx context.Context, file *source, out chan<- painting) {
	defer glfw.PostEmptyEvent()
	var b *build
	for mode := render.Solid; ; {
		v, p := file.current(), painting{mode: mode}
		var err error
		if b == nil || b.version != v {
			b, err = newBuild(ctx, v, v.standing(file.presets(v)), fine, file.opts)
		}
		if b != nil {
			var scale render.Scale
			p.layers, scale, err = b.paint(ctx, mode)
			p.caption, err = "keys: 1-7 colours, W wires, S section, N net, O orthographic, F fit", cmp.Or(err, b.fault)
			if l := scale.Legend(); len(l.Ticks) > 0 {
				p.caption = fmt.Sprintf("%s, from %s to %s", l.Title, l.Ticks[0].Label, l.Ticks[len(l.Ticks)-1].Label)
			}
		}
		if err = cmp.Or(v.fault, err); err != nil {
			p.caption = firstLine(err)
		}
		// On X11 a call to wake the window can be lost, so it is repeated until the painting is taken.
		for taken := false; !taken; {
			glfw.PostEmptyEvent()
			select {
			case out <- p:
				taken = true
			case <-time.After(50 * time.Millisecond):
			case <-ctx.Done():
				return
			}
		}
		select {
		case mode = <-w.modes:
		case <-v.replaced:
		case <-ctx.Done():
			return
		}
	}
}

// listen replaces g3n's input callbacks, whose events are untyped.
func (w *nativeView) listen() {
	var x, y float32 // the pointer, from the middle, in heights
	w.SetCursorPosCallback(func(_ *glfw.Window, px, py float64) {
		width, height := w.GetSize()
		newX, newY := (float32(px)-float32(width)/2)/float32(height), float32(py)/float32(height)-0.5
		w.move(newX-x, newY-y)
		x, y = newX, newY
	})
	w.SetScrollCallback(func(_ *glfw.Window, _, notches float64) { w.scene.Zoom(float32(math.Pow(1.15, notches)), x, y) })
	w.SetCharCallback(func(_ *glfw.Window, key rune) { w.press(key) })
}

func (w *nativeView) move(dx, dy float32) {
	held := func(b glfw.MouseButton) bool { return w.GetMouseButton(b) == glfw.Press }
	switch {
	case held(glfw.MouseButtonLeft) && w.GetKey(glfw.KeyLeftShift) != glfw.Press:
		w.scene.Orbit(dx, dy)
	case held(glfw.MouseButtonLeft) || held(glfw.MouseButtonRight) || held(glfw.MouseButtonMiddle):
		w.scene.Pan(dx, dy)
	}
}

func (w *nativeView) press(key rune) {
	s := w.scene
	switch key | 0x20 {
	case '1', '2', '3', '4', '5', '6', '7':
		select {
		case <-w.modes:
		default:
		}
		w.modes <- render.Mode(key - '1')
	case 'w':
		s.Wireframe = !s.Wireframe
	case 's':
		s.Section = (s.Section + 1) % 4
	case 'n':
		s.Net = !s.Net
	case 'b':
		s.Bed = !s.Bed
	case 'o':
		s.Orthographic = !s.Orthographic
	case 'f':
		s.Fit()
	case 'q':
		w.SetShouldClose(true)
	}
}
