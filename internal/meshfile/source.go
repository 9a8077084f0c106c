package meshfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// The limits on what is read.
const (
	MaxBytes     = 2 << 30
	MaxTriangles = 20_000_000
	MaxVertices  = MaxTriangles
	MaxParts     = 100_000
)

// HeadSize is how much of its start tells a file's format.
const HeadSize = 64 << 10

var (
	errTooLarge = fmt.Errorf("the file is larger than the limit of %d GB; save it as binary STL or 3MF, or with fewer triangles", MaxBytes>>30)
	// ErrNoTriangles is the error for a file that is well formed but empty.
	ErrNoTriangles = errors.New("the file has no triangles; export it again as a mesh, with the object selected")
)

// TooMany is the error for a count that is past its limit.
func TooMany(what string, limit int) error {
	return fmt.Errorf("the file has more than the limit of %d %s; simplify the mesh or split it", limit, what)
}

// Source is a stream whose start can be looked at before it is read.
type Source struct {
	*bufio.Reader
	// Head is the first HeadSize bytes, or all if there are fewer.
	Head []byte
	// Size is the number of bytes, or -1 if the stream does not tell.
	Size int64
	// At reads anywhere in the stream. It is nil for a pipe.
	At io.ReaderAt
}

// Open prepares r for reading. It returns r itself if that is a Source.
func Open(r io.Reader) (*Source, error) {
	if s, ok := r.(*Source); ok {
		return s, nil
	}
	s := &Source{Reader: bufio.NewReaderSize(&limited{r: r}, HeadSize), Size: -1}
	start, end, sized := extent(r)
	head, err := s.Peek(HeadSize)
	switch {
	case err != nil && err != io.EOF:
		return nil, err
	case len(head) == 0:
		return nil, errors.New("the file is empty")
	}
	s.Head = bytes.Clone(head)
	if at, ok := r.(io.ReaderAt); len(head) < HeadSize {
		s.Size, s.At = int64(len(head)), bytes.NewReader(s.Head)
	} else if ok && sized {
		s.Size, s.At = end-start, io.NewSectionReader(at, start, end-start)
	}
	if s.Size > MaxBytes {
		return nil, errTooLarge
	}
	return s, nil
}

// extent returns where a file stands and where it ends.
func extent(r io.Reader) (start, end int64, ok bool) {
	file, ok := r.(io.Seeker)
	if !ok {
		return 0, 0, false
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0, 0, false
	}
	end, endErr := file.Seek(0, io.SeekEnd)
	_, err = file.Seek(start, io.SeekStart)
	return start, end, err == nil && endErr == nil && end > start
}

// limited fails once MaxBytes have passed through it.
type limited struct {
	r    io.Reader
	read int64
}

func (l *limited) Read(p []byte) (int, error) {
	if l.read > MaxBytes {
		return 0, errTooLarge
	}
	n, err := l.r.Read(p)
	l.read += int64(n)
	return n, err
}

// wide returns the decoder for text in UTF-16, or nil for any other.
func wide(head []byte) *encoding.Decoder {
	switch {
	case len(head) < 4:
		return nil
	case head[0] == 0xFF && head[1] == 0xFE, head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case head[0] == 0xFE && head[1] == 0xFF, head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	}
	return nil
}

const byteOrderMark = "\ufeff"

// HeadText returns the start of a file as text, without a byte order mark.
func HeadText(head []byte) []byte {
	if decoder := wide(head); decoder != nil {
		head, _ = decoder.Bytes(head) // it replaces what it cannot decode
	}
	return bytes.TrimLeft(head, byteOrderMark)
}

// Text returns r with UTF-16 turned into UTF-8, and without a byte order mark.
func Text(r *bufio.Reader) *bufio.Reader {
	// A read that fails here fails again for the caller.
	head, _ := r.Peek(4)
	if decoder := wide(head); decoder != nil {
		r = bufio.NewReaderSize(decoder.Reader(r), BufferSize)
	}
	for {
		if head, _ = r.Peek(len(byteOrderMark)); string(head) != byteOrderMark {
			return r
		}
		r.Discard(len(head))
	}
}
