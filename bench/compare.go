package main

import (
	"cmp"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"time"

	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
)

// result is one program's file of one shape.
type result struct {
	cost
	program         string
	triangles       int
	deviation, area float64
	copying         cost
}

// compare prints the table of fbsurf and its peers.
func (b *bench) compare() (failed error) {
	var present []peer
	for _, p := range peers {
		if !slices.Contains(b.peers, p.name) {
			continue
		}
		if version, err := p.version(b); err != nil {
			fmt.Printf("%s is missing: %s.\n", p.title, p.install)
		} else {
			fmt.Printf("%s %s.\n", p.title, version)
			present = append(present, p)
		}
	}
	var subjects []*subject
	for _, s := range shapes {
		if !slices.Contains(b.shapes, s.name) {
			continue
		}
		path, err := b.modelOf(s)
		if errors.Is(err, os.ErrNotExist) {
			fmt.Printf("The %s is missing: name its patch file with -teapot.\n", s.title)
			continue
		} else if err != nil {
			return err
		}
		sub, err := load(s, path)
		if err != nil {
			return err
		}
		if s.method != patches && len(present) > 0 {
			sub.bestAspect(s.tolerances[0])
		}
		subjects = append(subjects, sub)
	}
	printHeader("shape", "program", "time, ms", "peak, MB", "triangles", "deviation, mm", "copy, ms", "fastest peer / time", "triangles / floor")
	for _, sub := range subjects {
		for _, tolerance := range sub.tolerances {
			results, err := b.race(sub, tolerance, present)
			failed = errors.Join(failed, err)
			printResults(sub, tolerance, results)
		}
	}
	return failed
}

// race returns fbsurf's result, then those of the peers that made the shape.
func (b *bench) race(sub *subject, tolerance float64, present []peer) (results []result, failed error) {
	file := b.path("out.stl")
	command := b.export(sub.model, tolerance, file)
	ours, err := attempt(sub, command, file)
	if err != nil {
		return nil, err
	}
	if ours, err = b.finish(ours, command, file); err != nil {
		return nil, err
	}
	ours.program = "fbsurf"
	results = append(results, ours)
	if ours.deviation > tolerance {
		failed = fmt.Errorf("fbsurf's %s deviates by %g mm, past its tolerance of %g", sub.title, ours.deviation, tolerance)
	}
	for _, p := range present {
		r, err := b.tune(p, sub, tolerance, file)
		// Deviation does not see what is left out, but area does.
		if err == nil && math.Abs(r.area/ours.area-1) > 0.01 {
			err = fmt.Errorf("its area is %.0f square mm, and fbsurf's is %.0f", r.area, ours.area)
		}
		if err == nil {
			r.program = p.title
			results = append(results, r)
		} else if !errors.Is(err, errCannot) {
			failed = errors.Join(failed, fmt.Errorf("%s, %s: %w", p.title, sub.title, err))
		}
	}
	return results, failed
}

// tune searches for the setting at which a peer just meets the tolerance, and
// measures it there. If none does in the time allowed, the closest counts,
// which can only favour the peer.
func (b *bench) tune(p peer, sub *subject, tolerance float64, file string) (result, error) {
	var best result
	var setting float64
	better := func(r result) bool {
		if r.deviation <= tolerance && best.deviation <= tolerance {
			return r.triangles < best.triangles
		}
		return r.deviation < best.deviation
	}
	e, fine, coarse := tolerance*cmp.Or(sub.shares[p.name], p.share), 0.0, math.Inf(1)
	var spent time.Duration
	for round := 0; round < 6 && spent < 10*time.Second; round++ {
		command, err := p.command(b, sub, e, file)
		if err != nil {
			return best, err
		}
		r, err := attempt(sub, command, file)
		if err != nil {
			return best, err
		}
		spent += r.time
		if b.verbose {
			log.Printf("%s, %s, setting %.3g: %d triangles within %.3g mm in %s ms", p.title, sub.title, e, r.triangles, r.deviation, r.milliseconds())
		}
		if round == 0 || better(r) {
			best, setting = r, e
			if err := os.Rename(file, b.path("best.stl")); err != nil {
				return best, err
			}
		}
		if r.deviation > tolerance {
			coarse = e
		} else if fine = e; r.deviation > 0.96*tolerance {
			break
		}
		if e *= max(0.99*tolerance/r.deviation, 0.4); e <= fine || e >= coarse {
			e = math.Sqrt(fine * coarse)
		}
	}
	sub.shares[p.name] = setting / tolerance
	command, err := p.command(b, sub, setting, file)
	if err != nil {
		return best, err
	}
	return b.finish(best, command, b.path("best.stl"))
}

// attempt runs a command once, and measures the file that it writes.
func attempt(sub *subject, command []string, file string) (r result, err error) {
	if err := os.RemoveAll(file); err != nil { // Open CASCADE exits with 0 when it fails
		return r, err
	}
	if r.cost, err = timeOnce(command); err != nil {
		return r, err
	}
	read, err := meshio.ReadFile(file)
	if err != nil {
		return r, err
	}
	m := mesh.Join(read.Meshes...)
	r.triangles, r.area, r.deviation = len(m.Triangles), m.Area(), sub.gauge.deviation(m)
	return r, nil
}

// finish repeats an attempt's command for its best time, and times a copy of its file.
func (b *bench) finish(r result, command []string, file string) (_ result, err error) {
	if r.time < 2*patience {
		if r.cost, err = b.quickest(command); err != nil {
			return r, err
		}
	}
	r.copying, err = b.quickest([]string{"cp", file, b.path("copy.stl")})
	return r, err
}

func printResults(sub *subject, tolerance float64, results []result) {
	floor := sub.floor(tolerance)
	for i, r := range results {
		title, lead := "", ""
		if i == 0 {
			title = fmt.Sprintf("%s, %g mm", sub.title, tolerance)
		}
		if len(results) > 1 {
			fastest := slices.MinFunc(results[1:], func(a, b result) int { return cmp.Compare(a.time, b.time) })
			lead = fmt.Sprintf("%.2f", fastest.over(r.cost))
		}
		printRow(title, r.program, r.milliseconds(), r.megabytes(), grouped(r.triangles), fmt.Sprintf("%.3g", r.deviation),
			r.copying.milliseconds(), lead, fmt.Sprintf("%.2f", float64(r.triangles)/floor))
	}
}
