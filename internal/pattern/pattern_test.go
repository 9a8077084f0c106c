package pattern

import (
	"path/filepath"
	"testing"
)

func TestFill(t *testing.T) {
	if got := Parse("{a b}/{{x}-{y}{}.stl").Fill("x", "{y}").Fill("y", "é -1.5").String(); got != "{a b}/{_y_-é -1.5{}.stl" {
		t.Error(got)
	}
}

func TestValuesNameNoOtherPlace(t *testing.T) {
	for value, want := range map[string]string{"..": "_", "../up": "_up", `C:\x`: "C__x", "/etc": "_etc", "nul.x": "_nul.x", "a\n\x00*": "a___", ".git": "git"} {
		if got := Parse("{x}").Fill("x", value).String(); got != want || !filepath.IsLocal(got) {
			t.Errorf("%q gave %q, want %q", value, got, want)
		}
	}
}
