package viewer

import (
	"math"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/model"
)

// maxControls bounds the sliders beside the params, for a traced outline with thousands of segments.
const maxControls = 600

// knob is a number that the page shows.
type knob struct {
	// Key is the number that a change goes to. It is empty if the value is
	// computed by Expression, and a param's if the expression is just that param.
	Key        string  `json:"key"`
	Expression string  `json:"expression,omitempty"`
	Value      float64 `json:"value"`
	Saved      float64 `json:"saved"`
}

// control is a slider with a field.
type control struct {
	knob
	Group string  `json:"group"`
	Label string  `json:"label"`
	Min   float64 `json:"min"`
	Max   float64 `json:"max"`
	Step  float64 `json:"step"`
}

// knobs makes the knobs of a build's numbers.
type knobs struct {
	saved  map[string]float64
	params map[string]model.Number
}

func (b *build) knobs() knobs {
	k := knobs{b.version.saved, map[string]model.Number{}}
	for _, n := range b.design.Numbers {
		if n.Role == model.Param {
			k.params[n.Name] = n
		}
	}
	return k
}

// target returns the number that n stands for: a param if it is only that param's name, or else n.
func (k knobs) target(n model.Number) model.Number {
	if p, ok := k.params[strings.TrimSpace(n.Expression)]; ok && p.Expression == "" {
		return p
	}
	return n
}

func (k knobs) of(n model.Number) knob {
	to := k.target(n)
	out := knob{Expression: n.Expression, Value: n.Value, Saved: k.saved[to.Key]}
	if to.Expression == "" {
		out.Key = to.Key
	}
	return out
}

func (b *build) controls() []control {
	k := b.knobs()
	var all []control
	for _, n := range b.design.Numbers {
		// Points belong to the sketches. Other numbers that params steer need no slider of their own.
		if n.Role == model.Coordinate || n.Role == model.Other && n.Expression != "" || n.Role != model.Param && len(all) >= len(k.params)+maxControls {
			continue
		}
		c := control{knob: k.of(n)}
		c.Group, c.Label = caption(n)
		c.Min, c.Max, c.Step = sliderRange(k.target(n), c.Saved)
		all = append(all, c)
	}
	return all
}

// caption turns a key such as "curves/profile/segments/0/shape/1" into "profile, segment 1" and "shape 2".
func caption(n model.Number) (group, label string) {
	if n.Role == model.Param {
		return "", n.Name
	}
	steps := strings.Split(n.Key, "/")
	words := []string{strings.NewReplacer("~1", "/", "~0", "~").Replace(steps[1])}
	singular := map[string]string{"segments": "segment", "patches": "patch", "rails": "rail", "edges": "edge"}
	for at, step := range steps[2:] {
		i, err := strconv.Atoi(step)
		last := &words[len(words)-1]
		switch {
		case err != nil && steps[0] == "parts" && at == 0 && len(steps) > 3 && !isVector(step):
			// The builder's name adds nothing.
		case err != nil:
			words = append(words, step)
		case isVector(*last) && i < 3 && (*last != "scale" || i > 0):
			*last += " " + "xyz"[i:i+1]
		case singular[*last] != "":
			*last = singular[*last] + " " + strconv.Itoa(i+1)
		case *last != "scale":
			*last += " " + strconv.Itoa(i+1)
		}
	}
	return strings.Join(words[:len(words)-1], ", "), words[len(words)-1]
}

func isVector(key string) bool {
	return key == "translate" || key == "rotate" || key == "vector" || key == "scale"
}

// sliderRange returns a number's own range, or one round its value in the file.
func sliderRange(n model.Number, saved float64) (lo, hi, step float64) {
	reach := 2 * math.Abs(saved)
	if reach == 0 {
		reach = 1
	}
	lo, hi, step = 0, reach, n.Step
	switch {
	case n.Role == model.V:
		hi = 2
	case n.Role == model.Alpha && strings.HasSuffix(n.Key, "/0"):
		lo, hi = min(0.1, saved), max(4, reach)
	case n.Role == model.Alpha:
		lo, hi = -max(4, reach), max(4, reach)
	case n.Role == model.Param:
		if saved <= 0 {
			lo = -reach
		}
	case strings.HasSuffix(n.Key, "/repeat"):
		lo, step = 1, 1
	case strings.HasSuffix(n.Key, "/angle"):
		lo, hi = 1, 360
	case strings.HasSuffix(n.Key, "/twist") || strings.Contains(n.Key, "/rotate"):
		lo, hi = -max(180, reach), max(180, reach)
	case strings.Contains(n.Key, "/translate/"):
		lo, hi = -max(50, reach), max(50, reach)
	case saved <= 0:
		lo = -reach
	default:
		lo = saved / 10
	}
	if !math.IsInf(n.Min, 0) {
		lo, hi = n.Min, max(hi, n.Min+reach/2)
	}
	if !math.IsInf(n.Max, 0) {
		lo, hi = min(lo, n.Max-reach/2), n.Max
		if !math.IsInf(n.Min, 0) {
			lo = n.Min
		}
	}
	lo, hi = min(lo, saved), max(hi, saved)
	if step == 0 {
		step = math.Pow(10, math.Floor(math.Log10(max(hi-lo, 1e-9)/100)))
		// A slider counts its steps from its low end, so start on a round number.
		lo, _ = strconv.ParseFloat(strconv.FormatFloat(math.Ceil(lo/step-1e-6)*step, 'g', 12, 64), 64)
	}
	return lo, hi, step
}
