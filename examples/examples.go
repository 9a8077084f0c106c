// Package examples holds the starter models that "fbsurf new" writes.
//
// Each YAML file in its folder is a starter. It uses no other file, and its
// first line is a comment that sums it up.
package examples

import (
	"embed"
	"fmt"
	"strings"

	"github.com/fbsurf/fbsurf/internal/suggest"
)

//go:embed *.yaml
var files embed.FS

// Starter is a model to start from.
type Starter struct {
	Name    string
	Summary string
	// Model is the text of the model file.
	Model []byte
}

// All returns the starters in the order of their file names.
func All() []Starter {
	entries, _ := files.ReadDir(".") // embedded files cannot fail
	all := make([]Starter, len(entries))
	for i, e := range entries {
		text, _ := files.ReadFile(e.Name())
		first, _, _ := strings.Cut(string(text), "\n")
		all[i] = Starter{strings.TrimSuffix(e.Name(), ".yaml"), strings.Trim(first, "# \r"), text}
	}
	return all
}

// Named returns the starter with a name, which may be in any case and end in ".yaml".
func Named(name string) (Starter, error) {
	plain := strings.NewReplacer(" ", "-", "_", "-", "ö", "o").Replace(strings.TrimSuffix(strings.ToLower(name), ".yaml"))
	var known []string
	for _, s := range All() {
		if s.Name == plain {
			return s, nil
		}
		known = append(known, s.Name)
	}
	return Starter{}, fmt.Errorf("there is no starter %q; %s", name, suggest.Remedy(plain, known))
}
