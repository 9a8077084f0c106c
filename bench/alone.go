package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"strconv"
)

// The sections in this file measure fbsurf alone, on the filled vase.

// scaling prints how time and memory grow, on two cores and on one.
func (b *bench) scaling() (failed error) {
	printHeader("filled vase, mm", "triangles", "time, ms", "triangles / last row's", "time / last row's", "peak, MB", "bytes a triangle", "one core, ms", "one core / two", "same bytes")
	var last result
	for _, tolerance := range []float64{0.01, 0.001, 0.0001} {
		var costs [2]cost
		var files [2][]byte
		for i := range 2 {
			var err error
			command := b.export(referenceModel("vase-filled"), tolerance, b.path("out.stl"))
			if costs[i], err = b.quickest(command, "GOMAXPROCS="+strconv.Itoa(i+1)); err != nil {
				return err
			}
			if files[i], err = os.ReadFile(b.path("out.stl")); err != nil {
				return err
			}
		}
		one, r := costs[0], result{cost: costs[1], triangles: (len(files[1]) - 84) / 50}
		more, longer, same := "", "", "yes"
		if last.triangles > 0 {
			more, longer = fmt.Sprintf("%.1f", float64(r.triangles)/float64(last.triangles)), fmt.Sprintf("%.1f", r.over(last.cost))
		}
		if !bytes.Equal(files[0], files[1]) {
			same, failed = "no", errors.New("one core and two wrote different files")
		}
		printRow(fmt.Sprint(tolerance), grouped(r.triangles), r.milliseconds(), more, longer, r.megabytes(),
			fmt.Sprint(r.peak/int64(r.triangles)), one.milliseconds(), fmt.Sprintf("%.2f", one.over(r.cost)), same)
		last = r
	}
	return failed
}

// formats prints the time of each mesh format against that of binary STL.
func (b *bench) formats() error {
	const tolerance = 0.002
	printHeader(fmt.Sprintf("filled vase, %g mm", tolerance), "time, ms", "time / binary STL's", "peak, MB", "file, MB")
	var binary cost
	for i, f := range []struct {
		title, file string
		flags       []string
	}{
		{"binary STL", "out.stl", nil},
		{"ASCII STL", "text.stl", []string{"--ascii"}},
		{"OBJ", "out.obj", nil},
		{"3MF", "out.3mf", nil},
		{"binary PLY", "out.ply", nil},
		{"ASCII PLY", "text.ply", []string{"--ascii"}},
		{"GLB", "out.glb", nil},
	} {
		c, err := b.quickest(b.export(referenceModel("vase-filled"), tolerance, b.path(f.file), f.flags...))
		if err != nil {
			return err
		}
		info, err := os.Stat(b.path(f.file))
		if err != nil {
			return err
		}
		if i == 0 {
			binary = c
		}
		printRow(f.title, c.milliseconds(), fmt.Sprintf("%.1f", c.over(binary)), c.megabytes(), fmt.Sprintf("%.1f", float64(info.Size())/1e6))
	}
	return nil
}

func (b *bench) startup() error {
	c, err := b.quickest([]string{b.fbsurf, "--version"})
	if err == nil {
		fmt.Printf("\n`fbsurf --version` takes %s ms and %s MB.\n", c.milliseconds(), c.megabytes())
	}
	return err
}
