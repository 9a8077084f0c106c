package tessellate_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/model"
)

// dice writes random models about 60 mm across, before scaling.
type dice struct{ *rand.Rand }

func (d dice) in(lo, hi float64) float64 { return math.Round(100*(lo+(hi-lo)*d.Float64())) / 100 }
func (d dice) one(of ...string) string   { return of[d.IntN(len(of))] }

// maybe returns the text with the given chance, and else nothing.
func (d dice) maybe(chance float64, format string, args ...any) string {
	if d.Float64() < chance {
		return fmt.Sprintf(format, args...)
	}
	return ""
}

func list(n int, item func(i float64) string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = item(float64(i))
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// form returns a basis, shape and v for a segment of n points.
func (d dice) form(n int) string {
	v := d.maybe(0.3, ", v: %g", d.in(0, 0.8))
	switch d.IntN(5) {
	case 0:
		return fmt.Sprintf(", basis: gbbf, shape: [%g, %g]%s", d.in(0.3, 3), d.in(0.3, 3), v)
	case 1:
		return fmt.Sprintf(", basis: ght, shape: [%g, %g, %g]%s", d.in(-0.7, 1), d.in(-0.7, 1), d.in(-0.5, 0.5), v)
	}
	return ", shape: " + list(n-1, func(float64) string { return fmt.Sprint(d.in(-0.9, 0.9)) }) + v
}

// profile returns a curve that rises from the axis or beside it.
func (d dice) profile() string {
	if d.IntN(3) == 0 {
		return d.vessel()
	}
	n, pole, top := 3+d.IntN(4), d.IntN(4) == 0, d.IntN(8) == 0
	points := list(n, func(i float64) string {
		switch {
		case i == 0 && pole:
			return "[0, 0]"
		case int(i) == n-1 && top:
			return "[0, 60]"
		case i == 0 || i == 1 && pole && d.IntN(2) == 0:
			return fmt.Sprintf("[%g, 0]", d.in(8, 30))
		}
		return fmt.Sprintf("[%g, %.4g]", d.in(3, 35), 60*(i+d.in(-0.3, 0.3))/float64(n-1))
	})
	if d.IntN(3) == 0 {
		return "{polyline: " + points + d.maybe(0.4, ", round: %g", d.in(0.3, 2)) + "}"
	}
	return "{points: " + points + d.form(n) + "}"
}

// vessel returns a profile with the details of pottery, which may turn back on itself.
func (d dice) vessel() string {
	base, belly, mouth := d.in(10, 22), d.in(20, 35), d.in(8, 25)
	switch d.IntN(4) {
	case 0:
		return fmt.Sprintf("{formula: {x: %g + %g * sin(%g * t + %g), y: 60 * t}}", belly, d.in(0.5, 2.5), d.in(700, 2500), d.in(0, 360))
	case 1:
		return fmt.Sprintf("{points: [[%s, %g], [%g, %g], [%g, %g], [%g, 50]]}", d.one("0", "6"), d.in(0, 8), belly+10, d.in(-20, 0), belly+20, d.in(45, 75), mouth/2+3)
	}
	foot := d.one(
		fmt.Sprintf("[%g, 0]", base),
		fmt.Sprintf("[%g, 3], [%[1]g, 0], [%g, 0], [%[2]g, 5]", base-6, base),
		fmt.Sprintf("[%g, 0], [%[1]g, %g], [%g, %[2]g]", base+4, d.in(1, 6), base),
		fmt.Sprintf("[0, %g], [%g, 0]", d.in(0, 8), base))
	rim := d.one(
		fmt.Sprintf("[%g, 60]", mouth),
		fmt.Sprintf("[%g, 55], [%[1]g, %g]", mouth, d.in(56, 60)),
		fmt.Sprintf("[%g, 55], [%g, %g]", mouth, mouth+d.in(2, 10), d.in(55, 60)))
	return fmt.Sprintf("{polyline: [%s, [%g, %g], %s]%s}", foot, belly, d.in(20, 45), rim, d.maybe(0.3, ", round: 0.4"))
}

// outline returns the keys of a closed curve round the origin, of about a radius.
func (d dice) outline(r float64) string {
	n := 3 + d.IntN(6)
	polar := func(radius, turns float64) string {
		return fmt.Sprintf("[%.5g, %.5g]", radius*math.Cos(2*math.Pi*turns), radius*math.Sin(2*math.Pi*turns))
	}
	corners := list(n, func(i float64) string { return polar(r*d.in(0.5, 1.2), (i+d.in(-0.2, 0.2))/float64(n)) })
	switch d.IntN(7) {
	case 0:
		return fmt.Sprintf("circle: %g%s", r, d.maybe(0.5, ", scale: [1, %g]", d.in(0.5, 1)))
	case 1:
		return fmt.Sprintf("formula: {r: %g + %.3g * cos(%d * a)}", r, r*d.in(0.03, 0.2), 2+d.IntN(10))
	case 2:
		return fmt.Sprintf("polyline: %s, closed: true, round: %.3g", corners, r*d.in(0.02, 0.1))
	case 3:
		return "points: " + list(4, func(i float64) string { return polar(r*d.in(0.7, 1.2), i/6/float64(n)) }) + fmt.Sprintf(", closed: G1, repeat: %d", n)
	case 4:
		return "points: " + list(3, func(i float64) string { return polar(r*d.in(0.7, 1.3), i/2.5/float64(n)) }) + d.form(3) + fmt.Sprintf(", closed: true, repeat: %d", n)
	case 5:
		return fmt.Sprintf("polyline: [[%g, %g], [%g, %g], [%g, %g], [%g, %g]], closed: true", r, -r/2, r, r/2, -r, r/2, -r, -r/2)
	}
	return "polyline: " + corners + ", closed: true"
}

func (d dice) path() string {
	n := 3 + d.IntN(3)
	points := list(n, func(i float64) string { return fmt.Sprintf("[%g, %g, %g]", d.in(-20, 20), d.in(-20, 20), 25*i) })
	switch d.IntN(5) {
	case 0:
		return fmt.Sprintf("{helix: {radius: %g, pitch: %g, turns: %g}}", d.in(15, 25), d.in(18, 30), d.in(0.5, 2))
	case 1:
		return "{polyline: " + points + "}"
	}
	return "{points: " + points + d.form(n) + "}"
}

// frame returns four edges that meet at their corners, each drawn either way.
func (d dice) frame() string {
	corners := [5][3]float64{{0, 0}, {60, 0}, {60, 60}, {0, 60}}
	for k := range 4 {
		corners[k] = [3]float64{corners[k][0] + d.in(-8, 8), corners[k][1] + d.in(-8, 8), d.in(-12, 12)}
	}
	corners[4] = corners[0]
	return list(4, func(side float64) string {
		a, b, n := corners[int(side)], corners[int(side)+1], 2+d.IntN(3)
		points := list(n, func(i float64) string {
			share := i / float64(n-1)
			at := func(x int, sway float64) float64 {
				return (1-share)*a[x] + share*b[x] + 4*share*(1-share)*d.in(-sway, sway)
			}
			return fmt.Sprintf("[%.6g, %.6g, %.6g]", at(0, 6), at(1, 6), at(2, 15))
		})
		shape := list(n-1, func(float64) string { return fmt.Sprint(d.in(-0.9, 0.9)) })
		return "{points: " + points + ", shape: " + shape + d.maybe(0.5, ", reverse: true") + "}"
	})
}

// builder returns a builder's key, and whether its skin has an inside.
func (d dice) builder() (string, bool) {
	twist := d.maybe(0.5, ", twist: %g", d.in(-120, 120))
	row := func(y, z float64) string {
		return list(4, func(i float64) string {
			return fmt.Sprintf("[%g, %g, %g]", 20*i+d.in(-5, 5), y+d.in(-8, 8), z+d.in(-12, 12))
		})
	}
	switch d.IntN(10) {
	case 9:
		return "coons: {edges: " + d.frame() + "}", false
	case 0, 1:
		return "revolve: {profile: " + d.profile() + d.maybe(0.25, ", angle: %g", d.in(-350, 350)) + "}", true
	case 2, 3:
		return fmt.Sprintf("extrude: {profile: {%s}, height: %g%s%s}", d.outline(20), d.in(15, 60), twist, d.maybe(0.5, ", scale: %s", d.one("0", "0.3", "0.7", "1.5", "[0.5, 1.2]"))), true
	case 4:
		return fmt.Sprintf("swung: {profile: %s, path: {%s}%s}", d.profile(), d.outline(1), twist), true
	case 5:
		return fmt.Sprintf("sweep: {profile: {%s}, path: %s%s%s}", d.outline(d.in(3, 6)), d.path(), twist, d.maybe(0.4, ", scale: %g", d.in(0.2, 1.4))), true
	case 6:
		rails := list(2+d.IntN(2), func(i float64) string {
			return fmt.Sprintf("{%s, translate: [%g, 0, %g]}", d.outline(d.in(10, 25)), d.in(-5, 5), 30*i)
		})
		return "ruled: {align: true, rails: " + rails + d.maybe(0.5, ", smooth: true") + "}", true
	case 7:
		return fmt.Sprintf("ruled: {rails: [{points: %s%s}, {points: %s%s}]}", row(0, 0), d.form(4), row(40, 10), d.form(4)), false
	}
	return fmt.Sprintf("tensor: {points: %s, s: {%s}, t: {%s}}", list(4, func(i float64) string { return row(20*i, 0) }), d.form(4)[2:], d.form(4)[2:]), false
}

// randomModel returns the keys of a part, from 0.1 mm to 10 m in size, and a tolerance to suit.
func randomModel(seed uint64) (keys string, tolerance float64) {
	d := dice{rand.New(rand.NewPCG(seed, 7))}
	part, inside := d.builder()
	scale := 1.0
	if d.IntN(3) == 0 {
		scale = math.Pow(10, d.in(-2.8, 2.2))
		part += fmt.Sprintf(", scale: %g, rotate: [%g, %g, 0], translate: [%g, 0, %g]", scale, d.in(0, 90), d.in(0, 90), scale*d.in(-600, 600), scale*d.in(0, 600))
	}
	switch wall := d.IntN(3) > 0; {
	case wall:
		part += fmt.Sprintf(", wall: %g", scale*d.in(0.6, 2.5)) + d.maybe(0.25, ", side: %s", d.one("outside", "center")) + d.maybe(0.15, ", lip: round")
		if inside {
			part += d.maybe(0.3, ", open: %s", d.one("both", "bottom", "none"))
		}
	case !inside:
		part += ", sheet: true"
	}
	return part, scale * [...]float64{0.01, 0.02, 0.05, 0.1}[d.IntN(4)]
}

// sound reports whether a part's skin is smooth between its creases and clear of itself.
func sound(p model.Part, tolerance float64) bool {
	b, err := p.Bare().Body()
	if err != nil {
		return false
	}
	r, err := tessellate.Body(context.Background(), b, tolerance)
	return err == nil && !slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "crosses") })
}

