package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"github.com/fbsurf/fbsurf/internal/atomicfile"
	"github.com/spf13/cobra"
)

// writeFile writes a file whole or not at all, and never over one of the
// inputs. The writer is not buffered.
func writeFile(ctx context.Context, path string, inputs []string, write func(io.Writer) error) error {
	if err := checkNotInput(path, inputs); err != nil {
		return err
	}
	return atomicfile.Write(ctx, path, atomicfile.Options{}, write)
}

// writeResult writes a file and says so, or for the path "-" writes to standard output.
func writeResult(cmd *cobra.Command, path string, inputs []string, size string, write func(io.Writer) error) error {
	if path == "-" {
		return write(cmd.OutOrStdout())
	}
	if err := writeFile(cmd.Context(), path, inputs, write); err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "wrote %s%s\n", path, size)
	return nil
}

// checkNotInput refuses a path that leads to one of the inputs, by any name or link.
func checkNotInput(path string, inputs []string) error {
	out, err := os.Stat(path)
	if err != nil || !out.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		if in, err := os.Stat(input); err == nil && os.SameFile(in, out) {
			return fmt.Errorf("writing %s would overwrite the input %s; choose another name with -o", path, input)
		}
	}
	return nil
}

// stem returns a file's name without its folder and extension.
func stem(path string) string {
	base := filepath.Base(path)
	return strings.TrimSuffix(base, filepath.Ext(base))
}

// printJSON writes a value as indented JSON.
func printJSON[T any](w io.Writer, value T) error {
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	return enc.Encode(value)
}

// grouped writes a count as 12,345.
func grouped(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// checkedWriter remembers a failure of standard output, so that a result lost
// to a full disk shows in the exit status.
type checkedWriter struct {
	w   io.Writer
	mu  sync.Mutex
	err error
}

func (c *checkedWriter) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	n, err := c.w.Write(p)
	if c.err == nil {
		c.err = err
	}
	return n, err
}
