package guard

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"io/fs"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	root   = "../.."
	module = "github.com/fbsurf/fbsurf/"
)

// listed is a package as "go list" describes it.
type listed struct {
	ImportPath, Name, Dir, Doc, Export string
	TestGoFiles, XTestGoFiles          []string
}

func (p listed) path() string { return strings.TrimPrefix(p.ImportPath, module) }

func (p listed) public() bool {
	return strings.HasPrefix(p.ImportPath, module) && p.Name != "main" && !isInternal(p.path())
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// goTool runs the go command in the module's root.
func goTool(t *testing.T, args ...string) []byte {
	t.Helper()
	// The test cache sees only what this process reads, so look at every folder.
	filepath.WalkDir(root, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" && entry.IsDir() {
			return fs.SkipDir
		}
		return nil
	})
	cmd := exec.Command("go", args...)
	var messages bytes.Buffer
	cmd.Dir, cmd.Stderr = root, &messages
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, &messages)
	}
	return out
}

func list(t *testing.T, args ...string) (all []listed) {
	t.Helper()
	const fields = "-json=ImportPath,Name,Dir,Doc,Export,TestGoFiles,XTestGoFiles"
	for d := json.NewDecoder(bytes.NewReader(goTool(t, append([]string{"list", fields}, args...)...))); d.More(); {
		var p listed
		if err := d.Decode(&p); err != nil {
			t.Fatal(err)
		}
		all = append(all, p)
	}
	return all
}

func TestPackagesAreDocumented(t *testing.T) {
	for _, p := range list(t, "./...") {
		if p.Doc == "" {
			t.Errorf("%s has no doc comment", p.path())
		}
		if !p.public() {
			continue
		}
		var files []*ast.File
		for _, name := range slices.Concat(p.TestGoFiles, p.XTestGoFiles) {
			f, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.Dir, name), nil, parser.ParseComments)
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, f)
		}
		if !slices.ContainsFunc(doc.Examples(files...), func(e *doc.Example) bool { return e.Output != "" }) {
			t.Errorf("%s has no Example with an Output comment, so none is run", p.path())
		}
	}
}
