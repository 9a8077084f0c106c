package meshio_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
)

// Each of these is the corner of a cube of side 6, with the volume 36.
const (
	cornerOBJ = "v 0 0 0\nv 6 0 0\nv 0 6 0\nv 0 0 6\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"
	cornerPLY = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n" +
		"element face 4\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n6 0 0\n0 6 0\n0 0 6\n3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n"
	cornerObject = `<object id="1"><mesh><vertices>
<vertex x="0" y="0" z="0"/>
<vertex x="6" y="0" z="0"/>
<vertex x="0" y="6" z="0"/>
<vertex x="0" y="0" z="6"/>
</vertices><triangles>
<triangle v1="0" v2="2" v3="1"/><triangle v1="0" v2="1" v3="3"/><triangle v1="0" v2="3" v3="2"/>
<triangle v1="1" v2="2" v3="3"/>
</triangles></mesh></object>`
	cornerModel = `<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"><resources>` +
		cornerObject + `</resources><build><item objectid="1"/></build></model>`
)

func corner(t testing.TB, format meshio.Format, ascii bool) string {
	file, err := meshio.Read(strings.NewReader(cornerOBJ))
	if err != nil {
		t.Fatal(err)
	}
	return string(written(t, format, meshio.Options{ASCII: ascii}, file.Meshes...))
}

// with replaces each old text by the new one that follows it.
func with(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func patched(text string, offset int, value any) string {
	data := []byte(text)
	if _, err := binary.Encode(data[offset:], binary.LittleEndian, value); err != nil {
		panic(err)
	}
	return string(data)
}

func encoded(order binary.ByteOrder, values ...any) string {
	var data []byte
	for _, v := range values {
		data, _ = binary.Append(data, order, v)
	}
	return string(data)
}

func wide(order binary.ByteOrder, text string) string {
	return encoded(order, utf16.Encode([]rune(text)))
}

// zipped packs each name with the content that follows it.
func zipped(parts ...string) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for i := 0; i < len(parts); i += 2 {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: parts[i], Method: zip.Deflate})
		io.WriteString(w, parts[i+1])
	}
	archive.Close()
	return data.String()
}

func packed(pairs ...string) string { return zipped("3D/3dmodel.model", with(cornerModel, pairs...)) }

// readers gives the data as a file, and as a pipe that passes a little at a time.
func readers(data string) []io.Reader {
	return []io.Reader{strings.NewReader(data), iotest.HalfReader(strings.NewReader(data))}
}

