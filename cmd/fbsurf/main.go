// Command fbsurf turns short YAML models of fractional Bézier curves and
// surfaces into verified, printable solids. Run "fbsurf help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/fbsurf/fbsurf/internal/atomicfile"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

// The exit statuses.
const (
	exitFault       = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() { os.Exit(run()) }

func run() int {
	ctx := interruptible()
	root, started := newRoot(), false
	// Whatever fails before a command starts is the command line's fault.
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	stdout := &checkedWriter{w: os.Stdout}
	root.SetOut(stdout)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil && stdout.err != nil {
		err = fmt.Errorf("cannot write the result: %w", stdout.err)
	}
	switch _, misused := errors.AsType[usageError](err); {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "fbsurf: interrupted")
		return exitInterrupted
	case misused || !started:
		fmt.Fprintf(os.Stderr, "fbsurf: %v\nRun \"%s --help\" for its usage.\n", err, cmd.CommandPath())
		return exitUsage
	}
	report(cmd, err)
	return exitFault
}

// interruptible returns a context that Ctrl-C cancels. Work that does not
// notice in time is cut off, with no temporary file left behind.
func interruptible() context.Context {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, func() {
		time.Sleep(500 * time.Millisecond)
		atomicfile.Abandon()
		fmt.Fprintln(os.Stderr, "fbsurf: interrupted")
		os.Exit(exitInterrupted)
	})
	return ctx
}

// usageError is a fault of the command line, which gives exit status 2.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported gives exit status 1 for a failure that has been told already.
var errReported = errors.New("failed")

// report prints an error, or each of several joined ones. Faults in a model
// start with their place, so that editors can jump to it.
func report(cmd *cobra.Command, err error) {
	switch e := err.(type) {
	case nil:
	case model.Faults, model.Fault:
		fmt.Fprintln(cmd.ErrOrStderr(), err)
	case interface{ Unwrap() []error }:
		if all := e.Unwrap(); errors.Join(all...).Error() == err.Error() {
			for _, inner := range all {
				report(cmd, inner)
			}
			return
		}
		fmt.Fprintln(cmd.ErrOrStderr(), "fbsurf:", err)
	default:
		if err != errReported {
			fmt.Fprintln(cmd.ErrOrStderr(), "fbsurf:", err)
		}
	}
}

// warnf prints a warning on standard error.
func warnf(cmd *cobra.Command, format string, args ...any) {
	fmt.Fprintf(cmd.ErrOrStderr(), "warning: "+format+"\n", args...)
}
