package printcheck

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/mesh"
)

// count adds up the figures of an inspection.
func (r *Report) count(in *mesh.Inspection) {
	r.Shells += in.Shells
	r.Genus += in.Genus
	r.OpenEdges += in.OpenEdges
	r.NonManifoldEdges += in.NonManifoldEdges
	r.PinchedVertices += in.PinchedVertices
	r.FlippedFaces += in.Turned
	r.Overlaps += in.Overlap.Count
	for _, f := range in.Faults {
		switch f.Kind {
		case mesh.Degenerate:
			r.Degenerate += f.Count
		case mesh.Crossing:
			r.SelfIntersections += f.Count
		}
	}
}

func (r *Report) addSoundness(in *mesh.Inspection) {
	r.count(in)
	for _, f := range in.Faults {
		r.addFault(Unsound, f, in)
	}
	if f := in.Overlap; f.Count > 0 {
		r.add(Note, "overlap", f.At, "slicers unite them, but the volume here counts what they share twice", "separate solids overlap or touch at %s", place(f.At))
	}
	if r.SealedVoids = len(in.Voids); r.SealedVoids > 0 {
		void := slices.MaxFunc(in.Voids, func(a, b mesh.Void) int { return cmp.Compare(a.Volume, b.Volume) })
		r.add(Advice, "sealed_void", void.At, "support or resin would be trapped there, so open it with a hole or fill it",
			"it has %s, the largest of %.3g ml with its wall at %s", fault.Count(r.SealedVoids, "sealed void"), void.Volume/1000, place(void.At))
	}
}

func (r *Report) addFault(severity Severity, f mesh.Fault, in *mesh.Inspection) {
	kind := strings.NewReplacer(" ", "_", "-", "_").Replace(f.Kind.String())
	add := func(remedy, what string) { r.add(severity, kind, f.At, remedy, "%s, first at %s", what, place(f.At)) }
	count := func(noun string) string { return fault.Count(f.Count, noun) }
	switch f.Kind {
	case mesh.Degenerate:
		add("remove them in a mesh editor (merge by distance), or export with more digits", "there is no area in "+count("triangle"))
	case mesh.Open:
		add("fill the holes or give it a thickness in a mesh editor; if it is meant to be a bare surface, check it with --sheet", "the surface is open along "+count("edge"))
	case mesh.NonManifold:
		add("delete the inner or doubled faces, or make the bodies that touch there overlap", "more than two triangles meet at "+count("edge"))
	case mesh.Flipped:
		if in.OneSided {
			kind = "one_sided"
			add("give it a thickness to make it a solid", "the surface is one-sided, like a Möbius strip: its front meets its back along "+count("edge"))
			return
		}
		add("recalculate the normals in a mesh editor; the figures here are as if that were done", "faces are flipped against their neighbours along "+count("edge"))
	case mesh.Pinched:
		add("part the surfaces there, or give the joint some thickness", "the surface is pinched at "+count("point"))
	case mesh.InsideOut:
		add("reverse the normals in a mesh editor; the figures here are as if that were done", "it is inside out in "+count("shell"))
	case mesh.Crossing:
		pairs := count("pair")
		if f.Count >= 1000 {
			pairs = "1000 or more pairs"
		}
		kind = "self_intersection"
		add("change the shape there, or remesh it with a boolean union in a mesh editor", "the surface crosses or touches itself in "+pairs+" of triangles")
	}
}

// checkSheet holds against a sheet only what ValidateSheet does.
func (r *Report) checkSheet(m *mesh.Mesh) error {
	in, err := m.Inspect()
	if err != nil {
		return err
	}
	if in.Overlap.Count > 0 && !slices.ContainsFunc(in.Faults, func(f mesh.Fault) bool { return f.Kind == mesh.Crossing }) {
		in.Faults, in.Overlap = append(in.Faults, in.Overlap), mesh.Fault{}
	}
	r.count(in)
	for _, f := range in.Faults {
		switch f.Kind {
		case mesh.Degenerate:
			r.addFault(Unsound, f, in)
		case mesh.Flipped, mesh.NonManifold, mesh.Crossing:
			r.addFault(Note, f, in)
		}
	}
	at := m.Vertices[m.Triangles[0][0]]
	r.add(Note, "sheet", at, "give it a wall to print it", "the surface through %s is a sheet, with no thickness", place(at))
	return nil
}
