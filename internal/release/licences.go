package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// The viewer embeds a program of its own, made from other modules.
const (
	scene              = "./viewer/internal/wasm"
	sceneTarget target = "js/wasm"
)

// licenceName matches the files, and folders of files, that hold terms or credits.
var licenceName = regexp.MustCompile(`(?i)^(licen[cs]es?|copying|notice|patents|authors|third_party_licenses)([-_.].*)?$`)

// licences returns the terms of Go and of every module in the target's program.
func (t target) licences() ([]file, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"
	native, err1 := t.goTool("list", "-deps", "-f", format, command)
	embedded, err2 := sceneTarget.goTool("list", "-deps", "-f", format, scene)
	goRoot, err3 := t.goTool("env", "GOROOT")
	if err := errors.Join(err1, err2, err3); err != nil {
		return nil, err
	}
	found := map[string]string{} // paths on disk, by name in the archive
	for _, line := range strings.Split(strings.Join([]string{"go\t" + goRoot + "\t" + goRoot, native, embedded}, "\n"), "\n") {
		if fields := strings.Split(line, "\t"); len(fields) == 3 {
			module, root, dir := fields[0], fields[1], fields[2]
			paths := licencesAbove(root, dir)
			if len(paths) == 0 {
				return nil, fmt.Errorf("%s has no licence file in %s; find its terms before releasing it", module, root)
			}
			for _, p := range paths {
				found[path.Join("licences", module, filepath.ToSlash(p[len(root):]))] = p
			}
		}
	}
	var files []file
	for _, name := range slices.Sorted(maps.Keys(found)) {
		data, err := os.ReadFile(found[name])
		if err != nil {
			return nil, err
		}
		files = append(files, file{name, 0o644, data})
	}
	return files, nil
}

// licencesAbove lists the licence files from a package's folder up to its module's root.
func licencesAbove(root, dir string) (paths []string) {
	for ; len(dir) >= len(root); dir = filepath.Dir(dir) {
		if filepath.Base(dir) == "gofont" { // the Go fonts keep their terms apart
			paths = append(paths, filepath.Join(dir, "ttfs", "README"))
		}
		entries, _ := os.ReadDir(dir) // finding nothing is reported
		for _, entry := range entries {
			if !licenceName.MatchString(entry.Name()) || filepath.Ext(entry.Name()) == ".go" {
				continue
			}
			filepath.WalkDir(filepath.Join(dir, entry.Name()), func(p string, entry os.DirEntry, err error) error {
				if err == nil && !entry.IsDir() {
					paths = append(paths, p)
				}
				return nil
			})
		}
	}
	return paths
}
