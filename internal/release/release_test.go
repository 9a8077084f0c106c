package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"path"
	"slices"
	"testing"
)

func TestLicencesCoverTheProgramAndItsScene(t *testing.T) {
	t.Chdir("../..")
	files, err := target("windows/arm64").licences()
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"go/LICENSE",
		"gonum.org/v1/gonum@*/LICENSE",
		"github.com/inconshreveable/mousetrap@*/LICENSE", // only on Windows
		"github.com/g3n/engine@*/LICENSE",                // only in the scene
		"github.com/golang/freetype@*/licenses/ftl.txt",
		"golang.org/x/image@*/font/gofont/ttfs/README",
	} {
		if !slices.ContainsFunc(files, func(f file) bool {
			match, _ := path.Match("licences/"+want, f.name)
			return match && len(f.data) > 0
		}) {
			t.Errorf("no %s", want)
		}
	}
}

func TestArchivesKeepTheProgramRunnable(t *testing.T) {
	files := []file{{"fbsurf", 0o755, []byte("program")}}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	check := func(name string, mode fs.FileMode, r io.Reader) {
		t.Helper()
		if data, err := io.ReadAll(r); err != nil || name != "top/fbsurf" || mode != 0o755 || string(data) != "program" {
			t.Errorf("%s has mode %v and holds %q: %v", name, mode, data, err)
		}
	}

	packed, err := packTar("top", files)
	must(err)
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	must(err)
	entries := tar.NewReader(unpacked)
	header, err := entries.Next()
	must(err)
	check(header.Name, header.FileInfo().Mode(), entries)

	packed, err = packZip("top", files)
	must(err)
	z, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	must(err)
	entry, err := z.File[0].Open()
	must(err)
	check(z.File[0].Name, z.File[0].Mode(), entry)
}
