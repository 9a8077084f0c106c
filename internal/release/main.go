// Release builds fbsurf's archives for Linux, macOS and Windows, with their
// checksums and the licences of what they contain. From the module's root:
//
//	go run ./internal/release v1.2.3
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const command = "./cmd/fbsurf"

// target is a system and a processor, as "linux/amd64".
type target string

var targets = []target{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	log.SetFlags(0)
	dir := flag.String("o", "dist", "the `folder` to write to")
	only := flag.String("only", "", "one `target`, such as linux/amd64, in place of all")
	flag.Parse()
	chosen := targets
	if *only != "" {
		if chosen = []target{target(*only)}; !slices.Contains(targets, chosen[0]) {
			log.Fatalf("%s is none of the targets %v", *only, targets)
		}
	}
	if flag.NArg() != 1 || !regexp.MustCompile(`^v\d+\.\d+\.\d+(-[\w.]+)?$`).MatchString(flag.Arg(0)) {
		log.Fatal("usage: go run ./internal/release [-o FOLDER] [-only SYSTEM/PROCESSOR] v1.2.3")
	}
	if err := release(*dir, flag.Arg(0), chosen); err != nil {
		log.Fatal(err)
	}
}

func release(dir, version string, chosen []target) error {
	if _, err := os.Stat(command); err != nil {
		return fmt.Errorf("%w; run this from the module's root", err)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	manual, err := readFiles("README.md", "LICENSE", "docs")
	if err != nil {
		return err
	}
	var sums []byte
	for _, t := range chosen {
		program, err1 := t.build(version)
		licences, err2 := t.licences()
		if err := errors.Join(err1, err2); err != nil {
			return err
		}
		folder := "fbsurf-" + version + "-" + strings.NewReplacer("/", "-", "darwin", "macos").Replace(string(t))
		name, pack := folder+".tar.gz", packTar
		if t.windows() {
			name, pack = folder+".zip", packZip
		}
		archive, err := pack(folder, slices.Concat([]file{program}, manual, licences))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), archive, 0o666); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(dir, name))
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums, 0o666)
}

func (t target) windows() bool { return strings.HasPrefix(string(t), "windows/") }

// goTool runs the go command for the target, and returns its output.
func (t target) goTool(args ...string) (string, error) {
	system, processor, _ := strings.Cut(string(t), "/")
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0"), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s for %s: %w", args[0], t, err)
	}
	return strings.TrimSpace(string(out)), nil
}

func (t target) build(version string) (file, error) {
	program := file{name: "fbsurf", mode: 0o755}
	if t.windows() {
		program.name += ".exe"
	}
	dir, err := os.MkdirTemp("", "fbsurf-release")
	if err != nil {
		return program, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, program.name)
	if _, err := t.goTool("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w -X main.version="+version, "-o", path, command); err != nil {
		return program, err
	}
	program.data, err = os.ReadFile(path)
	return program, err
}
