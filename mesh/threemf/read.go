// Package threemf reads and writes the 3D Manufacturing Format, 3MF (Core
// Specification 1.4).
package threemf

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/klauspost/compress/flate"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	coreSpace       = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
	productionSpace = "http://schemas.microsoft.com/3dmanufacturing/production/2015/06"
	materialSpace   = "http://schemas.microsoft.com/3dmanufacturing/material/2015/02"
	modelRelation   = "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"
	relationsPart   = "_rels/.rels"
	modelPart       = "3D/3dmodel.model"
)

const (
	// Real meshes pack to no less than a twentieth, and a bomb to a thousandth.
	maxRatio    = 200
	smallEnough = 32 << 20 // bytes that may unpack at any ratio
	maxPiped    = 256 << 20
	maxNesting  = 64
)

// Read reads the objects that a 3MF file builds, placed and in mm, with a mesh
// for each copy of each component. It knows the production extension, and of
// the materials extension a whole object's colour.
func Read(r io.Reader) (*mesh.File, error) {
	archive, err := openArchive(r)
	if err != nil {
		return nil, err
	}
	name, err := archive.rootName()
	if err != nil {
		return nil, err
	}
	root, err := archive.model(name)
	if err != nil {
		return nil, err
	}
	// A first pass only counts, since a few nested components can name billions.
	b := &builder{archive: archive, file: &mesh.File{Name: root.title.String()}}
	for _, b.placing = range []bool{false, true} {
		for _, item := range root.items {
			if err := b.place(root, item, vec.Scaling(r3.Vec{X: root.unit, Y: root.unit, Z: root.unit}), "", 0); err != nil {
				return nil, err
			}
		}
	}
	if len(b.file.Meshes) == 0 {
		return nil, meshfile.ErrNoTriangles
	}
	b.file.Notes = archive.notes
	return b.file, nil
}

// archive is a ZIP file whose model parts are parsed when first needed.
type archive struct {
	files               map[string]*zip.File
	models              map[string]*model
	room                uint64 // bytes that may yet be unpacked
	vertices, triangles int
	notes               []string
}

func openArchive(r io.Reader) (*archive, error) {
	source, err := meshfile.Open(r)
	if err != nil {
		return nil, err
	}
	at, size := source.At, source.Size
	if at == nil {
		data, err := io.ReadAll(io.LimitReader(source, maxPiped+1))
		if err != nil {
			return nil, err
		}
		if len(data) > maxPiped {
			return nil, fmt.Errorf("3MF from a pipe is limited to %d MB; save it as a file and name that", maxPiped>>20)
		}
		at, size = bytes.NewReader(data), int64(len(data))
	}
	zipped, err := zip.NewReader(at, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, fmt.Errorf("offset %d: the ZIP archive does not end with a valid list of its parts; it is cut short or damaged, so copy or export it again", size)
	}
	zipped.RegisterDecompressor(zip.Deflate, flate.NewReader)
	a := &archive{files: map[string]*zip.File{}, models: map[string]*model{}, room: uint64(min(meshfile.MaxBytes, max(smallEnough, maxRatio*size)))}
	for _, f := range zipped.File {
		a.files[partKey(f.Name)] = f
	}
	return a, nil
}

// partKey makes equal all the ways in which programs spell a part's name.
func partKey(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

// open opens a part. Package zip holds it to the size that it states.
func (a *archive) open(name string) (io.ReadCloser, error) {
	f := a.files[partKey(name)]
	if f == nil {
		return nil, fmt.Errorf("the ZIP archive has no part %q, so it is not a whole 3MF file; if it holds mesh files, unpack it first", name)
	}
	if f.UncompressedSize64 > a.room {
		return nil, fmt.Errorf("the part %q unpacks to %d MB, past the limit of %d times the file's size or %d GB; export it again with fewer triangles",
			name, f.UncompressedSize64>>20, maxRatio, meshfile.MaxBytes>>30)
	}
	a.room -= f.UncompressedSize64
	return f.Open()
}

// rootName finds the main model part through the package's relationships.
func (a *archive) rootName() (string, error) {
	if a.files[partKey(relationsPart)] == nil {
		return modelPart, nil
	}
	name := modelPart
	err := a.scan(relationsPart, func(_ *scanner, e xml.StartElement) error {
		if attribute(e, "Type") == modelRelation {
			name = attribute(e, "Target")
		}
		return nil
	})
	return name, err
}

func (a *archive) model(name string) (*model, error) {
	if m := a.models[partKey(name)]; m != nil {
		return m, nil
	}
	m := newModel(a, name)
	a.models[partKey(name)] = m
	return m, a.scan(name, m.element)
}

// builder places the objects of the build.
type builder struct {
	archive                     *archive
	file                        *mesh.File
	placing                     bool
	placed, triangles, vertices int
}

func (b *builder) place(in *model, ref reference, outer vec.Affine, name string, depth int) error {
	fail := func(err error) error { return fmt.Errorf("%q, line %d: %w", in.name, ref.line, err) }
	home := in
	if ref.path != "" {
		var err error
		if home, err = b.archive.model(ref.path); err != nil {
			return err
		}
	}
	o := home.objects[ref.id]
	switch {
	case o == nil:
		return fail(fmt.Errorf("there is no object %q; the file is damaged, so export it again", ref.id))
	case depth > maxNesting:
		return fail(fmt.Errorf("object %q holds itself, or components nest more than %d deep; export the file again", ref.id, maxNesting))
	}
	to, name := ref.transform.Then(outer), cmp.Or(o.Name, name)
	if !b.placing {
		b.placed, b.triangles, b.vertices = b.placed+1, b.triangles+len(o.Triangles), b.vertices+len(o.Vertices)
		if err := checkCounts(b.placed, b.triangles, b.vertices); err != nil {
			return fail(err)
		}
	} else if len(o.Triangles) > 0 {
		m := &mesh.Mesh{Name: name, Color: o.Color, Sheet: o.Sheet, Vertices: to.Points(o.Vertices), Triangles: make([][3]uint32, len(o.Triangles))}
		if m.Round(); !vec.AllFinite(m.Vertices...) {
			return fail(meshfile.BadCoordinate("that this placement gives"))
		}
		// A mirror image still faces outward.
		if copy(m.Triangles, o.Triangles); to.Det() < 0 {
			for i, t := range m.Triangles {
				m.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
			}
		}
		b.file.Meshes = append(b.file.Meshes, m)
	}
	for _, component := range o.components {
		if err := b.place(home, component, to, name, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func checkCounts(parts, triangles, vertices int) error {
	switch {
	case parts > meshfile.MaxParts:
		return meshfile.TooMany("parts", meshfile.MaxParts)
	case triangles > meshfile.MaxTriangles:
		return meshfile.TooMany("triangles", meshfile.MaxTriangles)
	case vertices > meshfile.MaxVertices:
		return meshfile.TooMany("vertices", meshfile.MaxVertices)
	}
	return nil
}
