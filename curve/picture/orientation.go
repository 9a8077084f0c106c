package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
)

// orientation returns the Exif orientation of a JPEG file, from 1 to 8.
// Cameras save the sensor's rows, and say there which way is up.
func orientation(data []byte) int {
	_, tiff, found := bytes.Cut(data[:min(len(data), 1<<17)], []byte("Exif\x00\x00"))
	if !found || !bytes.HasPrefix(data, []byte{0xff, 0xd8}) || len(tiff) < 8 {
		return 1
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := tiff[min(uint64(order.Uint32(tiff[4:])), uint64(len(tiff)-2)):]
	const tag, entrySize = 0x0112, 12
	entries := directory[2:]
	for n := order.Uint16(directory); n > 0 && len(entries) >= entrySize; n, entries = n-1, entries[entrySize:] {
		if value := order.Uint16(entries[8:]); order.Uint16(entries) == tag && value >= 1 && value <= 8 {
			return int(value)
		}
	}
	return 1
}

// turned is an image seen mirrored or turned.
type turned struct {
	image.Image
	swap, flipX, flipY bool // flips are of the stored axes
}

func upright(img image.Image, orientation int) image.Image {
	if orientation == 1 {
		return img
	}
	o := orientation
	return turned{img, o >= 5, o == 2 || o == 3 || o == 7 || o == 8, o == 3 || o == 4 || o == 6 || o == 7}
}

func (t turned) Bounds() image.Rectangle {
	size := t.Image.Bounds().Size()
	if t.swap {
		size.X, size.Y = size.Y, size.X
	}
	return image.Rectangle{Max: size}
}

func (t turned) At(x, y int) color.Color {
	box := t.Image.Bounds()
	if t.swap {
		x, y = y, x
	}
	if t.flipX {
		x = box.Dx() - 1 - x
	}
	if t.flipY {
		y = box.Dy() - 1 - y
	}
	return t.Image.At(box.Min.X+x, box.Min.Y+y)
}
