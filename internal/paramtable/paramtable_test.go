package paramtable

import (
	"fmt"
	"strings"
	"testing"
)

func read(text string) string {
	rows, notes, err := Read(strings.NewReader(text), []string{"height", "belly"}, 3)
	if err != nil {
		return err.Error()
	}
	var all []string
	for _, row := range rows {
		if row.Err != nil {
			return fmt.Sprintf("line %d: %v", row.Line, row.Err)
		}
		all = append(all, row.Name+fmt.Sprint(row.Cells))
	}
	return strings.Join(append(all, notes...), " ")
}

func TestAsSpreadsheetsSaveIt(t *testing.T) {
	const want = "[{height 120} {belly 0.5}] [{height 1.25}]"
	for _, text := range []string{
		"height,belly\n120,0.5\n1.25,\n",
		"\ufeffsep=;\r\nHeight;BELLY;\r\n120;0,5;\r\n;;\r\n1,25;;\r\n",
		"Sizes, for May\n\n\"height\", \"belly\"\n\"120\", \"0,5\"\n# small\n 1.25\n",
		"\theight\tbelly\tnotes\n0\t120\t0.5\ttall\n1\t1.25\t\t\n",
	} {
		if got := read(text); !strings.HasPrefix(got, want+" ") || !strings.Contains(got, "empty cells") {
			t.Errorf("%q gave %s", text, got)
		}
	}
}

func TestUnitsNamesAndRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"name,height (cm)\nbig,12\nsmall,5in": "big[{height 12cm}] small[{height 5in}]",
		"height;belly\n1,250;0,5":             "[{height 1.250} {belly 0.5}]",
		"height,Remarks\n1,tall":              `[{height 1}] passed over the column "Remarks"`,
		"name,height\na,1\nb,2\nTotal,3":      "b[{height 2}] passed over the total on line 4",
		"name,height\nCaf\xe9,1":              "Café[{height 1}] it is not UTF-8",
		"height\n1,5":                         `line 2: the value "5" has no column`,
		"height,belly,\n1,5,2":                `line 2: the value "2" has no column`,
		"height;belly\n1,250;2":               "line 2: in 1,250",
		"height;belly\n1.250;0,5":             "line 2: in 1.250",
		"height,bely\n1,2":                    `did you mean "belly"`,
		"height,Height\n1,2":                  "two columns",
		"120,0.5\n":                           "height or belly",
		"height\n":                            "no values",
		"height\n1\n2\n3\n4":                  "limit of 3",
	} {
		if got := read(text); !strings.Contains(got, want) {
			t.Errorf("%q gave %s, want %s", text, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("name;height (cm);belly\n\"a\";1,5;-2\n")
	f.Fuzz(func(t *testing.T, text string) {
		if read(text) == "" {
			t.Error("neither rows nor an error")
		}
	})
}
