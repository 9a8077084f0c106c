package guard

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/fbsurf/fbsurf/model"
)

func TestVersion1ModelsKeepTheirVolumes(t *testing.T) {
	dir := filepath.Join(root, "testdata", "version1")
	file := must(os.Open(filepath.Join(dir, "volumes.csv")))
	defer file.Close()
	table := csv.NewReader(file)
	table.Comment = '#'
	for _, row := range must(table.ReadAll()) {
		name, part, want := row[0], row[1], must(strconv.ParseFloat(row[2], 64))
		t.Run(name+"/"+part, func(t *testing.T) {
			t.Parallel()
			m, err := model.Load(filepath.Join(dir, name))
			check(t, err)
			m, err = m.Only(part)
			check(t, err)
			design, err := m.Evaluate()
			check(t, err)
			result, err := design.Parts[0].Mesh(t.Context(), design.Tolerance)
			check(t, err)
			// The reference has six digits.
			if math.Abs(result.Volume-want) > 1e-5*want {
				t.Errorf("the body's volume is %.7g, want %.7g", result.Volume, want)
			}
			if got := result.Mesh.Volume(); math.Abs(got-want) > result.Area*design.Tolerance {
				t.Errorf("the mesh's volume is %.7g, want %.7g", got, want)
			}
		})
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
