// Package watch waits for files to change. It asks for their status a few
// times a second, which works on network drives and with editors that save by
// rename, and misses no change made while the caller was at work.
package watch

import (
	"context"
	"os"
	"sync"
	"time"
)

const interval = 100 * time.Millisecond

// Files remembers how some files stood. The zero value is ready, and safe for
// concurrent use.
type Files struct {
	mu   sync.Mutex
	seen map[string]os.FileInfo // nil for a file that is missing
}

// Add remembers how the files stand now, unless it knows them already. Call it
// before reading them.
func (f *Files) Add(paths ...string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.seen == nil {
		f.seen = map[string]os.FileInfo{}
	}
	for _, path := range paths {
		if _, known := f.seen[path]; !known {
			f.seen[path], _ = os.Stat(path)
		}
	}
}

// Wait returns when a file has changed and then stayed as it is for a moment,
// or with the context's error.
func (f *Files) Wait(ctx context.Context) error {
	for changing := false; ; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(interval):
		}
		changed := f.update()
		if changing && !changed {
			return nil
		}
		changing = changed
	}
}

func (f *Files) update() (changed bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for path, old := range f.seen {
		now, _ := os.Stat(path)
		if old != nil && now != nil {
			changed = changed || !os.SameFile(old, now) || old.Size() != now.Size() || !old.ModTime().Equal(now.ModTime())
		} else {
			changed = changed || old != now
		}
		f.seen[path] = now
	}
	return changed
}
