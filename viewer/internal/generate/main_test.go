package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSceneIsFresh(t *testing.T) {
	sum, err := sourceSum("../..")
	if err != nil {
		t.Fatal(err)
	}
	if committed, _ := os.ReadFile(filepath.Base(sumFile)); string(committed) != sum {
		t.Error("the scene's sources have changed; run go generate ./viewer, and commit the result")
	}
}
