package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/pattern"
	"github.com/fbsurf/fbsurf/internal/suggest"
)

var exportFormats = []string{"stl", "obj", "3mf", "ply", "glb", "step"}

func formatNamed(name string) string {
	name = strings.ToLower(strings.TrimPrefix(name, "."))
	if name == "stp" {
		return "step"
	}
	if !slices.Contains(exportFormats, name) {
		return ""
	}
	return name
}

// destination splits -o into a folder, or a name and its extension.
func (f *exportFlags) destination() (folder, name, extension string) {
	info, err := os.Stat(f.output)
	if f.output == "" || f.output != "-" && (os.IsPathSeparator(f.output[len(f.output)-1]) || err == nil && info.IsDir()) {
		if folder = f.output; folder != "" && !os.IsPathSeparator(folder[len(folder)-1]) {
			folder += string(filepath.Separator)
		}
		return folder, "", ""
	}
	extension = filepath.Ext(f.output)
	return "", strings.TrimSuffix(f.output, extension), extension
}

func (f *exportFlags) chooseFormat() (string, error) {
	_, name, extension := f.destination()
	asked, implied := formatNamed(f.format), formatNamed(extension)
	switch {
	case isModelName(extension):
		return "", usagef("%s is a model's name, and export writes meshes; end it in .%s", f.output, suggest.Or(exportFormats))
	case f.format != "" && asked == "":
		return "", usagef("--format %s is not known; %s", f.format, suggest.Remedy(f.format, exportFormats))
	case asked != "" && implied != "" && asked != implied:
		return "", usagef("--format says %s, but %s says %s; leave out one of them", asked, f.output, implied)
	case asked == "" && implied == "" && name+extension != "" && f.output != "-":
		return "", usagef("cannot tell the format of %s; end its name in .%s, or give --format", f.output, suggest.Or(exportFormats))
	}
	format := cmp.Or(asked, implied, "stl")
	text := format == "obj" || format == "step" || f.ascii
	switch {
	case f.ascii && (format == "3mf" || format == "glb"):
		return "", usagef("%s has no text form; leave out --ascii", format)
	case f.output == "-" && !text && isTerminal(os.Stdout):
		return "", usagef("binary %s would garble the terminal; pipe it to a program or a file", format)
	}
	return format, nil
}

// ordinal numbers item i from 1, with zeros in front so that the names sort.
func ordinal(i, count int) string { return fmt.Sprintf("%0*d", len(strconv.Itoa(count)), i+1) }

// nameFiles gives each job of one input its output. A name without fields gets
// those that tell the jobs apart.
func (f *exportFlags) nameFiles(path, format string, jobs []*job) error {
	folder, name, extension := f.destination()
	base := stem(path)
	if path == "-" {
		base = "stdin"
	}
	output := pattern.Parse(name)
	if name+extension == "" {
		output, extension = pattern.Text(folder+base), "."+format
	}
	known := []string{"model", "part", "n", "name"}
	var params []string
	if jobs[0].model != nil {
		params = jobs[0].model.Params()
	}
	fields := output.Fields()
	for _, field := range fields {
		if !slices.Contains(known, field) && !slices.Contains(params, field) {
			return usagef("-o has the field {%s}, which %s has no value for; %s", field, jobs[0].label, suggest.Remedy(field, slices.Concat(known, params)))
		}
		if field == "part" && !f.split && !slices.Contains(params, field) {
			return usagef("-o has the field {part}; add --split")
		}
	}
	if !slices.ContainsFunc(fields, func(field string) bool { return field != "model" && field != "part" }) && f.output != "-" {
		if f.csv != "" {
			output = slices.Concat(output, pattern.Text("-"), pattern.Field(rowField))
		}
		for _, text := range f.over {
			param, _, _ := strings.Cut(text, "=")
			param = strings.TrimSpace(param)
			output = slices.Concat(output, pattern.Text("-"+pattern.Safe(param)+"="), pattern.Field(param))
		}
	}
	if f.split && (!slices.Contains(fields, "part") || slices.Contains(params, "part")) {
		output = slices.Concat(output, pattern.Text("-"), pattern.Field(partField))
	}
	for i, j := range jobs {
		j.output = slices.Concat(output, pattern.Text(extension)).Fill(rowField, j.name)
		for _, s := range j.variant.settings {
			j.output = j.output.Fill(s.name, plainNumber(s.value))
		}
		// A param of the same name comes first.
		for field, value := range map[string]string{"model": base, "n": ordinal(i, len(jobs)), "name": cmp.Or(j.name, base)} {
			if !slices.Contains(params, field) {
				j.output = j.output.Fill(field, value)
			}
		}
	}
	return nil
}

// The fields that export adds itself have names that no param can have.
const (
	rowField  = "the row"
	partField = "the part"
)

// plainNumber writes a value for a file name. Eight digits are all that a mesh can tell apart.
func plainNumber(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 8, 64), 64)
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// pathKey is equal for paths that some file system takes for the same.
func pathKey(path string) string { return strings.ToLower(filepath.Clean(path)) }

func checkDistinct(jobs []*job) error {
	taken := map[string]*job{}
	for _, j := range jobs {
		// Where fields are left, only the finished names can tell.
		if j.err != nil || len(j.output.Fields()) > 0 {
			continue
		}
		key := pathKey(j.output.String())
		if first := taken[key]; first != nil {
			return usagef("%s and %s would both be written to %s; tell them apart in -o with {model}, {n} or a param in braces", first, j, j.output)
		}
		taken[key] = j
	}
	return nil
}
