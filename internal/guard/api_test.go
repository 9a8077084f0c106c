package guard

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite api.txt")

const apiHeader = `# The exported API. A test fails when a line no longer holds; additions pass.
# To rewrite it: go test ./internal/guard -run TestAPI -update
`

func TestAPI(t *testing.T) {
	path, current := filepath.Join(root, "api.txt"), exportedAPI(t)
	if *update {
		if err := os.WriteFile(path, []byte(apiHeader+strings.Join(current, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	promised, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(promised)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' && !slices.Contains(current, line) {
			t.Errorf("api.txt promises what is gone or changed: %s", line)
		}
	}
}

// exportedAPI returns a line for each thing that another module can rely on.
func exportedAPI(t *testing.T) (lines []string) {
	var public []string
	for _, p := range list(t, "./...") {
		if p.public() {
			public = append(public, p.ImportPath)
		}
	}
	compiled := map[string]string{}
	for _, p := range list(t, append([]string{"-export", "-deps"}, public...)...) {
		compiled[p.ImportPath] = p.Export
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for _, path := range public {
		pkg, err := packages.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if !token.IsExported(name) {
				continue
			}
			for _, line := range describe(pkg.Scope().Lookup(name)) {
				// What takes or gives an internal type is for this module alone.
				if !strings.Contains(line, "internal/") {
					lines = append(lines, strings.TrimPrefix(path, module)+": "+line)
				}
			}
		}
	}
	return lines
}

func describe(object types.Object) []string {
	spell := func(t types.Type) string {
		return types.TypeString(unnamed(t), func(p *types.Package) string {
			switch {
			case p == object.Pkg():
				return ""
			case isInternal(p.Path()):
				return p.Path()
			}
			return p.Name()
		})
	}
	method := func(f types.Object) string { return f.Name() + strings.TrimPrefix(spell(f.Type()), "func") }
	name := object.Name()
	switch o := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", name, spell(o.Type()), o.Val())}
	case *types.Var:
		return []string{"var " + name + " " + spell(o.Type())}
	case *types.Func:
		return []string{"func " + method(o)}
	}

	var lines []string
	switch u := object.Type().Underlying().(type) {
	case *types.Interface:
		// One line, since a new method would break those who implement it.
		var methods []string
		for m := range u.Methods() {
			methods = append(methods, method(m))
		}
		return []string{"type " + name + " interface{ " + strings.Join(methods, "; ") + " }"}
	case *types.Struct:
		lines = append(lines, "type "+name+" struct")
		for f := range u.Fields() {
			if f.Exported() {
				lines = append(lines, "field "+name+"."+f.Name()+" "+spell(f.Type()))
			}
		}
	default:
		lines = append(lines, "type "+name+" "+spell(u))
	}
	byValue := types.NewMethodSet(object.Type())
	for m := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if f := m.Obj(); f.Exported() {
			receiver := name
			if byValue.Lookup(f.Pkg(), f.Name()) == nil {
				receiver = "*" + name
			}
			lines = append(lines, "func ("+receiver+") "+method(f))
		}
	}
	return lines
}

// unnamed drops the names of a function's parameters and results, which are free to change.
func unnamed(t types.Type) types.Type {
	f, ok := t.(*types.Signature)
	if !ok || f.TypeParams() != nil {
		return t
	}
	strip := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", unnamed(v.Type())))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(f.Params()), strip(f.Results()), f.Variadic())
}
