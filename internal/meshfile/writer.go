package meshfile

import (
	"io"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// blockItems returns how many of n items are encoded at a time. Blocks are small
// enough to stay in a core's cache, and in a long list, large enough that
// waking the next core costs little.
func blockItems(n int) int { return min(max(n/32, 1024), 16384) }

// Writer writes long lists of items, encoded on all cores. It keeps its first
// error and writes nothing after it.
type Writer struct {
	// Pack, if set, is called on any core with each block, and returns what to
	// write in its place. It may use spare's storage.
	Pack func(spare, block []byte) []byte
	// Plain, if set, is given each block as it was before Pack, in order.
	Plain func(block []byte)

	w     io.Writer
	err   error
	lanes []lane
}

// lane is one core's storage, and its turn to write.
type lane struct {
	block, packed []byte
	turn          chan struct{}
}

// NewWriter returns a Writer to w.
func NewWriter(w io.Writer) *Writer {
	return &Writer{w: w, lanes: make([]lane, min(runtime.GOMAXPROCS(0), 8))}
}

// Err returns the first error.
func (w *Writer) Err() error { return w.err }

// Write writes data.
func (w *Writer) Write(data []byte) {
	w.Items(1, func(buf []byte, _ int) []byte { return append(buf, data...) })
}

// Text writes text.
func (w *Writer) Text(text string) { w.Write([]byte(text)) }

// Items writes, in order, what item appends for each of 0 to n-1.
func (w *Writer) Items(n int, item func(buf []byte, i int) []byte) {
	if n == 0 || w.err != nil {
		return
	}
	size := blockItems(n)
	lanes := w.lanes[:min(len(w.lanes), (n+size-1)/size)]
	for i := range lanes {
		lanes[i].turn = make(chan struct{}, 1)
	}
	lanes[0].turn <- struct{}{}
	var failed atomic.Bool
	run := func(k int) {
		l := &lanes[k]
		for from := k * size; from < n; from += len(lanes) * size {
			to := min(n, from+size)
			block := item(l.block[:0], from)
			if cap(block) < len(block)*(to-from) {
				block = slices.Grow(block, len(block)*(to-from)*9/8)
			}
			for i := from + 1; i < to && !failed.Load(); i++ {
				block = item(block, i)
			}
			if l.block = block; w.Pack != nil {
				l.packed = w.Pack(l.packed[:0], block)
				block = l.packed
			}
			<-l.turn
			if w.err == nil {
				if w.Plain != nil {
					w.Plain(l.block)
				}
				_, w.err = w.w.Write(block)
				failed.Store(w.err != nil)
			}
			lanes[(k+1)%len(lanes)].turn <- struct{}{}
		}
	}
	var others sync.WaitGroup
	for k := 1; k < len(lanes); k++ {
		others.Go(func() { run(k) })
	}
	run(0)
	others.Wait()
}
