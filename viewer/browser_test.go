package viewer

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// tab is a page in headless Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

func openTab(t *testing.T, url string, flags ...chromedp.ExecAllocatorOption) tab {
	path, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("install chromium to run this test")
	}
	flags = append(flags, chromedp.ExecPath(path), chromedp.NoSandbox, chromedp.Flag("enable-unsafe-swiftshader", true),
		chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(time.Minute))
	ctx, stop := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:], flags...)...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	exceptions := chromedp.Events(ctx, runtime.ExceptionThrown)
	var listening sync.WaitGroup
	listening.Go(func() {
		for e, err := range exceptions {
			if err == nil {
				t.Errorf("the page threw: %v", e.ExceptionDetails)
			}
		}
	})
	t.Cleanup(listening.Wait)
	t.Cleanup(closeTab)
	p := tab{t, ctx}
	p.run(chromedp.EmulateViewport(1000, 720), chromedp.Navigate(url))
	return p
}

func (p tab) run(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

// script gives test scripts $, and pixels(test), which counts the share of the canvas that passes a test.
const script = `{
	const $ = (s) => document.querySelector(s);
	const pixels = (test) => {
		const copy = new OffscreenCanvas(160, 160).getContext("2d");
		copy.drawImage($("#canvas"), 0, 0, 160, 160);
		const data = copy.getImageData(0, 0, 160, 160).data;
		let n = 0;
		for (let i = 0; i < data.length; i += 4) n += test(data[i], data[i + 1], data[i + 2]);
		return n / 160 / 160;
	};
	const blue = () => pixels((r, g, b) => b > r + 40), red = () => pixels((r, g, b) => r > b + 40);
	const ready = document.body.dataset.state === "ready";
	%s
}`

func eval[T any](p tab, code string) T {
	p.Helper()
	result, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(script, code)))
	if err != nil {
		p.Fatal(err)
	}
	return result
}

func (p tab) until(condition string) {
	p.Helper()
	for deadline := time.Now().Add(time.Minute); !eval[bool](p, "!!("+condition+")"); time.Sleep(30 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.Fatalf("it never came true that %s; the page says:\n%s", condition, eval[string](p, "document.body.innerText"))
		}
	}
}

// point returns the place a share of the way across an element, at half its height.
func (p tab) point(selector string, across float64) (x, y float64) {
	at := eval[[2]float64](p, fmt.Sprintf(`const e = $(%q); e.scrollIntoView({block: "nearest"}); const r = e.getBoundingClientRect(); [r.x + %g * r.width, r.y + r.height / 2]`, selector, across))
	return at[0], at[1]
}

