package guard

import (
	"context"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

// TestManual follows each page from top to bottom, in a folder of its own.
//
//   - A yaml block is a model, and must export. If the paragraph before it names
//     a file, such as `mine.yaml`, it is saved as that. So is a csv block.
//   - The fbsurf commands of an sh block must succeed.
//   - A console block is for what needs the reader's own files or never ends.
//     Its commands, like those in running text, only have their flags checked.
//   - A go block is run if it is a program. Otherwise it must be part of a test.
//   - A block after a line "<!-- not run: the reason -->" is passed over.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the manual's commands need sh")
	}
	bin := t.TempDir()
	goTool(t, "build", "-ldflags=-s -w", "-o", bin, "./cmd/fbsurf")
	var tests strings.Builder
	for _, p := range list(t, "./...") {
		for _, name := range append(p.TestGoFiles, p.XTestGoFiles...) {
			tests.Write(must(os.ReadFile(filepath.Join(p.Dir, name))))
		}
	}
	tested := squeezed(tests.String())

	for _, path := range append(must(filepath.Glob(root+"/docs/*.md")), must(filepath.Glob(root+"/*.md"))...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			r := reader{t: t, bin: bin, dir: t.TempDir(), tested: tested}
			r.furnish()
			page := strings.ReplaceAll(string(must(os.ReadFile(path))), "\r", "")
			for _, m := range block.FindAllStringSubmatch(page, -1) {
				if before, language, text := m[1], m[2], m[3]; !strings.Contains(before, "<!-- not run: ") {
					r.follow(before, language, text)
				}
			}
			for _, m := range inlineCommand.FindAllStringSubmatch(page, -1) {
				r.checkFlags(m[1])
			}
		})
	}
}

var (
	// block matches a paragraph, and the language and text of the fenced block after it.
	block         = regexp.MustCompile("(?m)((?:^(?:[^`\n]|`[^`]).*\n)*)\n*^```(\\w*)\n((?s:.*?))^```$")
	command       = regexp.MustCompile(`(?m)^(?:\$ )?(?:fbsurf|go run \./cmd/fbsurf)( .*)$`)
	inlineCommand = regexp.MustCompile("`fbsurf( [a-z-][^`\n]*)`")
	namedFile     = regexp.MustCompile("`([\\w-]+\\.(?:yaml|csv))`")
)

func squeezed(code string) string { return strings.Join(strings.Fields(code), " ") }

// reader does what a page says.
type reader struct {
	t        *testing.T
	bin, dir string
	tested   string // the source of all tests
}

// furnish provides the starters, and stand-ins for the pictures that the manual names.
func (r reader) furnish() {
	check(r.t, os.CopyFS(filepath.Join(r.dir, "examples"), os.DirFS(root+"/examples")))
	oval := image.NewGray(image.Rect(0, 0, 80, 100))
	for y := range 100 {
		for x := range 80 {
			if (x-40)*(x-40)*2+(y-50)*(y-50) > 40*40 {
				oval.SetGray(x, y, color.Gray{Y: 255})
			}
		}
	}
	var picture strings.Builder
	check(r.t, png.Encode(&picture, oval))
	r.save("amphora.png", picture.String())
	r.save("horse.png", picture.String())
}

func (r reader) save(name, text string) string {
	path := filepath.Join(r.dir, name)
	check(r.t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func (r reader) follow(before, language, text string) {
	switch language {
	case "yaml", "csv":
		name := "shown." + language
		if m := namedFile.FindStringSubmatch(before); m != nil {
			name = m[1]
		}
		r.save(name, text)
		if language == "yaml" && strings.Contains(text, "parts:") {
			r.fbsurf(" export " + name + " -o shown.stl")
		} else if language == "yaml" {
			r.fbsurf(" score " + name)
		}
	case "sh":
		for _, m := range command.FindAllStringSubmatch(strings.ReplaceAll(text, "\\\n", ""), -1) {
			r.fbsurf(m[1])
		}
	case "console":
		for _, m := range command.FindAllStringSubmatch(text, -1) {
			r.checkFlags(m[1])
		}
	case "go":
		if strings.HasPrefix(text, "package main") {
			goTool(r.t, "build", "-ldflags=-s -w", "-o", r.dir, r.save("program.go", text))
			r.shell("./program")
		} else if !strings.Contains(r.tested, squeezed(text)) {
			r.t.Errorf("no test or example holds this code:\n%s", text)
		}
	default:
		if command.MatchString(text) {
			r.t.Errorf("mark this block as sh or console:\n%s", text)
		}
	}
}

var (
	subcommand = regexp.MustCompile(`^ [a-z]+\b`)
	flagName   = regexp.MustCompile(`[ \[](--?[a-z][a-z-]*)`)
)

// checkFlags looks for a command, and each of its flags, in the help.
func (r reader) checkFlags(arguments string) {
	help := r.fbsurf(subcommand.FindString(arguments) + " --help")
	for _, m := range flagName.FindAllStringSubmatch(arguments, -1) {
		if !regexp.MustCompile(" " + m[1] + `[ ,\[]`).MatchString(help) {
			r.t.Errorf("fbsurf%s: the help has no %s", arguments, m[1])
		}
	}
}

func (r reader) fbsurf(arguments string) string { return r.shell("fbsurf" + arguments) }

func (r reader) shell(line string) string {
	ctx, cancel := context.WithTimeout(r.t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", "exec "+line)
	cmd.Dir, cmd.Env = r.dir, append(os.Environ(), "PATH="+r.bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	cmd.WaitDelay = time.Second
	r.t.Log(line)
	out, err := cmd.CombinedOutput()
	if err != nil {
		r.t.Errorf("%s: %v\n%.2000s", line, err, out)
	}
	return string(out)
}
