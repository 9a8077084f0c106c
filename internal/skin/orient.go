package skin

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// orient turns every face out of the material, or like the first of its group
// if there is none. It also finds the rims, the volume and the creases.
func (s *Skin) orient() {
	users := s.Users()
	group, groups := s.agree(users)
	if !s.OneSided {
		s.findRims()
		volumes, areas := s.enclosed(group, groups)
		s.Slab = s.noInside(group, volumes, areas)
		s.faceOutward(group, volumes)
	}
	s.Slab = s.Slab || s.OneSided
	for f, face := range s.Faces {
		if face.Flip {
			s.Faces[f].At = func(u, v float64) (r3.Vec, r3.Vec) { p, n := face.At(u, v); return p, vec.Neg(n) }
		}
	}
	parallel.Each(len(users), func(e int) {
		if refs := users[e]; len(refs) == 2 {
			s.Edges[e].Crease = s.Bend(refs[0], refs[1]) > brep.CreaseAngle
		}
	})
}

// agree turns faces over until neighbours agree, and returns each face's
// connected group and the number of groups.
func (s *Skin) agree(users [][]brep.Ref) (group []int, groups int) {
	group = make([]int, len(s.Faces))
	seen := make([]bool, len(s.Faces))
	for first := range s.Faces {
		if seen[first] {
			continue
		}
		seen[first] = true
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			f := queue[0]
			group[f] = groups
			for k, use := range s.Faces[f].Uses {
				if use.Edge == brep.Collapsed {
					continue
				}
				here := brep.Ref{Face: f, Use: k}
				for _, there := range users[use.Edge] {
					clash := there != here && s.Forward(here) == s.Forward(there)
					if seen[there.Face] {
						s.OneSided = s.OneSided || clash
						continue
					}
					seen[there.Face], s.Faces[there.Face].Flip = true, clash
					queue = append(queue, there.Face)
				}
			}
		}
		groups++
	}
	return group, groups
}

// enclosed returns each group's signed volume, by the divergence theorem, and its rough area.
func (s *Skin) enclosed(group []int, groups int) (volumes, areas []float64) {
	centre := s.Box.Center()
	flux, sizes := make([]float64, len(s.Faces)), make([]float64, len(s.Faces))
	parallel.Each(len(s.Faces), func(f int) {
		for _, u := range probes[1:5] {
			jet := s.jet(f, u, 1-u*u, 1)
			sizes[f] += vec.Len(r3.Cross(jet.S, jet.T)) / 4
		}
		flux[f] = integrate(func(u, v float64) float64 {
			jet := s.jet(f, u, v, 1)
			return r3.Dot(r3.Sub(jet.P, centre), r3.Cross(jet.S, jet.T)) / 3
		}, sizes[f]*s.Box.Size()/10)
		if s.Faces[f].Flip {
			flux[f] = -flux[f]
		}
	})
	volumes, areas = make([]float64, groups), make([]float64, groups)
	for f, g := range group {
		volumes[g] += flux[f]
		areas[g] += sizes[f]
	}
	for _, rim := range s.Rims {
		volumes[group[rim.Refs[0].Face]] += r3.Dot(r3.Sub(rim.Centre, centre), rim.area) / 3
	}
	return volumes, areas
}

// noInside reports whether the skin is an open section, a lone patch or flat.
func (s *Skin) noInside(group []int, volumes, areas []float64) bool {
	rims, warped := make([]int, len(volumes)), make([]bool, len(volumes))
	for _, rim := range s.Rims {
		g := group[rim.Refs[0].Face]
		rims[g]++
		warped[g] = warped[g] || !rim.Flat
	}
	for g, volume := range volumes {
		if math.Abs(volume) <= s.Slack*areas[g] {
			volumes[g] = 0
			return true
		}
		if !s.wraps && (rims[g] > 0 && len(s.surfaces) == 1 || rims[g] == 1 && warped[g]) {
			return true
		}
	}
	return false
}

// faceOutward turns over each group that is inside out. The wall of a hole
// faces into what it encloses.
func (s *Skin) faceOutward(group []int, volumes []float64) {
	s.nest()
	flip, decided := make([]bool, len(volumes)), make([]bool, len(volumes))
	hole := make([]bool, len(volumes))
	for _, rim := range s.Rims {
		g := group[rim.Refs[0].Face]
		for p := rim.parent; p >= 0 && !decided[g]; p = s.Rims[p].parent {
			hole[g] = hole[g] != (group[s.Rims[p].Refs[0].Face] != g)
		}
		decided[g] = true
	}
	for g, volume := range volumes {
		// An open section that flat caps can close is filled, so it needs an outside too.
		if flip[g] = (volume < 0) != hole[g] && (!s.Slab || s.fill); flip[g] {
			volume = -volume
		}
		s.Volume += volume
	}
	for f, g := range group {
		s.Faces[f].Flip = s.Faces[f].Flip != flip[g]
	}
	for k := range s.Rims {
		if rim := &s.Rims[k]; flip[group[rim.Refs[0].Face]] {
			rim.reverse()
		}
	}
}
