package main

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"text/template"
)

// peer is another program that makes meshes.
type peer struct {
	name, title string
	install     string  // what to do if it is missing
	share       float64 // of the tolerance, as the first setting to try
	version     func(*bench) (string, error)
	// command prepares a command that writes the shape to a binary STL file,
	// with a deviation that grows with e. The error may be errCannot.
	command func(b *bench, sub *subject, e float64, file string) ([]string, error)
}

var errCannot = errors.New("cannot make this shape")

var peers = []peer{
	{"openscad", "OpenSCAD", "apt-get install openscad", 0.5, openSCADVersion, openSCAD},
	{"manifold", "Manifold", "npm install manifold-3d in a folder of its own, and name that folder with -npm", 0.5, manifoldVersion, manifold},
	{"occt", "Open CASCADE", "apt-get install occt-draw libocct-draw-dev", 1, cascadeVersion, cascade},
}

//go:embed scripts
var scripts embed.FS

// script fills in the template for a shape's method, and returns the file's path.
func (b *bench) script(peer, extension string, sub *subject, e float64) (string, error) {
	asJSON := func(v any) (string, error) {
		text, err := json.Marshal(v)
		return string(text), err
	}
	all, err := template.New("").Funcs(template.FuncMap{"json": asJSON}).ParseFS(scripts, "scripts/"+peer+".tmpl")
	if err != nil {
		return "", err
	}
	t := all.Lookup(string(sub.method))
	if t == nil {
		return "", errCannot
	}
	var text bytes.Buffer
	if err := t.Execute(&text, sub.recipe(e)); err != nil {
		return "", err
	}
	path := b.path(peer + extension)
	return path, os.WriteFile(path, text.Bytes(), 0o666)
}

// printed runs a command, and returns the pattern's group in what it printed.
func printed(pattern string, command ...string) (string, error) {
	out, err := output(exec.Command(command[0], command[1:]...))
	if err != nil {
		return "", err
	}
	if m := regexp.MustCompile(pattern).FindStringSubmatch(out); m != nil {
		return m[1], nil
	}
	return "", fmt.Errorf("%s printed %q", command[0], out)
}

func openSCADVersion(*bench) (string, error) {
	return printed(`version (\S+)`, "openscad", "--version")
}

func openSCAD(b *bench, sub *subject, e float64, file string) ([]string, error) {
	script, err := b.script("openscad", ".scad", sub, e)
	return []string{"openscad", "--export-format", "binstl", "-o", file, script}, err
}

func (b *bench) manifoldFile(name string) string {
	return filepath.Join(b.npm, "node_modules", "manifold-3d", name)
}

func manifoldVersion(b *bench) (string, error) {
	data, err := os.ReadFile(b.manifoldFile("package.json"))
	if err != nil {
		return "", err
	}
	var manifest struct{ Version string }
	if err := json.Unmarshal(data, &manifest); err != nil {
		return "", err
	}
	node, err := printed(`v(\S+)`, "node", "--version")
	return manifest.Version + " (wasm, in Node " + node + ")", err
}

func manifold(b *bench, sub *subject, e float64, file string) ([]string, error) {
	module, err := filepath.Abs(b.manifoldFile("manifold.js"))
	if err != nil {
		return nil, err
	}
	script, err := b.script("manifold", ".mjs", sub, e)
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(module)}
	return []string{"node", script, address.String(), file}, err
}

func draw(format string, args ...any) []string {
	return []string{"occt-draw", "-b", "-c", "pload TOPTEST XSDRAW; " + fmt.Sprintf(format, args...)}
}

func cascadeVersion(*bench) (string, error) {
	return printed(`Technology (\S+)`, draw("puts [dversion]")...)
}

// cascade meshes a solid that waits in Open CASCADE's own format. It gets
// there through STEP, outside the clock.
func cascade(b *bench, sub *subject, e float64, file string) ([]string, error) {
	solid := b.path(sub.name + ".brep")
	if _, err := os.Stat(solid); err != nil {
		step := b.path(sub.name + ".step")
		if _, err := timeOnce(b.export(sub.model, sub.tolerances[len(sub.tolerances)-1]/10, step)); err != nil {
			return nil, err
		}
		convert := draw("stepread {%s} s *; binsave s_1 {%s}; puts saved", step, solid)
		if _, err := printed(`(?m)^(saved)`, convert...); err != nil {
			return nil, err
		}
	}
	// The wide angle leaves the deflection alone to decide.
	return draw("binrestore {%s} s; incmesh s %g -a 90 -parallel; writestl s {%s} 1", solid, e, file), nil
}
