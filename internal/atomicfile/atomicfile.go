// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"syscall"
)

// Options are the settings of Write.
type Options struct {
	// Sync flushes the file to the disk first. Use it for what cannot be made again.
	Sync bool
	// Exclusive fails with fs.ErrExist if the file is there already.
	Exclusive bool
	// Confirm, if set, is called at the last moment, and stops the write with an error.
	Confirm func() error
}

// Write has write fill a temporary file, unbuffered, and renames that to path.
// If write fails or ctx is cancelled, an existing file is left as it was.
// A replaced file keeps its permissions, and a symbolic link its target.
// Devices and pipes are written directly.
func Write(ctx context.Context, path string, opts Options, write func(io.Writer) error) error {
	if err := replace(ctx, path, opts, write); err != nil {
		return explain(path, err)
	}
	return nil
}

// WriteBytes is Write for data at hand.
func WriteBytes(ctx context.Context, path string, opts Options, data []byte) error {
	return Write(ctx, path, opts, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func replace(ctx context.Context, path string, opts Options, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("it is a folder; name a file")
	case opts.Exclusive:
		return fs.ErrExist
	case !old.Mode().IsRegular():
		return stream(path, write)
	case old.Mode().Perm()&0o222 == 0:
		return errors.New("the file is read-only; make it writable, or choose another name")
	default:
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}

	f, err := createTemp(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer discard(f)
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // FAT and some network drives have no permissions
	}
	if err := write(f); err != nil {
		return err
	}
	if opts.Sync {
		if err := f.Sync(); err != nil {
			return err
		}
	}
	if err := errors.Join(f.Close(), ctx.Err()); err != nil {
		return err
	}
	if opts.Confirm != nil {
		if err := opts.Confirm(); err != nil {
			return err
		}
	}
	if opts.Sync {
		defer syncFolder(filepath.Dir(path))
	}
	if opts.Exclusive {
		// A link fails if the name was taken meanwhile. Not every file system has links.
		if err := os.Link(f.Name(), path); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
	}
	return os.Rename(f.Name(), path)
}

// syncFolder makes a rename last, on the systems that can.
func syncFolder(dir string) {
	if f, err := os.Open(dir); err == nil {
		f.Sync()
		f.Close()
	}
}

func stream(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(f), f.Close())
}

// pending holds the temporary files being written.
var pending struct {
	sync.Mutex
	files map[*os.File]bool
}

// createTemp differs from os.CreateTemp in giving the usual permissions.
func createTemp(dir string) (*os.File, error) {
	pending.Lock()
	defer pending.Unlock()
	name := filepath.Join(dir, fmt.Sprintf(".fbsurf-%016x.tmp", rand.Uint64()))
	f, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if pending.files == nil {
		pending.files = map[*os.File]bool{}
	}
	pending.files[f] = true
	return f, nil
}

func discard(f *os.File) {
	pending.Lock()
	defer pending.Unlock()
	f.Close()
	os.Remove(f.Name())
	delete(pending.files, f)
}

// Abandon removes the temporary files of all writes under way, and blocks any
// more. It is for a process that is about to exit.
func Abandon() {
	pending.Lock()
	for f := range pending.files {
		f.Close()
		os.Remove(f.Name())
	}
}

// explain words an error without the name of the temporary file.
func explain(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	remedy := ""
	switch {
	case errors.Is(err, fs.ErrNotExist):
		remedy = "; make the folder " + filepath.Dir(path) + " first"
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		remedy = "; choose a folder that you may write to"
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		remedy = "; free some space, or write elsewhere"
	}
	return fmt.Errorf("cannot write %s: %w%s", path, err, remedy)
}
