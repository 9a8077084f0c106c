package points_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/curve/points"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

func ExampleRead() {
	list, err := points.Read(strings.NewReader("Height;Radius\n0;30\n80,5;42\n"), points.Options{})
	fmt.Println(list.Points, err)
	// Output: [{30 0 0} {42 80.5 0}] <nil>
}

var spellings = map[string]string{
	"plain":              "0,0\n10.5,-2\n1200,3.25\n",
	"spaces after":       "x, y\r\n0, 0\r\n10.5, -2\r\n1200, 3.25",
	"spreadsheet":        "\ufeffMy vase, 2024;;\n;;\nNr;X (mm);Y (mm);\n1;0;0;\n2;10,5;−2;\n;;\n3;1.200;3,25;\n",
	"declared separator": "sep=;\n0;0\n10,5;-2\n1 200;3,25\n",
	"quoted":             `"y","x"` + "\n" + `"0","0"` + "\n" + `"-2","10,5"` + "\n" + `"3,25","1200"`,
	"thousands":          "0\t0\n10.5\t-2\n1,200.0\t3.25\n",
	"pandas":             ",x,y\n0,0.0,0.0\n1,10.5,-2.0\n2,1.2e3,3.25\n",
	"bare index":         "1,0,0\n2,10.5,-2\n3,1200,3.25\n",
	"names and notes":    "name,x,y,note\nA,0,0,\"foot, left\"\nB,10.5,-2\nC,1200,3.25,top\n",
	"units row":          "t\ty\tx\ns\tmm\tmm\n5\t0\t0\n7\t-2\t10.5\n9\t3.25\t1200\n",
	"blanks":             "NACA 64 212\n# x  y\n  0.   .0\n 1.05D+01\t-2 # nose\n\n1200 +3.25\n",
	"blanks and commas":  "0 0\n10,5 -2\n1200 3,25\n",
	"tuples":             "(0, 0),\n(10.5, -2),\n(1200, 3.25)\n",
	"a total":            "name,x,y\nA,0,0\nB,１０.５,-2\nC,1200,3.25\nTotal,1210.5,1.25\n",
	"pasted":             "```csv\n0,0\n10.5,-2\n1200,3.25\n```\n",
	"repeats":            "0,0\n0,0\n10.5,-2\n10.5,-2\n1200,3.25\n",
	"diameters":          "height,diameter\n0,0\n-2,21\n3.25,2400\n",
	"UTF-16":             "\xff\xfe" + strings.Join(strings.Split("0\t0\n10.5\t-2\n1200\t3.25\n", ""), "\x00") + "\x00",
}

func TestSpellings(t *testing.T) {
	want := []r3.Vec{{}, {X: 10.5, Y: -2}, {X: 1200, Y: 3.25}}
	for name, text := range spellings {
		if list, err := points.Read(strings.NewReader(text), points.Options{}); err != nil || !slices.Equal(list.Points, want) || list.Closed {
			t.Errorf("%s: %v, error %v", name, list, err)
		}
	}
}

func TestSpaceAndChosenColumns(t *testing.T) {
	want := []r3.Vec{{X: 1, Y: 5, Z: 9}, {X: 2, Y: 6, Z: 8}, {X: 3, Y: 4, Z: 7}}
	for text, columns := range map[string][]string{
		"x,y,z\n1,5,9\n2,6,8\n3,4,7":           nil,
		"1.0 5 9\n2.0 6 8\n3.0 4 7":            nil,
		"a,b,c,d\n5,0,1,9\n6,0,2,8\n4,0,3,7\n": {"C", "a", "4"},
	} {
		if list, err := points.Read(strings.NewReader(text), points.Options{Columns: columns}); err != nil || !slices.Equal(list.Points, want) {
			t.Errorf("%q: %v, error %v", text, list, err)
		}
	}
}

func TestAirfoilLayoutsAgree(t *testing.T) {
	selig, err := points.Read(strings.NewReader("NACA 0012\n1 .001\n.4 .06\n0 0\n.3 -.05\n.6 -.04\n1 -.001\n"), points.Options{})
	if err != nil || !selig.Closed || len(selig.Points) != 6 {
		t.Fatalf("Selig: %v, error %v", selig, err)
	}
	lednicer, err := points.Read(strings.NewReader("NACA 0012\n3. 4.\n\n0 0\n.4 .06\n1 .001\n\n0 0\n.3 -.05\n.6 -.04\n1 -.001\n"), points.Options{})
	if err != nil || !lednicer.Closed || !slices.Equal(lednicer.Points, selig.Points) {
		t.Errorf("Lednicer: %v, error %v", lednicer, err)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"x,y\n0,0\n\n1,abc\n2,2\n":       `line 4: "abc" in column 2 is not a number`,
		"0,O\n1,1\n2,2\n":                `line 1: "O" in column 2`,
		"x,y\n0,O\n1,1\n2,2\n":           `line 2: "O" in column 2`,
		"x,y,z\n0,1 mm,2\n3,4 mm,5\n":    `line 2: "1 mm" in column 2`,
		"0,0\n1\n2,2\n":                  "line 2",
		"0,0\nNaN,1\n2,2\n":              "line 2",
		"0,0\n#N/A,1\n2,2\n":             "line 2",
		"0,0\n1,5,2\n3,3\n":              "line 2: the row \"1,5,2\" has more numbers",
		"0;0,5\n1.5;2\n":                 "another decimal mark",
		"1,500\t2,250\n3,125\t4\n":       "may be a decimal mark",
		"1,5,2,5\n3,5,4,5\n7,5,1,5\n":    "ambiguous",
		"x,y\n1,5,2\n3,5,4\n7,5,1\n":     "ambiguous",
		"t,a,b\n0.1,5,2\n0.2,5,4\n":      "ambiguous",
		"x,y\n1,1\n1,1\n":                "at least 2",
		"":                               "no row holds",
		"1\n2\n3\n":                      "no row holds",
		strings.Repeat("1,", 200) + "\n": "the limit",
	} {
		if _, err := points.Read(strings.NewReader(text), points.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		list, err := points.Read(strings.NewReader(text), points.Options{})
		if err == nil && (len(list.Points) < 2 || !vec.AllFinite(list.Points...)) {
			t.Errorf("read %v", list.Points)
		}
	})
}

func TestNotes(t *testing.T) {
	for text, want := range map[string]string{
		"Chord(mm),9\n,\nSurface,\nX(mm),Y(mm)\n1,2\n3,4\n,\nCamber line,\nX(mm),Y(mm)\n5,6\n": `line 8, "Camber line"`,
		"radius (cm),height (cm)\n1,2\n3,4\n":                                                  `"radius (cm)" was not converted`,
	} {
		list, err := points.Read(strings.NewReader(text), points.Options{})
		if err != nil || !slices.Equal(list.Points, []r3.Vec{{X: 1, Y: 2}, {X: 3, Y: 4}}) || len(list.Notes) != 1 || !strings.Contains(list.Notes[0], want) {
			t.Errorf("%q: %v, error %v; want a note with %s", text, list, err, want)
		}
	}
}

func TestTwoLoopsInOneListGetANote(t *testing.T) {
	const loop = "0,0\n9,0\n9,9\n0,9\n0,0\n"
	for text, want := range map[string]bool{loop: false, loop + "\n3,3\n6,3\n6,6\n3,3\n": true} {
		list, err := points.Read(strings.NewReader(text), points.Options{})
		if got := strings.Contains(strings.Join(list.Notes, " "), "several outlines"); err != nil || got != want {
			t.Errorf("%q: notes %q, error %v", text, list.Notes, err)
		}
	}
}
