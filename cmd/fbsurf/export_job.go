package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/internal/export"
	"github.com/fbsurf/fbsurf/internal/pattern"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

// piece is a part that is ready to be written.
type piece struct {
	*tessellate.Result
	// body is set for STEP, where the mesh serves only to validate and measure it.
	body *body.Body
	// unsound is set for a converted mesh whose volume means nothing.
	unsound bool
}

// document is what one file holds.
type document struct {
	title     string
	tolerance float64 // 0 for a converted mesh
	pieces    []piece
}

// run does one job. With --split, parts that fail do not hold back the others.
func (b *batch) run(cmd *cobra.Command, j *job) error {
	const preparing = 0.7 // of the time, for the bar
	if err := cmp.Or(j.err, cmd.Context().Err()); err != nil {
		b.bar.Add(1)
		return err
	}
	prepare := b.build
	if j.model == nil {
		prepare = b.convert
	}
	doc, err := prepare(cmd, j)
	b.bar.Add(preparing)
	defer b.bar.Add(1 - preparing)
	if !b.split {
		if err != nil {
			return err
		}
		return b.write(cmd, j, j.output.String(), doc)
	}
	errs, taken := []error{err}, map[string]bool{}
	for i, p := range doc.pieces {
		name := pattern.Safe(cmp.Or(p.Mesh.Name, ordinal(i, len(doc.pieces))))
		free := name
		for n := 2; taken[pathKey(free)]; n++ {
			free = strconv.Itoa(n) + "-" + name
		}
		taken[pathKey(free)] = true
		errs = append(errs, b.write(cmd, j, j.output.Fill("part", free).Fill(partField, free).String(), document{doc.title, doc.tolerance, []piece{p}}))
	}
	return errors.Join(errs...)
}

func noParts(label string) error {
	return fmt.Errorf("%s has only curves, and no body; add a part with a builder such as revolve or extrude", label)
}

// build makes every part of a model, and returns the faults of them all.
func (b *batch) build(cmd *cobra.Command, j *job) (document, error) {
	d, err := b.evaluate(cmd, j.variant.model)
	if err != nil {
		return document{}, err
	}
	if len(d.Parts) == 0 {
		return document{}, noParts(j.label)
	}
	for _, field := range j.output.Fields() {
		if param, ok := d.Param(field); ok {
			j.output = j.output.Fill(field, plainNumber(param.Value))
		}
	}
	doc := document{title: d.Name, tolerance: d.Tolerance}
	var errs []error
	for _, part := range d.Parts {
		if b.filled {
			part = part.Filled()
		}
		p, err := b.buildPart(cmd, part, d.Tolerance)
		if errs = append(errs, err); err == nil {
			doc.pieces = append(doc.pieces, p)
		}
	}
	return doc, errors.Join(errs...)
}

func (b *batch) buildPart(cmd *cobra.Command, part model.Part, tolerance float64) (piece, error) {
	var p piece
	var err error
	if b.plan.format == export.STEP {
		if p.body, err = part.Body(); err != nil {
			return piece{}, err
		}
		tolerance = max(tolerance, p.body.Boundary().Bounds.Size()/20_000)
	}
	r, err := part.Mesh(cmd.Context(), tolerance)
	switch invalid := r != nil && errors.Is(err, mesh.ErrInvalid); {
	case invalid && b.force:
		warnf(cmd, "writing a body that failed validation: %v", err)
	case invalid:
		return piece{}, errors.Join(err, errors.New("nothing was written; --force writes the body as it is"))
	case err != nil:
		return piece{}, err
	}
	for _, w := range r.Warnings {
		warnf(cmd, "part %q: %s", part.Name, w)
	}
	p.Result = r
	return p, nil
}

// convert takes a mesh file as it is, and says what is wrong with it.
func (b *batch) convert(cmd *cobra.Command, j *job) (document, error) {
	if b.plan.format == export.STEP {
		return document{}, fmt.Errorf("%s is a mesh, and STEP needs the true surfaces of a model; write it as stl, obj, 3mf, ply or glb", j.label)
	}
	file, err := b.readMesh(cmd, j.input)
	if err != nil {
		return document{}, err
	}
	doc := document{title: cmp.Or(file.Name, stem(j.label))}
	var faults []mesh.Fault
	for _, m := range file.Meshes {
		in, err := m.Inspect()
		if err != nil {
			return document{}, fmt.Errorf("%s: %w", j.label, err)
		}
		p := piece{Result: &tessellate.Result{Mesh: m, Area: m.Area()}, unsound: in.OpenEdges > 0 && !m.Sheet}
		if !m.Sheet {
			p.Volume, faults = in.Outward.Volume(), append(faults, in.Faults...)
		}
		doc.pieces = append(doc.pieces, p)
	}
	slices.SortStableFunc(faults, func(a, b mesh.Fault) int { return cmp.Compare(a.Kind, b.Kind) })
	for _, f := range slices.CompactFunc(faults, func(a, b mesh.Fault) bool { return a.Kind == b.Kind }) {
		warnf(cmd, "%s is written as it is, and is not a sound solid: %v; fbsurf check tells more", j.label, &f)
	}
	return doc, nil
}

func (b *batch) write(cmd *cobra.Command, j *job, path string, doc document) error {
	file := export.File{Format: b.plan.format, Title: doc.title, Tolerance: doc.tolerance, ASCII: b.ascii}
	for _, p := range doc.pieces {
		file.Parts = append(file.Parts, export.Part{Mesh: p.Mesh, Body: p.body})
	}
	encode := func(w io.Writer) error { return file.Write(cmd.Context(), w) }
	if b.output == "-" {
		if err := encode(b.stdout); err != nil {
			return fmt.Errorf("cannot write to standard output: %w", err)
		}
		summarize(cmd.ErrOrStderr(), "standard output", doc)
		return nil
	}
	if other, taken := b.written.LoadOrStore(pathKey(path), j); taken {
		return fmt.Errorf("%s and %s would both be written to %s; tell them apart in -o with {model} or {n}", other, j, path)
	}
	if b.folders {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return fmt.Errorf("cannot make the folder for %s: %w", path, err)
		}
	}
	if err := writeFile(cmd.Context(), path, b.inputs, encode); err != nil {
		return err
	}
	if j.which == "" {
		summarize(cmd.OutOrStdout(), path, doc)
	} else {
		summarizeBriefly(cmd.OutOrStdout(), path, doc)
	}
	return nil
}
