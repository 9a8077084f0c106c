package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// joinery is how a design hangs together. A join that the file declares holds
// by construction; these are also the ones that its numbers make by agreeing.
type joinery struct {
	// Each list holds the gap and the angle at the joints of a curve, or the seams of a part.
	joints [][][2]float64
	closed []bool
	poles  int
	slack  float64
}

func joineryOf(d *model.Design) joinery {
	j := joinery{slack: 1e-7 * extent(d).Size()}
	for _, c := range d.Curves {
		var joints [][2]float64
		for _, joint := range c.Curve.Joints() {
			joints = append(joints, [2]float64{joint.Gap, joint.Angle})
		}
		j.joints, j.closed = append(j.joints, joints), append(j.closed, c.Curve.Closed())
	}
	for _, p := range d.Parts {
		var seams [][2]float64
		if p.Builder == "tensor" {
			for _, s := range surface.Seams(p.Placed()...) {
				seams = append(seams, [2]float64{s.Gap, s.Angle})
			}
		}
		j.joints = append(j.joints, seams)
		for _, sf := range p.Placed() {
			ns, _ := sf.Pieces()
			for end, i := range [2]int{0, ns - 1} {
				if r3.Norm(sf.Jet(i, 0, float64(end), 0.4, 1).T) <= j.slack {
					j.poles++
				}
			}
		}
	}
	return j
}

// smoothAngle is the kink, in degrees, below which a joint was meant to be smooth.
const smoothAngle = 0.5

// heldBy returns what another design has lost of j.
func (j joinery) heldBy(other joinery) error {
	if !slices.Equal(j.closed, other.closed) || other.poles < j.poles || len(other.joints) != len(j.joints) {
		return errors.New("a closed curve or a pole would open")
	}
	for i, joints := range j.joints {
		if len(other.joints[i]) < len(joints) {
			return errors.New("a join would open")
		}
		for k, joint := range joints {
			if now := other.joints[i][k]; len(other.joints[i]) == len(joints) && (now[0] > joint[0]+j.slack || joint[1] < smoothAngle && now[1] > joint[1]+1e-3) {
				return errors.New("a join would open or kink")
			}
		}
	}
	return nil
}

// checkHulls refuses a design in which an expression has taken a shape parameter out of its range.
func checkHulls(start, d *model.Design) error {
	inside := func(n model.Number) bool { return vec.Clamp(n.Value, n.Min, n.Max) == n.Value }
	for _, n := range d.Numbers {
		if n.Role == model.Shape && !inside(n) && slices.ContainsFunc(start.Numbers, func(was model.Number) bool { return was.Key == n.Key && inside(was) }) {
			return fmt.Errorf("the shape parameter %s would be %g, outside %g to %g", n.Expression, n.Value, n.Min, n.Max)
		}
	}
	return nil
}

// soundness is the last check of a result: its joins hold, and each part meshes
// into a valid body, unless it did not at the start either.
type soundness struct {
	ctx      context.Context
	start    *model.Design
	joins    joinery
	wasSound map[int]bool // for each part that has failed, whether it was sound at the start
}

func newSoundness(ctx context.Context, start *model.Design) *soundness {
	return &soundness{ctx, start, joineryOf(start), map[int]bool{}}
}

func (s *soundness) of(d *model.Design) error {
	if err := s.joins.heldBy(joineryOf(d)); err != nil {
		return err
	}
	for i, p := range d.Parts {
		if sound, known := s.wasSound[i]; known && !sound {
			continue
		}
		_, err := p.Mesh(s.ctx, d.Tolerance)
		if _, known := s.wasSound[i]; err != nil && !known {
			_, before := s.start.Parts[i].Mesh(s.ctx, d.Tolerance)
			s.wasSound[i] = before == nil
		}
		if err != nil && s.wasSound[i] {
			return err
		}
	}
	return nil
}

// unsound names the parts that were excused.
func (s *soundness) unsound() (names []string) {
	for i, p := range s.start.Parts {
		if sound, known := s.wasSound[i]; known && !sound {
			names = append(names, p.Name)
		}
	}
	return names
}
