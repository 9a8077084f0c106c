package suggest

import "testing"

func TestRemedy(t *testing.T) {
	for word, want := range map[string]string{
		"wal": `did you mean "wall"?`, "HEIGTH": `did you mean "height"?`, "V": `did you mean "v"?`,
		"svg": "use wall, height or v", "x": "use wall, height or v", "thickness": "use wall, height or v", "": "use wall, height or v",
	} {
		if got := Remedy(word, []string{"wall", "height", "v"}); got != want {
			t.Errorf("%q: got %s, want %s", word, got, want)
		}
	}
}
