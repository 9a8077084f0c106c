package meshfile

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// The layout of binary STL: a header, a count of four bytes, and the facets.
const (
	STLHeader = 80
	STLFacet  = 50
)

// STLCount returns the count of facets that a binary STL file states.
func STLCount(head []byte) int64 { return int64(binary.LittleEndian.Uint32(head[STLHeader:])) }

// IsWholeBinarySTL reports whether the file is just as long as binary STL with
// its count would be. The first word tells nothing: binary files say "solid" too.
func IsWholeBinarySTL(head []byte, size int64) bool {
	return len(head) >= STLHeader+4 && size == STLHeader+4+STLFacet*STLCount(head)
}

// IsTextSTL reports whether head is the start of ASCII STL.
func IsTextSTL(head []byte) bool {
	text := bytes.ToLower(HeadText(head[:min(len(head), 4096)]))
	words := bytes.Fields(text)
	for i := 2; i < len(words); i++ {
		if string(words[i-2]) == "outer" && string(words[i-1]) == "loop" && string(words[i]) == "vertex" {
			return true
		}
	}
	return len(words) > 0 && string(words[0]) == "solid" && IsText(text)
}

// IsText reports whether text has no control characters but blanks and padding.
func IsText(text []byte) bool {
	return !slices.ContainsFunc(bytes.TrimRight(text, "\x00\x1a"), func(c byte) bool { return c < '\t' || c > '\r' && c < 0x1a })
}
