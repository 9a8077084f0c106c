// Package progress shows a bar for work that turns out to be long.
package progress

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

const (
	patience = time.Second
	refresh  = 100 * time.Millisecond
	width    = 24
	erase    = "\r\x1b[K"
)

// Bar is one line on a terminal. It is safe for concurrent use, and a nil Bar
// shows nothing.
type Bar struct {
	w       io.Writer
	verb    string
	started time.Time

	mu          sync.Mutex
	timer       *time.Timer // nil once stopped
	done, total float64
	shown       bool
}

// Start returns a bar for total units of work, which appears after a second.
func Start(terminal io.Writer, verb string, total int) *Bar {
	b := &Bar{w: terminal, verb: verb, started: time.Now(), total: float64(total)}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.timer = time.AfterFunc(patience, b.draw)
	return b
}

func (b *Bar) draw() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.timer == nil {
		return
	}
	share := min(b.done/b.total, 1)
	full := int(share * width)
	fmt.Fprintf(b.w, "%s%s [%s%s] %.0f%% %.1f s", erase, b.verb, strings.Repeat("=", full), strings.Repeat(" ", width-full), 100*share, time.Since(b.started).Seconds())
	b.shown = true
	b.timer.Reset(refresh)
}

// Add records that some work is done.
func (b *Bar) Add(units float64) {
	if b != nil {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.done += units
	}
}

// Aside calls print with the bar out of the way.
func (b *Bar) Aside(print func()) {
	if b != nil {
		b.mu.Lock()
		defer b.mu.Unlock()
		if b.shown {
			fmt.Fprint(b.w, erase)
			b.shown = false
		}
	}
	print()
}

// Stop removes the bar for good.
func (b *Bar) Stop() {
	b.Aside(func() {
		if b != nil && b.timer != nil {
			b.timer.Stop()
			b.timer = nil
		}
	})
}
