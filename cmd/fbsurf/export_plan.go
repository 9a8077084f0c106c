package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/paramtable"
	"github.com/fbsurf/fbsurf/internal/pattern"
	"github.com/fbsurf/fbsurf/internal/watch"
	"github.com/spf13/cobra"
)

// job is one variant of one input. It makes one file, or with --split several.
type job struct {
	*input
	variant variant
	// which tells the variant in messages, and name is its row's in a CSV.
	which, name string
	output      pattern.Pattern
	// err is why it cannot start.
	err error
}

// plan is all that one call of export is to write.
type plan struct {
	format string
	jobs   []*job
	inputs []string
	// folders is whether folders that are missing are made.
	folders bool
}

// newPlan opens the inputs and names the files. An input that is at fault
// becomes a job that fails, so that the others go on.
func (f *exportFlags) newPlan(cmd *cobra.Command, paths []string, watched *watch.Files) (*plan, error) {
	format, err := f.chooseFormat()
	if err != nil {
		return nil, err
	}
	p := &plan{format: format}
	uses := func(paths ...string) {
		watched.Add(paths...)
		p.inputs = append(p.inputs, paths...)
	}
	if uses(paths...); f.csv != "" {
		uses(f.csv)
	}
	for i, path := range paths {
		in, err := f.openInput(cmd, path)
		if i > 0 && f.output == "" && errors.Is(err, fs.ErrNotExist) && formatNamed(filepath.Ext(path)) != "" {
			err = fmt.Errorf("%w, or if it is the file to write, put -o before it", err)
		}
		var jobs []*job
		if err == nil && in.model != nil {
			uses(in.model.Files()...)
		}
		if err == nil {
			jobs, err = f.variants(cmd, in)
		}
		if isUsage(err) {
			return nil, err
		} else if err != nil {
			p.jobs = append(p.jobs, &job{err: err})
			continue
		}
		if err := f.nameFiles(path, format, jobs); err != nil {
			return nil, err
		}
		if p.jobs = append(p.jobs, jobs...); len(p.jobs) > maxVariants {
			return nil, fmt.Errorf("this makes more than the limit of %d files; run it in several parts", maxVariants)
		}
	}
	folder, name, _ := f.destination()
	p.folders = folder != "" || len(p.jobs) > 1 || f.split || len(pattern.Parse(name).Fields()) > 0
	if f.output == "-" && (len(p.jobs) > 1 || f.split) {
		return nil, usagef("standard output takes one file, and this makes several; give -o a folder or a pattern")
	}
	return p, checkDistinct(p.jobs)
}

// variants returns a job for each row of --csv at each value of --over.
func (f *exportFlags) variants(cmd *cobra.Command, in *input) (jobs []*job, err error) {
	if in.model == nil {
		if len(f.over) > 0 || f.csv != "" || len(f.set) > 0 || f.filled || f.tolerance.given {
			return nil, usagef("%s is a mesh, which is converted as it is; --over, --csv, --set, --filled and --tolerance are for models", in.label)
		}
		return []*job{{input: in}}, nil
	}
	rows := []*job{{input: in, variant: variant{model: in.model}}}
	if f.csv != "" {
		if rows, err = f.rows(cmd, in); err != nil {
			return nil, err
		}
	}
	for _, row := range rows {
		if row.err != nil {
			jobs = append(jobs, row)
			continue
		}
		all, err := f.over.variants(row.variant.model)
		if err != nil {
			return nil, err
		}
		for _, v := range all {
			j := *row
			for _, s := range v.settings {
				j.which = strings.TrimPrefix(j.which+", "+s.String(), ", ")
			}
			j.variant = variant{v.model, slices.Concat(v.settings, row.variant.settings)}
			jobs = append(jobs, &j)
		}
		if len(jobs) > maxVariants {
			break
		}
	}
	return jobs, nil
}

func (f *exportFlags) rows(cmd *cobra.Command, in *input) (jobs []*job, err error) {
	file, err := os.Open(f.csv)
	if err != nil {
		return nil, fmt.Errorf("--csv: %w", err)
	}
	defer file.Close()
	rows, notes, err := paramtable.Read(file, in.model.Params(), maxVariants)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.csv, err)
	}
	for _, note := range notes {
		warnf(cmd, "%s: %s", f.csv, note)
	}
	for i, row := range rows {
		j := &job{input: in, variant: variant{model: in.model}, which: fmt.Sprintf("%s:%d", f.csv, row.Line), name: cmp.Or(row.Name, ordinal(i, len(rows))), err: row.Err}
		for _, cell := range row.Cells {
			if j.err != nil {
				break
			}
			value, err := in.model.ParseNumber(cell.Text)
			if err == nil {
				j.variant.model, err = j.variant.model.Set(cell.Param, value)
			}
			if j.variant.settings = append(j.variant.settings, setting{cell.Param, value}); err != nil {
				j.err = fmt.Errorf("%s is %q: %w", cell.Param, cell.Text, err)
			}
		}
		if j.err != nil {
			j.err, j.which = fmt.Errorf("%s: %w", j.which, j.err), ""
		}
		jobs = append(jobs, j)
	}
	return jobs, nil
}

func (j *job) String() string {
	if j.which == "" {
		return j.label
	}
	return j.label + " (" + j.which + ")"
}
