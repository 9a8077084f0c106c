package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"

	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/viewer"
	"github.com/spf13/cobra"
)

func init() { register(viewCommand) }

type viewFlags struct {
	modelFlags
	printer        checkFlags
	port           int
	noOpen, window bool
}

func viewCommand() *cobra.Command {
	var f viewFlags
	cmd := &cobra.Command{
		Use:   "view MODEL|MESH",
		Short: "Shape a model with sliders in a live preview",
		Long: `Serve a preview on 127.0.0.1, print its address and open it in the browser. Drag
sliders and control points, watch the curvature and the print figures, and save the
numbers back into the file. It reloads when the file changes. Ctrl-C stops it.`,
		Example: `  fbsurf view vase.yaml
  fbsurf view download.stl
  fbsurf view vase.yaml --no-open --port 8080    (then: ssh -L 8080:127.0.0.1:8080 host)`,
		Args: wantArgs(1, 1),
		RunE: f.run,
	}
	f.add(cmd)
	f.addTolerance(cmd)
	f.printer.addPrinter(cmd)
	cmd.Flags().IntVar(&f.port, "port", 0, "the port to listen on (default: a free one)")
	cmd.Flags().BoolVar(&f.noOpen, "no-open", false, "only print the address")
	cmd.Flags().BoolVar(&f.window, "window", false, "use a native window (needs a build with -tags window)")
	cmd.MarkFlagsMutuallyExclusive("window", "port")
	return cmd
}

func (f *viewFlags) run(cmd *cobra.Command, args []string) error {
	opts, err := f.options(cmd, args[0])
	if err != nil {
		return err
	}
	if f.window {
		return viewer.Window(cmd.Context(), args[0], opts)
	}
	server, err := viewer.Serve(args[0], opts)
	if err != nil {
		return err
	}
	defer server.Close()
	report(cmd, server.Fault())
	fmt.Fprintln(cmd.OutOrStdout(), server.URL())
	if f.noOpen || openBrowser(server.URL()) != nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "Open that address in a browser.")
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Press Ctrl-C to stop.")
	<-cmd.Context().Done()
	return nil
}

func (f *viewFlags) options(cmd *cobra.Command, path string) (viewer.Options, error) {
	opts := viewer.Options{Port: f.port, Parts: f.parts, Tolerance: f.tolerance.mm, Set: map[string]float64{}}
	if f.port < 0 || f.port > 65535 {
		return opts, usagef("--port takes a number from 1 to 65535, not %d", f.port)
	}
	if f.tolerance.given {
		if err := model.CheckTolerance(f.tolerance.mm); err != nil {
			return opts, fmt.Errorf("--tolerance: %w", err)
		}
	}
	var err error
	if opts.Printer, err = f.printer.options(); err != nil || len(f.set) == 0 {
		return opts, err
	}
	m, err := f.openModel(cmd, path)
	for i := 0; err == nil && i < len(f.set); i++ {
		name, value, _ := strings.Cut(f.set[i], "=")
		opts.Set[strings.TrimSpace(name)], err = m.ParseNumber(value)
	}
	return opts, err
}

func openBrowser(url string) error {
	var opener *exec.Cmd
	switch {
	case runtime.GOOS == "darwin":
		opener = exec.Command("open", url)
	case runtime.GOOS == "windows":
		opener = exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	case os.Getenv("DISPLAY") == "" && os.Getenv("WAYLAND_DISPLAY") == "" && os.Getenv("BROWSER") == "":
		return errors.New("there is no display")
	default:
		opener = exec.Command("xdg-open", url)
	}
	if err := opener.Start(); err != nil {
		return err
	}
	go opener.Wait()
	return nil
}