func TestFilesAsProgramsWriteThem(t *testing.T) {
	text, bin := corner(t, meshio.STL, true), corner(t, meshio.STL, false)
	head, _, _ := strings.Cut(cornerPLY, "0 0 0\n")
	const production = `xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06" requiredextensions="p" unit=`
	type form struct {
		name, data string
		volume     float64
		note       string
	}
	forms := []form{
		{"STL that starts with solid", "solid x\nfacet normal" + bin[20:], 36, ""},
		{"STL with a header in UTF-16", wide(binary.LittleEndian, "solid part") + bin[20:], 36, ""},
		{"STL with a count of 0", patched(bin, 80, uint32(0)), 36, "read the 4"},
		{"STL with a tail", bin + "\r\n", 36, "2 bytes"},
		{"STL in capitals", strings.ToUpper(text), 36, ""},
		{"STL on one line", with(text, "\n", " "), 36, ""},
		{"STL with no name", with(text, " model", ""), 36, ""},
		{"STL with a padded name", with(text, "model", "facet\x00\x00"), 36, ""},
		{"STL with odd words", with(text, "normal 0", "normal -1.#IND", "endloop", "endloop 7", "endfacet", "endfacet x", " 6", " +6.0E+000"), 36, ""},
		{"STL with no end", with(text, "endsolid model\n", ""), 36, "endsolid"},
		{"STL with decimal commas", with(text, " 6", " 6,0"), 36, "decimal"},
		{"STL of two solids", text + with(text, " 6", " 3"), 40.5, ""},
		{"STL with a solid for each patch", with(text, "endfacet\n", "endfacet\nendsolid\nsolid\n"), 36, "same point"},
		{"STL with a crack", strings.Replace(text, "vertex 0 0 0", "vertex 1e-15 0 0", 1), 36, "cracks"},
		{"OBJ with extras", with(cornerOBJ, "6\n", "6 1 0.5 0 # blue\n", "f 1 3 2", "vt 0 0\nvn 0 0 1\ng a\ns off\nf 1/1/1 3//1 2/1#base"), 36, ""},
		{"OBJ counting back", with(cornerOBJ, "f 2 3 4", "f -3 -2 -1"), 36, ""},
		{"OBJ with continued lines", with(cornerOBJ, "f 2 3 4", "f 2 \\\r\n3\\\n 4", "v 6 0 0", "# C:\\\nv 6 0 0"), 36, ""},
		{"OBJ with faces first", cornerOBJ[32:] + cornerOBJ[:32], 36, ""},
		{"OBJ with a line and a stray vertex", cornerOBJ + "v 99 0 0\nl 1 5\n", 36, "line 10"},
		{"OBJ of an L with a straight corner", "v 0 0 0\nv 1 0 0\nv 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv .5 .5 6\nf 4 3 2 1 7 6 5\n" +
			"f 1 2 8\nf 2 3 8\nf 3 4 8\nf 4 5 8\nf 5 6 8\nf 6 7 8\nf 7 1 8", 6, ""},
		{"OBJ of a dart", "v 0 0 0\nv 2 1 0\nv 0 2 0\nv 1 1 0\nv 1.5 1 3\nf 1 4 3 2\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5", 1, ""},
		{"PLY with more properties", with(cornerPLY, "property float x", "Made by hand\nproperty list uint8 float32 uv\nproperty double x", "vertex_indices", "vertex_index",
			"\n0 ", "\n1 9 0 ", "\n6 ", "\n0 6 "), 36, ""},
		{"PLY in strips", with(head, "face 4", "tristrips 1") + "0 0 0\n6 0 0\n0 6 0\n0 0 6\n9 0 2 1 3 -1 1 3 0 2\n", 36, ""},
		{"PLY big-endian", with(head, "ascii", "binary_big_endian", "float", "short", "\n", "\r\n") +
			encoded(binary.BigEndian, []int16{-6, 0, 0, 0, 0, 0, -6, 6, 0, -6, 0, 6}, int8(3), []int32{0, 2, 1}, int8(3), []int32{0, 1, 3}, int8(3), []int32{0, 3, 2}, int8(3), []int32{1, 2, 3}), 36, ""},
		{"PLY whose data starts with a line feed", with(head, "ascii", "binary_little_endian", "float", "uchar", " int", " uchar", "\n", "\r") +
			"\x0a\x00\x00\x10\x00\x00\x0a\x06\x00\x0a\x00\x06\x03\x00\x02\x01\x03\x00\x01\x03\x03\x00\x03\x02\x03\x01\x02\x03", 36, ""},
		{"3MF in cm", packed("millimeter", "centimeter"), 36000, ""},
		{"3MF mirrored", packed(`objectid="1"`, `objectid="1" transform="-2 0 0 0 1 0 0 0 1 5 5 5"`), 72, ""},
		{"3MF in other spellings", packed(`<vertex x="6" y="0" z="0"/>`, `<!-- <vertex x="1" y="1" z="1"/> --><vertex z='0' x=" 6" y="&#48;"></vertex>`, `v3="1"/>`, `v3="1" p1="0" />`), 36, ""},
		{"3MF in UTF-16", zipped("3D/3dmodel.model", wide(binary.LittleEndian, "\ufeff<?xml version=\"1.0\" encoding=\"UTF-16\"?>"+cornerModel)), 36, ""},
		{"3MF in several parts", zipped("_rels/.rels", `<Relationships><Relationship Target="/My%20Model.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>`,
			"my model.model", with(cornerModel, "unit=", production, cornerObject, `<object id="1"><components><component p:path="/3D/a.model" objectid="1"/>`+
				`<component p:path="/3D/a.model" objectid="1" transform="1 0 0 0 1 0 0 0 2 9 0 0"/></components></object>`),
			"3D/a.model", cornerModel), 108, ""},
	}
	for name, text := range map[string]string{"STL": text, "OBJ": cornerOBJ, "PLY": cornerPLY} {
		for how, data := range map[string]string{
			"CRLF": with(text, "\n", "\r\n"), "CR": with(text, "\n", "\r"), "tabs": with(text, " ", "\t "), "no-break spaces": with(text, " 6", "\u00a06"),
			"a byte order mark": "\ufeff" + text, "UTF-16": wide(binary.LittleEndian, "\ufeff"+text), "UTF-16 with no mark": wide(binary.BigEndian, text),
			"no last line end": strings.TrimSpace(text), "blank lines": "\n" + with(text, "\n", " \n\n"), "Ctrl-Z": text + "\x1a",
		} {
			forms = append(forms, form{name + " with " + how, data, 36, ""})
		}
	}
	for _, c := range forms {
		for _, r := range readers(c.data) {
			file, err := meshio.Read(r)
			if err != nil {
				t.Errorf("%s: %v", c.name, err)
				continue
			}
			var volume float64
			for _, m := range file.Meshes {
				if volume += m.Volume(); m.Validate() != nil || m.Bounds().Max.X > 20 && c.volume < 1000 {
					t.Errorf("%s: %v within %v", c.name, m.Validate(), m.Bounds())
				}
			}
			notes := strings.Join(file.Notes, "\n")
			if math.Abs(volume-c.volume) > 1e-9 || !strings.Contains(notes, c.note) || c.note == "" && notes != "" || !meshio.IsMesh([]byte(c.data)) {
				t.Errorf("%s: volume %v with the notes %q, want %v and %q", c.name, volume, notes, c.volume, c.note)
			}
		}
	}
}

