// Bench measures fbsurf beside OpenSCAD, Manifold and Open CASCADE, and prints
// Markdown. It installs nothing. Run it from the module's root:
//
//	go run ./bench
//
// docs/performance.md describes the method.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// bench is the setting of one run.
type bench struct {
	dir     string // for files, and removed at the end
	fbsurf  string
	runs    int
	verbose bool
	shapes  []string
	peers   []string
	teapot  string // a patch file
	npm     string // the folder that holds node_modules/manifold-3d
}

type section struct {
	name string
	run  func(*bench) error
}

var sections = []section{
	{"peers", (*bench).compare},
	{"scaling", (*bench).scaling},
	{"formats", (*bench).formats},
	{"startup", (*bench).startup},
}

func main() {
	log.SetFlags(0)
	var err error
	if len(os.Args) > 2 && os.Args[1] == stopwatchFlag {
		err = stopwatch(os.Args[2:])
	} else {
		err = run()
	}
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

func run() error {
	b := &bench{}
	chosen := listFlag("sections", sections, func(s section) string { return s.name })
	shapeNames := listFlag("shapes", shapes, func(s shape) string { return s.name })
	peerNames := listFlag("peers", peers, func(p peer) string { return p.name })
	flag.StringVar(&b.fbsurf, "fbsurf", "", "the `program` to measure (default: build ./cmd/fbsurf)")
	flag.StringVar(&b.teapot, "teapot", "../shared/data/patches/teapot.bpt", "a patch `file` of Newell's teapot")
	flag.StringVar(&b.npm, "npm", "../peers", "the `folder` in which \"npm install manifold-3d\" was run")
	flag.IntVar(&b.runs, "runs", 9, "the most runs of a command; the quickest counts")
	flag.BoolVar(&b.verbose, "v", false, "show each setting that is tried on a peer")
	flag.Parse()
	if flag.NArg() > 0 || b.runs < 1 {
		return errors.New("give only flags, and at least one run; -h lists the flags")
	}
	b.shapes, b.peers = *shapeNames, *peerNames
	if _, err := os.Stat(referenceDir); err != nil {
		return fmt.Errorf("%w; run this from the module's root", err)
	}

	var err error
	if b.dir, err = os.MkdirTemp("", "fbsurf-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if b.fbsurf == "" {
		b.fbsurf = b.path("fbsurf")
		build := exec.Command("go", "build", "-o", b.fbsurf, "./cmd/fbsurf")
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
		if _, err := output(build); err != nil {
			return err
		}
	}
	fmt.Printf("%s, %d cores, %s/%s, %s.\n", processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
	for _, s := range sections {
		if slices.Contains(*chosen, s.name) {
			err = errors.Join(err, s.run(b))
		}
	}
	return err
}

// listFlag defines a flag that picks some of the items by name, or by default all.
func listFlag[T any](name string, items []T, nameOf func(T) string) *[]string {
	var all []string
	for _, item := range items {
		all = append(all, nameOf(item))
	}
	picked := all
	flag.Func(name, "a `list` out of "+strings.Join(all, ",")+" (default all)", func(text string) error {
		picked = strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
		for _, p := range picked {
			if !slices.Contains(all, p) {
				return fmt.Errorf("%q is none of %s", p, strings.Join(all, ", "))
			}
		}
		return nil
	})
	return &picked
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// export is the command that makes fbsurf write a model to a file.
func (b *bench) export(model string, tolerance float64, file string, more ...string) []string {
	return append([]string{b.fbsurf, "export", model, "--tolerance", fmt.Sprint(tolerance), "-o", file}, more...)
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if m := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); m != nil {
		return string(m[1])
	}
	return "Unnamed processor"
}

func printHeader(columns ...string) {
	fmt.Println()
	printRow(columns...)
	printRow(slices.Repeat([]string{"---"}, len(columns))...)
}

func printRow(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// grouped writes a count with commas.
func grouped(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
