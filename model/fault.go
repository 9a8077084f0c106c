package model

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode"
)

// Fault is something wrong at a place in a model file.
type Fault struct {
	Path string
	// Line and Column count from 1. A column is a character.
	Line, Column int
	// Err gives the cause and a remedy.
	Err error
	// Text is the line of the file.
	Text string
}

// Error returns "path:line:column: cause; remedy", then the line with a mark under the place.
func (f Fault) Error() string {
	const before, after = 70, 40
	line, at := []rune(printable(f.Text)), f.Column-1
	at = max(0, min(at, len(line)))
	if len(line) > at+after && len(line) > before+after {
		line = append(line[:max(at+after, before+after)], []rune("...")...)
	}
	if at > before+after {
		line, at = append([]rune("..."), line[at-before:]...), before+3
	}
	if strings.TrimSpace(f.Text) == "" {
		return f.Brief()
	}
	return fmt.Sprintf("%s\n%5d | %s\n      | %*s", f.Brief(), f.Line, string(line), at+1, "^")
}

// Brief returns the first line of Error.
func (f Fault) Brief() string {
	return printable(fmt.Sprintf("%s:%d:%d: %v", f.Path, f.Line, f.Column, f.Err))
}

// Unwrap returns Err.
func (f Fault) Unwrap() error { return f.Err }

// printable keeps a file's text from steering the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// Faults is the error that lists what is wrong with a model, in the file's order.
type Faults []Fault

func (all Faults) Error() string {
	var lines []string
	for _, f := range all[:min(len(all), maxFaults)] {
		lines = append(lines, f.Error())
	}
	if len(all) > maxFaults {
		lines = append(lines, "and more faults after these")
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns each fault.
func (all Faults) Unwrap() []error {
	errs := make([]error, len(all))
	for i, f := range all {
		errs[i] = f
	}
	return errs
}

// tidy sorts the faults and drops those told twice.
func (all Faults) tidy() Faults {
	slices.SortStableFunc(all, func(a, b Fault) int {
		return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return slices.CompactFunc(all, func(a, b Fault) bool { return a.Brief() == b.Brief() })
}

// unreadable words a failure to open or read a file.
func unreadable(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot read %s: %w; check the name and the folder", path, err)
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}