func TestBadFiles(t *testing.T) {
	text, bin, ply := corner(t, meshio.STL, true), corner(t, meshio.STL, false), corner(t, meshio.PLY, false)
	doubling := cornerObject
	for i := 2; i <= 50; i++ {
		doubling += fmt.Sprintf(`<object id="%d"><components><component objectid="%d"/><component objectid="%[2]d"/></components></object>`, i, i-1)
	}
	for data, want := range map[string]string{
		"":                                     "empty",
		"parts:\n  note: |\n    v 1 2 3\n":     "not an STL",
		"glTF\x02\x00\x00\x00":                 "GLB",
		"ISO-10303-21;\n":                      "STEP",
		bin[:50]:                               "offset 50: .*header",
		bin[:200]:                              "offset 200: .*2 of the 4 triangles",
		"solid" + bin[5:200]:                   "offset 200: ",
		patched(bin, 80, uint32(4e9)):          "offset 284: .*4000000000",
		patched(bin, 150, float32(math.NaN())): "offset 134, triangle 2: .*NaN",
		patched(bin, 80, uint32(0))[:84]:       "no triangles",

		"solid a\nendsolid a\n":                             "no triangles",
		text[:strings.Index(text, "endloop")]:               "line 7: .*inside a facet",
		text[:strings.Index(text, "endfacet")+9]:            "line 8: .*without \"endsolid\"",
		with(text, "vertex 6 0 0", "vertex nan 0 0"):        "line 6: .*\"nan\"",
		with(text, "vertex 6 0 0", "vertex 1e39 0 0"):       "line 6: .*1e39",
		with(text, "vertex 6 0 0", "vertex 6 0"):            "line 7: \"endloop\" is not a number",
		with(text, "vertex 6 0 0", "vertex 6 000 0 0"):      "line 6: .*follows",
		with(text, "  vertex 6 0 0\n", ""):                  "line 7: .*2 corners",
		with(text, "endfacet", ""):                          "line 9: .*before",
		with(cornerOBJ, "f 1 2 4", "f 1 2 5"):               "line 6: .*vertex 5.*1 to 4",
		with(cornerOBJ, "f 1 2 4", "f 0 2 4"):               "line 6: .*vertex 0",
		with(cornerOBJ, "f 1 2 4", "f -5 2 4"):              "line 6: .*vertex -5",
		with(cornerOBJ, "f 1 2 4", "f 1 2 99999999999"):     "line 6: .*99999999999",
		with(cornerOBJ, "f 1 2 4", "f 1 2.5 4"):             "line 6: \"2.5\"",
		with(cornerOBJ, "v 6 0 0", "v 6 Inf 0"):             "line 2: .*Inf",
		with(cornerOBJ, "v 6 0 0", "v 6, 0, 0"):             "line 2: \"6,\"",
		with(cornerOBJ, "v 6 0 0", "v,6,0,0"):               "line 2: .*spaces",
		cornerOBJ + "v 1" + strings.Repeat("0", 5000) + " ": "line 9: .*limit",
		cornerOBJ[:len(cornerOBJ)-3]:                        "line 8: .*2 corners",
		cornerOBJ[:29]:                                      "line 4: .*2 of its 3",
		cornerOBJ[:32]:                                      "no triangles",

		cornerPLY[:60]: "line 5: ",
		with(cornerPLY, "vertex 4", "vertex 4000000000"): "line 3: .*4000000000",
		with(cornerPLY, "face 4", "face 5"):              "line 17: face 5 of 5",
		with(cornerPLY, "face 4", "face 0"):              "point cloud",
		with(cornerPLY, "float z", "float w"):            "x, y and z",
		with(cornerPLY, "float z", "quad z"):             "line 6: ",
		with(cornerPLY, "3 0 1 3", "3 0 1 4"):            "line 15: .*vertex 4.*0 to 3",
		with(cornerPLY, "3 0 1 3", "2000000000 0 1 3"):   "line 15: .*length",
		with(cornerPLY, "6 0 0", "NaN 0 0"):              "line 11: .*NaN",
		ply[:len(ply)-4]:                                 fmt.Sprintf("offset %d: face 4 of 4", len(ply)-4),

		packed()[:200]:                                                      "offset 200: .*cut short",
		zipped("a.stl", text):                                               "unpack it",
		packed(`x="6"`, `x="NaN"`):                                          "line 3: .*NaN",
		packed(`x="6"`, `x="6,5"`):                                          "line 3: .*\"6,5\"",
		packed(`v2="2" v3="3"`, `v2="2" v3="4"`):                            "line 8: .*\"4\".*0 to 3",
		packed("</model>", ""):                                              "line 9: .*damaged",
		packed("millimeter", "cubit"):                                       "line 1: .*cubit",
		packed(`objectid="1"`, `objectid="7"`):                              "line 9: .*no object \"7\"",
		packed(`objectid="1"`, `objectid="1" transform="1 0 0"`):            "line 9: .*12",
		packed(`<item objectid="1"/>`, ""):                                  "no triangles",
		packed("unit=", `xmlns:b="urn:beams" requiredextensions="b" unit=`): "line 1: .*urn:beams",
		packed("</mesh>", `</mesh><components><component objectid="1"/></components>`):                   "holds itself",
		packed(cornerObject, doubling, `<item objectid="1"`, `<item objectid="50"`):                      "limit of 100000 parts",
		packed("<build>", strings.Repeat("<a>", 100)):                                                    "limit of 64",
		packed("<build>", strings.Repeat(" ", 40<<20)+"<build>"):                                         "unpacks to 40 MB",
		packed("<model", `<!DOCTYPE m [<!ENTITY e SYSTEM "other.txt">]><model`, "<build>", "&e;<build>"): "entity",
	} {
		for _, r := range readers(data) {
			if _, err := meshio.Read(r); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
				t.Errorf("%.60q gave %v, want %q", data, err, want)
			}
		}
	}
}

