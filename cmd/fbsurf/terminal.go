package main

import (
	"os"

	"github.com/fbsurf/fbsurf/internal/progress"
	"golang.org/x/term"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// startProgress returns a bar on standard error, or nil if that is no terminal.
func startProgress(verb string, total int) *progress.Bar {
	if !isTerminal(os.Stderr) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return progress.Start(os.Stderr, verb, total)
}
