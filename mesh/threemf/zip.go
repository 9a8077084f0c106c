package threemf

import (
	"archive/zip"
	"bytes"
	"hash/crc32"
	"sync"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/klauspost/compress/flate"
)

// zipPart is a part as it lies in the archive. Its sizes are known before it
// is written, so that the archive needs no data descriptors.
type zipPart struct {
	header zip.FileHeader
	data   []byte
}

func stored(name string, data []byte) zipPart {
	return zipPart{zip.FileHeader{Name: name, Method: zip.Store, CRC32: crc32.ChecksumIEEE(data), UncompressedSize64: uint64(len(data))}, data}
}

// deflated packs what write writes. Each block is packed alone, on any core,
// and ends on a whole byte, so the blocks join into one stream.
func deflated(name string, write func(*meshfile.Writer)) zipPart {
	header := zip.FileHeader{Name: name, Method: zip.Deflate}
	// None of this can fail: the level is valid, and a Buffer takes all.
	packers := sync.Pool{New: func() any {
		packer, _ := flate.NewWriter(nil, flate.BestSpeed)
		return packer
	}}
	var data bytes.Buffer
	out := meshfile.NewWriter(&data)
	out.Pack = func(spare, block []byte) []byte {
		packed, packer := bytes.NewBuffer(spare), packers.Get().(*flate.Writer)
		defer packers.Put(packer)
		packer.Reset(packed)
		packer.Write(block)
		packer.Flush()
		return packed.Bytes()
	}
	out.Plain = func(block []byte) {
		header.CRC32 = crc32.Update(header.CRC32, crc32.IEEETable, block)
		header.UncompressedSize64 += uint64(len(block))
	}
	write(out)
	data.WriteString("\x03\x00") // an empty block, marked as the last (RFC 1951)
	return zipPart{header, data.Bytes()}
}

func (p zipPart) addTo(archive *zip.Writer) error {
	const version, firstOfJanuary1980 = 20, 1<<5 | 1
	p.header.CreatorVersion, p.header.ReaderVersion, p.header.CompressedSize64 = version, version, uint64(len(p.data))
	//lint:ignore SA1019 CreateRaw reads no other date. A fixed one keeps the bytes the same.
	p.header.ModifiedDate = firstOfJanuary1980
	w, err := archive.CreateRaw(&p.header)
	if err == nil {
		_, err = w.Write(p.data)
	}
	return err
}