// A pipe that is longer than the part that is looked at does not tell its size.
func TestLongPipes(t *testing.T) {
	torus := from(meshtest.Torus(150, 80))
	failure := errors.New("the disk failed")
	for _, f := range readable {
		data := string(written(t, f.format, meshio.Options{ASCII: f.ascii}, torus))
		file, err := meshio.Read(readers(data)[1])
		if err != nil || len(file.Meshes[0].Triangles) != len(torus.Triangles) {
			t.Errorf("%v: %v", f, err)
		}
		half := strings.NewReader(data[:len(data)*3/4])
		if _, err := meshio.Read(io.MultiReader(half, iotest.ErrReader(failure))); !errors.Is(err, failure) {
			t.Errorf("%v: a failed read gave %v", f, err)
		}
	}
	data := patched(string(written(t, meshio.STL, meshio.Options{}, torus)), 80, uint32(3e7))
	if _, err := meshio.Read(readers(data)[1]); err == nil || !strings.Contains(err.Error(), "limit of 20000000") {
		t.Errorf("a count past the limit gave %v", err)
	}
}

// fuzz holds that a file is refused, or gives meshes that every format can hold.
func fuzz(f *testing.F, wrap func(string) string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data string) {
		file, err := meshio.Read(strings.NewReader(wrap(data)))
		if err != nil {
			return
		}
		for _, m := range file.Meshes {
			if _, err := m.Inspect(); err != nil {
				t.Fatal(err)
			}
		}
		again, err := meshio.Read(bytes.NewReader(written(t, meshio.OBJ, meshio.Options{Name: file.Name}, file.Meshes...)))
		if err != nil || len(mesh.Join(again.Meshes...).Triangles) != len(mesh.Join(file.Meshes...).Triangles) {
			t.Fatalf("it did not read back: %v", err)
		}
	})
}

func asItIs(data string) string { return data }

func FuzzSTL(f *testing.F) {
	fuzz(f, asItIs, corner(f, meshio.STL, true), corner(f, meshio.STL, false))
}

func FuzzOBJ(f *testing.F) {
	fuzz(f, asItIs, cornerOBJ, cornerOBJ+"o b\nv 1 1 0\nv 2 1 0 \\\n1\nf 1/1 2//1 -1 -2 3 # five\n")
}

func FuzzPLY(f *testing.F) {
	fuzz(f, asItIs, cornerPLY, corner(f, meshio.PLY, false), with(cornerPLY, "face", "tristrips"))
}

func Fuzz3MF(f *testing.F) { fuzz(f, asItIs, corner(f, meshio.ThreeMF, false), packed()) }

// A changed archive rarely passes its checksum, so the XML is fuzzed apart.
func Fuzz3MFModel(f *testing.F) {
	wrap := func(model string) string {
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: "3D/3dmodel.model"})
		io.WriteString(w, model)
		archive.Close()
		return data.String()
	}
	fuzz(f, wrap, cornerModel, with(cornerModel, "</resources>", `<basematerials id="3"><base displaycolor="#102030"/></basematerials>`+
		`<object id="2" pid="3" pindex="0"><components><component objectid="1" transform="1 0 0 0 1 0 0 0 -1 0 0 0"/></components></object></resources>`, `<item objectid="1"`, `<item objectid="2"`))
}
