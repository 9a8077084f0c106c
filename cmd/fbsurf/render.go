package main

import (
	"cmp"
	"errors"
	"fmt"
	"image/png"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/place"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/printcheck"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/render"
	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"
)

func init() { register(renderCommand) }

type renderFlags struct {
	modelFlags
	output, size, view, cut, color string
	limit                          float64
}

func renderCommand() *cobra.Command {
	var f renderFlags
	cmd := &cobra.Command{
		Use:   "render MODEL|MESH",
		Short: "Draw a shaded picture, with no display",
		Long: `Draw a model or a mesh file as a PNG picture that frames itself.

The colours gaussian, mean, class and zebra show a model's bare skin with its exact
curvature; on a mesh file they are estimates. Legends are in mm.`,
		Example: `  fbsurf render vase.yaml
  fbsurf render vase.yaml --color gaussian -o curvature.png
  fbsurf render vase.yaml --cut y --view 20,15 --size 800x1000
  fbsurf render part.stl --color overhang --limit 50`,
		Args: wantArgs(1, 1),
		RunE: f.run,
	}
	f.add(cmd)
	f.addTolerance(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the PNG `file` to write, or - for standard output (default: the input's name with .png)")
	flags.StringVar(&f.size, "size", "1200x900", "the picture's `WIDTHxHEIGHT` in pixels")
	flags.StringVar(&f.view, "view", "", "front, back, left, right, top, bottom, iso, or `AZIMUTH,ELEVATION` in degrees (default 30,22)")
	flags.StringVar(&f.cut, "cut", "", "cut away the near side of a `plane`: x, y or z through the middle, or z=40 in mm")
	flags.StringVar(&f.color, "color", "solid", "the `mode`: solid, gaussian, mean, class, zebra, overhang or thickness")
	flags.Float64Var(&f.limit, "limit", 0, "the `value` at the end of the colour scale, or the steepest safe overhang (default: fitted, or 45)")
	var modes []string
	for m := render.Solid; m <= render.Thickness; m++ {
		modes = append(modes, m.String())
	}
	completeFlag(cmd, "color", cobra.FixedCompletions(modes, cobra.ShellCompDirectiveNoFileComp))
	completeFlag(cmd, "view", cobra.FixedCompletions(slices.Sorted(maps.Keys(namedViews())), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (f *renderFlags) run(cmd *cobra.Command, args []string) error {
	opts, err := f.options()
	if err != nil {
		return err
	}
	output := cmp.Or(f.output, stem(args[0])+".png")
	if !strings.EqualFold(filepath.Ext(output), ".png") && output != "-" || f.output == "" && args[0] == "-" {
		return usagef("render writes PNG; give -o a name that ends in .png")
	}
	m, file, err := f.openModelOrMesh(cmd, args[0])
	if err != nil {
		return err
	}
	var parts []render.Part
	inputs := args
	if m != nil {
		if parts, err = f.modelParts(cmd, m, opts.Mode); err != nil {
			return err
		}
		inputs = m.Files()
	} else {
		for _, m := range file.Meshes {
			// Only a closed mesh has an inside for a cut to show.
			m.Sheet = m.Sheet || opts.Cut != nil && m.Curvature(mesh.DefaultCrease).BorderLength > 0
			parts = append(parts, render.Part{Mesh: m})
		}
	}
	for i := 0; opts.Mode == render.Thickness && i < len(parts); i++ {
		if parts[i].Thickness, err = printcheck.Thickness(cmd.Context(), parts[i].Mesh); err != nil {
			return err
		}
	}
	img, err := render.Picture(cmd.Context(), opts, parts...)
	if err != nil {
		return err
	}
	return writeResult(cmd, output, inputs, fmt.Sprintf(", %d x %d pixels", opts.Width, opts.Height), func(w io.Writer) error { return png.Encode(w, img) })
}

// modelParts returns a model's parts in mm. One that is no valid body is drawn
// as well as it can be, since a picture is how its fault is found.
func (f *renderFlags) modelParts(cmd *cobra.Command, m *model.Model, mode render.Mode) ([]render.Part, error) {
	d, err := f.evaluate(cmd, m)
	if err != nil {
		return nil, err
	}
	if len(d.Parts) == 0 {
		return nil, fmt.Errorf("%s has only curves, and no part to draw; draw those with fbsurf plot", m.Path())
	}
	parts := make([]render.Part, len(d.Parts))
	for i, part := range d.Parts {
		if !mode.UsesSkin() {
			result, err := part.Mesh(cmd.Context(), d.Tolerance)
			if cmd.Context().Err() != nil || result == nil && mode == render.Thickness {
				return nil, errors.Join(err, cmd.Context().Err())
			}
			if result != nil {
				if parts[i].Mesh = result.Mesh; err != nil {
					warnf(cmd, "drawing a body that failed validation: %v", err)
				}
				continue
			}
			warnf(cmd, "drawing the bare skin: %v", err)
		}
		for _, sf := range part.Placed() {
			parts[i].Skin = append(parts[i].Skin, place.Surface(sf, vec.Scaling(r3.Vec{X: d.Unit, Y: d.Unit, Z: d.Unit})))
		}
		parts[i].Outward = outwardOf(part)
	}
	return parts, nil
}

func namedViews() map[string]render.View {
	return map[string]render.View{
		"front": {}, "back": {Azimuth: 180}, "left": {Azimuth: -90}, "right": {Azimuth: 90},
		"top": {Elevation: 90}, "bottom": {Elevation: -90},
		"iso": {Azimuth: 45, Elevation: 35.264},
	}
}

func (f *renderFlags) options() (opts render.Options, err error) {
	if opts.Mode, err = render.ParseMode(f.color); err != nil {
		return opts, usagef("--color: %w", err)
	}
	if opts.Width, opts.Height, err = parsePixels(f.size); err != nil {
		return opts, err
	}
	if view, ok := namedViews()[strings.ToLower(f.view)]; ok {
		opts.View = &view
	} else if f.view != "" {
		azimuth, elevation, ok := parsePair(f.view, ",:")
		if !ok {
			return opts, usagef("--view takes front, back, left, right, top, bottom, iso or two angles, as in --view 30,22, not %q", f.view)
		}
		opts.View = &render.View{Azimuth: azimuth, Elevation: elevation}
	}
	if f.cut != "" {
		axis, position, placed := strings.Cut(strings.ToLower(f.cut), "=")
		normal, known := map[string]r3.Vec{"x": vec.X, "y": vec.Y, "z": vec.Z}[strings.TrimSpace(axis)]
		var at lengthFlag
		if !known || placed && at.Set(position) != nil {
			return opts, usagef("--cut takes x, y or z, or a plane such as z=40, not %q", f.cut)
		}
		if opts.Cut = (&render.Cut{Normal: normal}); placed {
			opts.Cut.Through = new(r3.Scale(at.mm, normal))
		}
	}
	if opts.Limit = f.limit; !(f.limit >= 0) || !vec.Finite(f.limit) || opts.Mode == render.Overhang && f.limit >= 90 {
		return opts, usagef("--limit takes a number above 0, and for overhang below 90, not %g", f.limit)
	}
	return opts, nil
}

// parsePixels reads WIDTHxHEIGHT, or one number for a square.
func parsePixels(text string) (width, height int, err error) {
	w, h, ok := parsePair(text, "xX×,")
	if !ok {
		w, h, ok = parsePair(text+"x"+text, "x")
	}
	if !ok || min(w, h) < 16 || max(w, h) > 10_000 || w != float64(int(w)) || h != float64(int(h)) {
		return 0, 0, usagef("--size takes whole pixels from 16 to 10000, as in --size 1200x900, not %q", text)
	}
	return int(w), int(h), nil
}

// parsePair reads two finite numbers that one of the separators parts.
func parsePair(text, separators string) (a, b float64, ok bool) {
	fields := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
	if len(fields) != 2 {
		return 0, 0, false
	}
	a, errA := strconv.ParseFloat(strings.TrimSpace(fields[0]), 64)
	b, errB := strconv.ParseFloat(strings.TrimSpace(fields[1]), 64)
	return a, b, errA == nil && errB == nil && vec.Finite(a, b)
}
