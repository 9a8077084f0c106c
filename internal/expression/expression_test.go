package expression

import (
	"math"
	"strings"
	"testing"
)

func TestValues(t *testing.T) {
	for text, want := range map[string]float64{
		"1 + 2 * 3": 7, "-2^2": -4, "2^3^2": 512, "2^-1": 0.5, "7/2": 3.5, "2**3": 8, "1 - -1": 2, "8/2/2": 2,
		"1e-2": 0.01, ".5 + 5.": 5.5, "010": 10, "3 × 2 − 1": 5, "2 * pi": 2 * math.Pi,
		"sin(30)": 0.5, "cos(90)": 0, "TAN(45)": 1, "atan2(1, -1)": 135, "sqrt(abs(-9))": 3, "exp(0)": 1,
		"min(3, 1, 2) + max(1,5)": 6, "1in + 6 mm": 3.14, "90deg - 45°": 45, "1rad": 180 / math.Pi,
		"not + len * höhe": 12, "in * in": 9,
	} {
		x, err := Parse(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		if got := x.Eval(Env{Values: []float64{3, 3, 3}, Unit: 10}); math.Abs(got-want) > 1e-13 {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"": "missing", "1 +": "missing", "2h": "operator is missing", "1 000": "operator is missing", "2(3)": "out of place",
		"0x10": "operator is missing", "1..3": "operator is missing", "1,5": "decimal comma", "1;2": "semicolon", "“2”": "curly",
		"(1": "parentheses", "5 % 2": "not allowed", "a ? b : c": "not allowed", "a.b": "not allowed", "4 // 2": "comment",
		"log(2)": "no function", "sqrt(1,5)": "takes 1", "min(1)": "takes 2", strings.Repeat("1+", MaxLength): "limit",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"-2^x * max(1, 2mm)", "((1))", "f()()", "1e999", "-.5°"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := Parse(text)
		if err != nil {
			return
		}
		got := x.Eval(Env{Values: make([]float64, len(x.Names)), Unit: 1})
		if l, ok := ParseLiteral(text); ok && l.Value*l.Unit.Factor(1) != got {
			t.Errorf("%q is %v as a literal and %v as an expression", text, l, got)
		}
	})
}
