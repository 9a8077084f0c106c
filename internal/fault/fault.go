// Package fault ties an error to the input that caused it. Geometry packages
// name the input by its keys in a model file, and package model turns those
// keys into a line and column.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

// Error is an error about the input at Path, such as "segments/1/shape".
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// At formats an error about the input at path, as fmt.Errorf does.
func At(path, format string, args ...any) error {
	return &Error{path, fmt.Errorf(format, args...)}
}

// Under places every error in err below path. It returns nil for nil.
func Under(path string, err error) error {
	var all []error
	for _, e := range Split(err) {
		all = append(all, &Error{strings.Trim(path+"/"+e.Path, "/"), e.Err})
	}
	return errors.Join(all...)
}

// Split lists the errors that errors.Join put together, each with its path.
func Split(err error) []*Error {
	switch e := err.(type) {
	case nil:
		return nil
	case *Error:
		return []*Error{e}
	case interface{ Unwrap() []error }:
		var all []*Error
		for _, inner := range e.Unwrap() {
			all = append(all, Split(inner)...)
		}
		return all
	}
	return []*Error{{Err: err}}
}

// Count writes "1 point" or "3 points".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
