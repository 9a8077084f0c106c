package threemf

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// Part names are alike in any case, but assimp 5.2 crashes on the lower-case one.
	thumbnailPart     = "Metadata/Thumbnail.png"
	thumbnailRelation = "http://schemas.openxmlformats.org/package/2006/relationships/metadata/thumbnail"

	contentTypes = xml.Header + `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
<Default Extension="png" ContentType="image/png"/>
</Types>
`
)

// Write writes each mesh as an object with its name and colour, under the
// title name. Meshes that may touch become components of one object, so that
// slicers keep them together. The thumbnail may be nil.
func Write(w io.Writer, name string, thumbnail image.Image, meshes ...*mesh.Mesh) error {
	if err := meshfile.Check(meshes); err != nil {
		return err
	}
	relation := func(id, part, kind string) string {
		return fmt.Sprintf("<Relationship Id=%q Target=\"/%s\" Type=%q/>\n", id, part, kind)
	}
	relations := xml.Header + "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">\n" + relation("model", modelPart, modelRelation)
	var picture bytes.Buffer
	if thumbnail != nil {
		if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&picture, thumbnail); err != nil {
			return fmt.Errorf("the thumbnail: %w", err)
		}
		relations += relation("thumbnail", thumbnailPart, thumbnailRelation)
	}
	parts := []zipPart{stored("[Content_Types].xml", []byte(contentTypes)), stored(relationsPart, []byte(relations+"</Relationships>\n")),
		deflated(modelPart, func(out *meshfile.Writer) { writeModel(out, name, meshes) })}
	if thumbnail != nil {
		parts = append(parts, stored(thumbnailPart, picture.Bytes()))
	}
	archive := zip.NewWriter(w)
	for _, part := range parts {
		if err := part.addTo(archive); err != nil {
			return err
		}
	}
	return archive.Close()
}

func writeModel(out *meshfile.Writer, name string, meshes []*mesh.Mesh) {
	var text strings.Builder
	text.WriteString(xml.Header + `<model unit="millimeter" xml:lang="en-US" xmlns="` + coreSpace + "\">\n")
	if name != "" {
		fmt.Fprintf(&text, "<metadata name=\"Title\">%s</metadata>\n", escape(name))
	}
	text.WriteString("<metadata name=\"Application\">fbsurf</metadata>\n<resources>\n")
	// The objects have the ids from 1; then come the colours and the assembly.
	palette, assembly := len(meshes)+1, len(meshes)+2
	colored := slices.ContainsFunc(meshes, func(m *mesh.Mesh) bool { return m.Color != color.NRGBA{} })
	if colored {
		fmt.Fprintf(&text, "<basematerials id=\"%d\">\n", palette)
		for _, m := range meshes {
			c := meshfile.Color(m)
			fmt.Fprintf(&text, "<base name=\"%s\" displaycolor=\"#%02X%02X%02X%02X\"/>\n", escape(m.Name), c.R, c.G, c.B, c.A)
		}
		text.WriteString("</basematerials>\n")
	}
	out.Text(text.String())
	var list strings.Builder
	for i, m := range meshes {
		attributes := ` type="model"`
		if m.Sheet {
			attributes = ` type="surface"`
		}
		if m.Color != (color.NRGBA{}) {
			attributes += fmt.Sprintf(` pid="%d" pindex="%d"`, palette, i)
		}
		out.Text(fmt.Sprintf("<object id=\"%d\" name=\"%s\"%s>\n<mesh>\n<vertices>\n", i+1, escape(cmp.Or(m.Name, name)), attributes))
		writeMesh(out, m)
		fmt.Fprintf(&list, "<item objectid=\"%d\"/>\n", i+1)
	}
	build := list.String()
	if mayTouch(meshes) {
		out.Text(fmt.Sprintf("<object id=\"%d\" name=\"%s\" type=\"model\">\n<components>\n%s</components>\n</object>\n",
			assembly, escape(name), strings.ReplaceAll(build, "<item", "<component")))
		build = fmt.Sprintf("<item objectid=\"%d\"/>\n", assembly)
	}
	out.Text("</resources>\n<build>\n" + build + "</build>\n</model>\n")
}

func writeMesh(out *meshfile.Writer, m *mesh.Mesh) {
	out.Items(len(m.Vertices), func(text []byte, i int) []byte {
		p := m.Vertices[i]
		text = meshfile.AppendNumber(append(text, `<vertex x="`...), p.X)
		text = meshfile.AppendNumber(append(text, `" y="`...), p.Y)
		text = meshfile.AppendNumber(append(text, `" z="`...), p.Z)
		return append(text, "\"/>\n"...)
	})
	out.Text("</vertices>\n<triangles>\n")
	out.Items(len(m.Triangles), func(text []byte, i int) []byte {
		t := m.Triangles[i]
		text = strconv.AppendUint(append(text, `<triangle v1="`...), uint64(t[0]), 10)
		text = strconv.AppendUint(append(text, `" v2="`...), uint64(t[1]), 10)
		text = strconv.AppendUint(append(text, `" v3="`...), uint64(t[2]), 10)
		return append(text, "\"/>\n"...)
	})
	out.Text("</triangles>\n</mesh>\n</object>\n")
}

// mayTouch reports whether the boxes of any two meshes meet.
func mayTouch(meshes []*mesh.Mesh) bool {
	if len(meshes) < 2 {
		return false
	}
	boxes := make([]r3.Box, len(meshes))
	for i, m := range meshes {
		boxes[i] = m.Bounds()
	}
	slices.SortFunc(boxes, func(a, b r3.Box) int { return cmp.Compare(a.Min.X, b.Min.X) })
	for i, a := range boxes {
		for _, b := range boxes[i+1:] {
			if b.Min.X > a.Max.X {
				break
			}
			if a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y && a.Min.Z <= b.Max.Z && b.Min.Z <= a.Max.Z {
				return true
			}
		}
	}
	return false
}

func escape(text string) string {
	var escaped strings.Builder
	xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}