func (p tab) drag(selector string, across, dx, dy float64) {
	p.Helper()
	x, y := p.point(selector, across)
	held := func(e *input.DispatchMouseEventParams) {
		e.Button, e.Buttons, e.ClickCount = input.MouseButtonLeft, 1, 1
	}
	p.run(chromedp.MouseEvent(chromedp.MouseMoved, x, y), chromedp.MouseEvent(chromedp.MousePressed, x, y, held))
	for step := 1.0; step <= 2 && (dx != 0 || dy != 0); step++ {
		p.run(chromedp.MouseEvent(chromedp.MouseMoved, x+dx*step/2, y+dy*step/2, held))
	}
	p.run(chromedp.MouseEvent(chromedp.MouseReleased, x+dx, y+dy, chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

func (p tab) click(selector string) { p.drag(selector, 0.5, 0, 0) }

func (p tab) choose(selector, value string) {
	eval[bool](p, fmt.Sprintf(`$(%q).value = %q; $(%[1]q).dispatchEvent(new Event("change"))`, selector, value))
}

func (p tab) text(selector string) string {
	return eval[string](p, fmt.Sprintf("$(%q).textContent", selector))
}

func TestInBrowser(t *testing.T) {
	original := strings.Replace(starter(t, "vase"), "name: Vase", `name: <img src=x onerror="alert(1)">`, 1)
	s, path := serve(t, "vase.yaml", original, Options{Tolerance: 0.05})
	p := openTab(t, s.URL())

	p.until(`ready && blue() > 0.08 && blue() < 0.5 && $("#capacity").textContent === "696.4 ml" && $("#bending").textContent === "38.77"`)
	if !strings.HasPrefix(p.text("#name"), "<img") || !strings.Contains(p.text("#findings"), "overhang") {
		t.Errorf("the name is %q, and the findings %q", p.text("#name"), p.text("#findings"))
	}

	x, y := p.point("#canvas", 0.5)
	p.run(chromedp.MouseEvent(chromedp.MouseMoved, x, y+60))
	p.until(`!$("#reading").hidden && $("#reading").textContent.includes("elliptic")`)

	// From above, a vase 107 mm wide and 160 high covers less.
	side := eval[float64](p, "blue()")
	p.drag("#canvas", 0.5, 0, 200)
	p.until(fmt.Sprintf("blue() < %g", 0.9*side))
	p.click(`[data-view="30,22"]`)
	p.until(fmt.Sprintf("Math.abs(blue() - %g) < 0.001", side))

	p.click("#section")
	p.until("red() > 0.002 && red() < 0.03")
	p.click("#section")
	p.until("red() === 0")

	// The belly is a dome, in red, and the neck a saddle, in blue.
	p.choose("#mode", "gaussian")
	p.until(`ready && red() > 0.02 && blue() > 0.005 && $("#legend").textContent.includes("Gaussian")`)
	p.choose("#mode", "solid")

	volume := p.text("#volume")
	changed := fmt.Sprintf(`ready && $("#volume").textContent !== %q`, volume)
	p.drag(`[data-key="params/height/value"] [type=range]`, 0.3, 40, 0)
	p.until(changed)
	p.click("#undo")
	p.until(strings.Replace(changed, "!==", "===", 1))

	p.drag(`.handle[data-index="1"]`, 0.5, 20, 0)
	p.until(changed)
	p.click("#save")
	p.until(`ready && $("#save").disabled`)
	saved := read(t, path)
	var moved float64
	before, after, _ := strings.Cut(original, "62, 25")
	fmt.Sscanf(strings.TrimPrefix(saved, before), "%g", &moved)
	if want := fmt.Sprintf("%s%g, 25%s", before, moved, after); saved != want || math.Abs(moved-75) > 10 {
		t.Errorf("a point dragged to the right was saved as\n%s", saved)
	}
	p.click("#undo")
	p.until(strings.Replace(changed, "!==", "===", 1))
	p.click("#reset")

	// An editor saves a fault by rename, and then mends it. The camera stays.
	must(chromedp.Call(p.ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: chromedp.MouseWheel, X: x, Y: y, DeltaX: 1, DeltaY: 300}))
	p.until(fmt.Sprintf("ready && blue() < %g", 0.7*side))
	replace(t, path, strings.Replace(saved, "wall: 2", "wal: 2", 1))
	p.until(`ready && !$("#fault").hidden && /vase.yaml:\d+:5: unknown key "wal"/.test($("#fault").textContent) && blue() > 0.02`)
	replace(t, path, original)
	p.until(fmt.Sprintf(`ready && $("#fault").hidden && $("#volume").textContent === %q && blue() < %g`, volume, 0.7*side))

	// Two fingers that spread zoom in.
	fingers := func(gap float64) []*input.TouchPoint {
		return []*input.TouchPoint{{X: x - gap, Y: y, ID: new(1.0)}, {X: x + gap, Y: y, ID: new(2.0)}}
	}
	for _, touch := range []input.DispatchTouchEventParams{
		{Type: "touchStart", TouchPoints: fingers(40)}, {Type: "touchMove", TouchPoints: fingers(100)}, {Type: "touchEnd", TouchPoints: []*input.TouchPoint{}},
	} {
		must(chromedp.Call(p.ctx, input.DispatchTouchEvent, touch))
	}
	p.until(fmt.Sprintf("blue() > %g", 1.2*side))

	// From above, a point of a patch that is turned by 90 degrees moves to the right as its y falls.
	replace(t, path, patch)
	p.until(`ready && $("#handles").children.length === 4`)
	for _, button := range []string{`[data-view="0,90"]`, "#fit", "#net"} { // the handles show last, where they stay
		p.click(button)
	}
	p.until(`!$("#handles").hidden`)
	right, _ := p.point("#handles :nth-child(1)", 0.5)
	left, _ := p.point("#handles :nth-child(2)", 0.5)
	p.drag("#handles :nth-child(2)", 0.5, (right-left)/4, 0)
	p.click("#save")
	p.until(`ready && $("#save").disabled`)
	before, after, _ = strings.Cut(patch, "4, 0]")
	fmt.Sscanf(strings.TrimPrefix(read(t, path), before), "%g", &moved)
	if saved := read(t, path); saved != fmt.Sprintf("%s%g, 0]%s", before, moved, after) || math.Abs(moved-3) > 0.05 {
		t.Errorf("a point dragged a quarter of the way from y = 4 to 0 was saved as\n%s", saved)
	}

	p.run(chromedp.EmulateViewport(400, 700, chromedp.EmulateScale(2)))
	p.until(`$("#canvas").width === 800 && document.documentElement.scrollWidth === 400`)

	s.Close()
	p.until(`$("#notice").textContent.includes("connection to fbsurf is lost")`)
}

func TestWithoutWebGL(t *testing.T) {
	s, _ := serve(t, "vase.yaml", starter(t, "vase"), Options{})
	p := openTab(t, s.URL(), chromedp.Flag("disable-3d-apis", true))
	p.until(`ready && $("#blank").textContent.includes("no WebGL2") && $("#capacity").textContent === "696.4 ml"`)

	address, _, _ := strings.Cut(s.URL(), "?")
	p.run(chromedp.Navigate(address))
	p.until(`$("#notice").textContent.includes("token") && !$("#capacity")`)
}

// replace saves a file by rename, as many editors do.
func replace(t testing.TB, path, text string) {
	temp := filepath.Join(filepath.Dir(path), "editor.tmp")
	if err := os.WriteFile(temp, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(temp, path); err != nil {
		t.Fatal(err)
	}
}
