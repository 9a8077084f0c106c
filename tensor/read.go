package tensor

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/textfile"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const maxFileSize = 64 << 20

// Read reads classical Bézier patches, and tells the layout by its content.
// Each layout starts with the number of patches, and # starts a comment.
//
//   - .bpt: for each patch a line with its two degrees, then its points.
//   - .bez: 16 points for each patch.
//   - Newell: for each patch a line of 16 indices from 1, then the number of
//     points, then the points.
func Read(r io.Reader) ([]Patch, error) {
	text, err := textfile.Read(r, maxFileSize)
	if err != nil {
		return nil, err
	}
	in, err := scan(text)
	if err != nil {
		return nil, err
	}
	count := in.whole("the number of patches", 1, 1_000_000)
	var nets []net
	switch in.leftOnLine() {
	case 2:
		nets = in.bpt(count)
	case 16:
		nets = in.newell(count)
	default:
		for i := 0; i < count && in.err == nil; i++ {
			nets = append(nets, in.net(4, 4, i, count))
		}
	}
	if in.err == nil && len(in.numbers) > 0 {
		return nil, fmt.Errorf("line %d: there is more after the %d patches that the file announces; correct the count", in.numbers[0].line, count)
	}
	patches := make([]Patch, len(nets))
	for i := 0; i < len(nets) && in.err == nil; i++ {
		patches[i], in.err = New(nets[i], curve.Form{}, curve.Form{})
	}
	if in.err != nil {
		return nil, in.err
	}
	return patches, nil
}

type number struct {
	value float64
	line  int
}

// input hands out a file's numbers. After the first fault it hands out zeros.
type input struct {
	numbers []number
	line    int // of the last number taken
	err     error
}

func scan(text string) (*input, error) {
	in := &input{}
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "#")
		for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
			x, err := strconv.ParseFloat(word, 64)
			if err != nil || !vec.Finite(x) {
				return nil, fmt.Errorf("line %d: %.30q is not a number; a patch file holds only numbers and # comments", i+1, word)
			}
			in.numbers = append(in.numbers, number{x, i + 1})
		}
	}
	if len(in.numbers) == 0 {
		return nil, errors.New("the file is empty; it should start with the number of patches")
	}
	return in, nil
}

func (in *input) leftOnLine() int {
	n := 0
	for n < len(in.numbers) && in.numbers[n].line == in.numbers[0].line {
		n++
	}
	return n
}

func (in *input) next(what string) float64 {
	if in.err == nil && len(in.numbers) == 0 {
		in.err = fmt.Errorf("line %d: the file ends in %s; it is cut short, so fetch it again or correct its count", in.line, what)
	}
	if in.err != nil {
		return 0
	}
	n := in.numbers[0]
	in.numbers, in.line = in.numbers[1:], n.line
	return n.value
}

func (in *input) whole(what string, lo, hi int) int {
	x := in.next(what)
	if in.err == nil && (x < float64(lo) || x > float64(hi) || x != float64(int(x))) {
		in.err = fmt.Errorf("line %d: %s is %g, but must be a whole number from %d to %d", in.line, what, x, lo, hi)
	}
	if in.err != nil {
		return 0
	}
	return int(x)
}

func (in *input) point(what string) r3.Vec {
	return r3.Vec{X: in.next(what), Y: in.next(what), Z: in.next(what)}
}

func (in *input) net(rows, columns, index, count int) net {
	what := fmt.Sprintf("patch %d of %d", index+1, count)
	n := make(net, rows)
	for i := range n {
		for range columns {
			n[i] = append(n[i], in.point(what))
		}
	}
	return n
}

func (in *input) bpt(count int) (nets []net) {
	for i := 0; i < count && in.err == nil; i++ {
		what := fmt.Sprintf("a degree of patch %d of %d", i+1, count)
		rows, columns := in.whole(what, 1, curve.MaxDegree)+1, in.whole(what, 1, curve.MaxDegree)+1
		nets = append(nets, in.net(rows, columns, i, count))
	}
	return nets
}

func (in *input) newell(count int) (nets []net) {
	indices := *in // read again once the number of points is known
	for i := 0; i < 16*count && in.err == nil; i++ {
		in.next("the patches' indices")
	}
	var points []r3.Vec
	for n := in.whole("the number of points", 1, 16_000_000); len(points) < n && in.err == nil; {
		points = append(points, in.point(fmt.Sprintf("point %d of %d", len(points)+1, n)))
	}
	for i := 0; i < count && in.err == nil; i++ {
		n := make(net, 4)
		for k := range 16 {
			index := indices.whole("a point's index", 1, len(points))
			if in.err = indices.err; in.err != nil {
				return nil
			}
			n[k/4] = append(n[k/4], points[index-1])
		}
		nets = append(nets, n)
	}
	return nets
}
