package meshio_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
)

const samples = "../../../shared/data/"

// TestPublicSamples holds files from other programs against what assimp and
// PrusaSlicer find in them.
func TestPublicSamples(t *testing.T) {
	table, err := os.Open(samples + "meshes.tsv")
	if err != nil {
		t.Skip("the public sample files are not in ../shared/data")
	}
	defer table.Close()
	rows := csv.NewReader(table)
	rows.Comma = '\t'
	all, err := rows.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range all[1:] {
		name, count, volume, closed := row[0], row[7], row[8], row[9] == "yes"
		switch name {
		case "obj/box-no-final-newline.obj", "obj/cube-vertexcolors.obj": // PrusaSlicer loses the last line
			count, volume, closed = "12", "1", true
		case "obj/concave-polygon.obj", "obj/rhino-wallhole.obj": // only assimp reads these
			count = row[5]
		case "stl/ascii-multibody.stl": // it has flipped faces, which readers leave as they are
			closed = false
		}
		file, err := meshio.ReadFile(samples + name)
		if err != nil {
			t.Error(err)
			continue
		}
		m := mesh.Join(file.Meshes...)
		got := m.Volume()
		if strconv.Itoa(len(m.Triangles)) != count {
			t.Errorf("%s has %d triangles, want %s", name, len(m.Triangles), count)
		}
		if want, _ := strconv.ParseFloat(volume, 64); closed && math.Abs(got-want) > 1e-5*want+5e-7 {
			t.Errorf("%s has the volume %v, want %v", name, got, want)
		}
		if open := strconv.Itoa(m.Topology().OpenEdges); row[9] == "yes" && open != "0" {
			t.Errorf("%s has %s open edges", name, open)
		}
	}
}