var (
	firstSeed = flag.Uint64("first", 0, "the first seed of TestRandomModels")
	models    = flag.Uint64("models", 50, "how many models TestRandomModels tries")
)

// Each model either gives a closed mesh within tolerance, or is refused at a
// place in its file. Few sound ones may be refused.
func TestRandomModels(t *testing.T) {
	t.Parallel()
	outcomes := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*models; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			outcomes[tryRandom(t, seed)]++
		})
	}
	t.Log(outcomes)
	if outcomes["refused"] > 1+outcomes["exported"]/100 || outcomes["exported"] < int(*models)*9/10 {
		t.Errorf("too few were exported: %v", outcomes)
	}
}

func tryRandom(t *testing.T, seed uint64) (outcome string) {
	keys, tolerance := randomModel(seed)
	p, err := parse(keys)
	var m meshed
	if err == nil {
		if m, err = meshPart(p, tolerance); err == nil {
			if m.holds(t, 100); t.Failed() {
				t.Logf("%s at %g", keys, tolerance)
			}
			return "exported"
		}
		if !errors.As(err, new(model.Fault)) {
			err = p.Locate(err)
		}
	}
	if fault := (model.Fault{}); !errors.As(err, &fault) || fault.Line == 0 || !strings.Contains(fault.Brief(), "; ") {
		t.Errorf("%s: no place or no remedy in %v", keys, err)
	}
	switch {
	case p.Skin == nil || !sound(p, tolerance):
		return "unsound"
	case strings.Contains(err.Error(), "no cavity"):
		return "too thick"
	}
	t.Logf("%s at %g", keys, tolerance)
	t.Logf("refused: %s", strings.SplitN(err.Error(), "\n", 2)[0])
	return "refused"
}
