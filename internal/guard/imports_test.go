package guard

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// mayImport gives, for a folder and all below it, the folders that it stands
// on. It may also import what they may. The longest entry that fits counts.
var mayImport = map[string][]string{
	"curve":     {},
	"surface":   {"curve"},
	"tensor":    {"surface"},
	"revolve":   {"surface"},
	"extrude":   {"surface"},
	"ruled":     {"surface"},
	"sweep":     {"surface"},
	"body":      {"surface"},
	"body/step": {"mesh"},
	"mesh":      {"body"},
	"fair":      {"body"},
	"model":     {"tensor", "revolve", "extrude", "ruled", "sweep", "body/step", "fair"},
	"render":    {"mesh"},
	"plot":      {"curve"},
	"viewer":    {"model", "render"},
	"examples":  {},
	"cmd":       {"viewer", "plot", "examples"},
	"bench":     {"model"},
}

// layerOf returns a package's entry in mayImport, or "".
func layerOf(pkg string) string {
	for ; pkg != "."; pkg = path.Dir(pkg) {
		if _, ok := mayImport[pkg]; ok {
			return pkg
		}
	}
	return ""
}

func standsOn(upper, lower string) bool {
	return upper == lower || slices.ContainsFunc(mayImport[upper], func(next string) bool { return standsOn(next, lower) })
}

// importGraph returns each package's imports, under any build tags, and without its tests'.
func importGraph(t *testing.T) map[string][]string {
	graph := map[string][]string{}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		f, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, name), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		imports := graph[path.Dir(name)]
		for _, spec := range f.Imports {
			imports = append(imports, strings.Trim(spec.Path.Value, `"`))
		}
		graph[path.Dir(name)] = imports
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return graph
}

// wrongImports returns the chains of imports that point the wrong way. Helpers
// under internal/ have no layer, but count toward whoever imports them.
func wrongImports(graph map[string][]string) (chains []string) {
	for pkg := range graph {
		if strings.HasPrefix(pkg, "internal/") {
			continue
		}
		if layerOf(pkg) == "" {
			chains = append(chains, pkg+" (which has no entry)")
			continue
		}
		seen := map[string]bool{}
		var follow func(from, chain string)
		follow = func(from, chain string) {
			for _, imported := range graph[from] {
				to, ours := strings.CutPrefix(imported, module)
				if !ours || seen[to] {
					continue
				}
				if seen[to] = true; strings.HasPrefix(to, "internal/") {
					follow(to, chain+" -> "+to)
				} else if !standsOn(layerOf(pkg), layerOf(to)) {
					chains = append(chains, chain+" -> "+to)
				}
			}
		}
		follow(pkg, pkg)
	}
	slices.Sort(chains)
	return chains
}

func TestImportsPointOneWay(t *testing.T) {
	for _, chain := range wrongImports(importGraph(t)) {
		t.Errorf("%s goes against mayImport and docs/architecture.md", chain)
	}
}

func TestWrongImportsAreFound(t *testing.T) {
	got := wrongImports(map[string][]string{
		"body":       {"fmt", module + "curve", module + "internal/a"},
		"internal/a": {module + "revolve"},
		"body/step":  {module + "mesh/stl"},
		"mesh":       {module + "body/step"},
		"new":        {},
	})
	if want := []string{"body -> internal/a -> revolve", "mesh -> body/step", "new (which has no entry)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Whatever the scene imports is compiled into the page.
func TestSceneStandsAlone(t *testing.T) {
	graph := importGraph(t)
	for _, pkg := range []string{"scene", "wire", "wasm"} {
		imports, ok := graph["viewer/internal/"+pkg]
		if !ok {
			t.Errorf("there is no viewer/internal/%s", pkg)
		}
		for _, imported := range imports {
			host, _, _ := strings.Cut(imported, "/")
			if strings.Contains(host, ".") && !strings.HasPrefix(imported, "github.com/g3n/") && !strings.HasPrefix(imported, module+"viewer/internal/") {
				t.Errorf("viewer/internal/%s imports %s", pkg, imported)
			}
		}
	}
}
