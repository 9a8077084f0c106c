// Command generate compiles the scene to WebAssembly, for package viewer to
// embed. "go generate ./viewer" runs it.
package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// sumFile holds the hash of the sources of the committed scene. The compiled
// bytes vary with the version of Go, so they cannot tell whether it is stale.
const sumFile = "internal/generate/scene.sum"

func main() {
	log.SetFlags(0)
	if err := generate(); err != nil {
		log.Fatal(err)
	}
}

func generate() error {
	dir, err := os.MkdirTemp("", "scene")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	wasm := filepath.Join(dir, "scene.wasm")
	build := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", wasm, "./internal/wasm")
	build.Env, build.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), os.Stderr
	if err := build.Run(); err != nil {
		return err
	}
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return err
	}
	// The loader must come from the same Go as the binary.
	loader, err1 := os.ReadFile(filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm", "wasm_exec.js"))
	binary, err2 := os.ReadFile(wasm)
	sum, err3 := sourceSum(".")
	if err := errors.Join(err1, err2, err3); err != nil {
		return err
	}
	var packed bytes.Buffer
	z, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // the level is valid, and a buffer cannot fail
	z.Write(binary)
	z.Close()
	return errors.Join(
		os.WriteFile("web/scene.wasm.gz", packed.Bytes(), 0o666),
		os.WriteFile("web/wasm_exec.js", loader, 0o666),
		os.WriteFile(sumFile, []byte(sum), 0o666))
}

// sourceSum hashes g3n's version and the scene's sources below the viewer's folder.
func sourceSum(viewer string) (string, error) {
	module, err := os.ReadFile(filepath.Join(viewer, "..", "go.mod"))
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	hash.Write(regexp.MustCompile(`github.com/g3n/engine v\S+`).Find(module))
	for _, pkg := range []string{"scene", "wasm", "wire"} {
		paths, _ := filepath.Glob(filepath.Join(viewer, "internal", pkg, "*.g*")) // the pattern is valid
		for _, path := range paths {
			if strings.HasSuffix(path, "_test.go") {
				continue
			}
			text, err := os.ReadFile(path)
			if err != nil {
				return "", err
			}
			fmt.Fprintf(hash, "%s\n%s", filepath.Base(path), bytes.ReplaceAll(text, []byte("\r"), nil))
		}
	}
	return fmt.Sprintf("%x\n", hash.Sum(nil)), nil
}
