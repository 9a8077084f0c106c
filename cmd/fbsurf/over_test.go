package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

func TestOver(t *testing.T) {
	m, err := model.Parse("m.yaml", []byte("params: {a: 1, b: 2}\ncurves: {c: {circle: a + b}}"))
	if err != nil {
		t.Fatal(err)
	}
	for flags, want := range map[string]string{
		"":                                  "[]",
		"--over a=0:0.3:4":                  "[a=0][a=0.1][a=0.2][a=0.3]",
		"--over a=1cm:0:2 --over b=-1:1:2":  "[a=10 b=-1][a=10 b=1][a=0 b=-1][a=0 b=1]",
		"--over a=1:2":                      "name=from:to:count",
		"--over a=1:2:0":                    "whole number",
		"--over a=1,5:2:2":                  "decimal comma",
		"--over c=1:2:2":                    `no param "c"`,
		"--over a=1:2:2 --over a=1:2:2":     "twice",
		"--over a=1:2:999 --over b=1:2:999": "limit is 10000",
	} {
		var over overFlag
		cmd := &cobra.Command{}
		over.add(cmd)
		if err := cmd.ParseFlags(strings.Fields(flags)); err != nil {
			t.Fatal(err)
		}
		variants, err := over.variants(m)
		got := ""
		for _, v := range variants {
			got += fmt.Sprint(v.settings)
		}
		if err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %s, %v; want %s", flags, got, err, want)
		}
	}
}
