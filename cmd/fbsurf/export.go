package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/suggest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/obj"
	"github.com/fbsurf/fbsurf/mesh/stl"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"
)

func init() { register(exportCommand) }

// format is a kind of file that export writes. Its ascii is set if --ascii picks another writer.
type format struct {
	write, ascii func(w io.Writer, name string, meshes ...*mesh.Mesh) error
}

// formats is keyed by extension.
var formats = map[string]format{
	"stl": {write: stl.Write, ascii: stl.WriteASCII},
	"obj": {write: obj.Write},
}

type exportFlags struct {
	modelFlags
	output               string
	ascii, filled, force bool
}

func exportCommand() *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:   "export MODEL...",
		Short: "Write a model as a verified mesh file",
		Long: `Mesh each model, check that it is a closed solid that does not cross itself, and
write it. The file is MODEL's name with .stl in the current folder, or the one
given with -o, in the format of its extension. A failure leaves old files as they were.`,
		Example: `  fbsurf export vase.yaml
  fbsurf export vase.yaml --set height=200 --tolerance 0.05 -o tall.obj
  fbsurf export vase.yaml --filled -o spiral.stl`,
		Args: wantArgs(1, -1),
		RunE: f.run,
	}
	f.add(cmd)
	f.addTolerance(cmd)
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "the `file` to write (default: MODEL's name with .stl)")
	cmd.Flags().BoolVar(&f.ascii, "ascii", false, "write STL as text")
	cmd.Flags().BoolVar(&f.filled, "filled", false, "ignore wall, for spiral printing")
	cmd.Flags().BoolVar(&f.force, "force", false, "write a body that failed validation")
	return cmd
}

func (f *exportFlags) run(cmd *cobra.Command, args []string) error {
	outputs := make([]string, len(args))
	for i, path := range args {
		if outputs[i] = f.output; f.output == "" {
			outputs[i] = stem(path) + ".stl"
		}
		if first := slices.Index(outputs, outputs[i]); first < i {
			return usagef("%s and %s would both be written to %s; export them one at a time, with -o", args[first], path, outputs[i])
		}
	}
	var errs []error
	for i, path := range args {
		errs = append(errs, f.export(cmd, path, outputs[i]))
	}
	return errors.Join(errs...)
}

func (f *exportFlags) export(cmd *cobra.Command, path, output string) error {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(output), "."))
	as, known := formats[extension]
	if !known {
		return usagef("cannot tell the format of %s; end its name in .%s", output, suggest.Or(slices.Sorted(maps.Keys(formats))))
	}
	if f.ascii && as.ascii != nil {
		as.write = as.ascii
	}
	m, d, err := f.load(cmd, path)
	if err != nil {
		return err
	}
	results, err := f.mesh(cmd, path, d)
	if err != nil {
		return err
	}
	var meshes []*mesh.Mesh
	for _, r := range results {
		meshes = append(meshes, r.Mesh)
	}
	if err := writeFile(cmd.Context(), output, m.Files(), func(w io.Writer) error { return as.write(w, d.Name, meshes...) }); err != nil {
		return err
	}
	summarize(cmd.OutOrStdout(), output, d.Tolerance, results)
	return nil
}

// mesh meshes every part, and returns the faults of them all.
func (f *exportFlags) mesh(cmd *cobra.Command, path string, d *model.Design) ([]*tessellate.Result, error) {
	if len(d.Parts) == 0 {
		return nil, fmt.Errorf("%s has only curves, and nothing to export; add a part with a builder such as revolve or extrude", path)
	}
	var results []*tessellate.Result
	var errs []error
	for _, part := range d.Parts {
		if f.filled {
			part = part.Filled()
		}
		r, err := part.Mesh(cmd.Context(), d.Tolerance)
		switch invalid := r != nil && errors.Is(err, mesh.ErrInvalid); {
		case invalid && f.force:
			warnf(cmd, "writing a body that failed validation: %v", err)
		case invalid:
			errs = append(errs, err, errors.New("nothing was written; --force writes the body as it is"))
			continue
		case err != nil:
			errs = append(errs, err)
			continue
		}
		for _, w := range r.Warnings {
			warnf(cmd, "part %q: %s", part.Name, w)
		}
		results = append(results, r)
	}
	return results, errors.Join(errs...)
}

func summarize(w io.Writer, path string, tolerance float64, results []*tessellate.Result) {
	box := vec.Bounds()
	var triangles int
	var volume, capacity, area float64
	for _, r := range results {
		bounds := r.Mesh.Bounds()
		box.Add(bounds.Min)
		box.Add(bounds.Max)
		triangles += len(r.Mesh.Triangles)
		volume, capacity, area = volume+r.Volume, capacity+r.Capacity, area+r.Area
	}
	size := r3.Sub(box.Max, box.Min)
	fmt.Fprintf(w, "wrote %s\n  size       %.5g x %.5g x %.5g mm\n  triangles  %s\n  tolerance  %g mm\n",
		path, size.X, size.Y, size.Z, grouped(triangles), tolerance)
	if volume == 0 {
		fmt.Fprintf(w, "  area       %.6g mm² (a sheet has no volume)\n", area)
	} else {
		fmt.Fprintf(w, "  volume     %.5g cm³\n", volume/1000)
	}
	if capacity > 0 {
		fmt.Fprintf(w, "  capacity   %.4g ml\n", capacity/1000)
	}
}
