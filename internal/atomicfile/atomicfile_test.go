package atomicfile

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "a.stl")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantOnly(t *testing.T, path, content string) {
	t.Helper()
	data, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); string(data) != content || len(entries) != 1 {
		t.Errorf("the file holds %q and its folder %v; want %q alone", data, entries, content)
	}
}

func TestFailuresKeepTheOldFile(t *testing.T) {
	path := oldFile(t)
	err := Write(t.Context(), path, Options{}, func(w io.Writer) error {
		io.WriteString(w, "half")
		return &fs.PathError{Op: "write", Path: "temporary", Err: syscall.ENOSPC}
	})
	if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), "free some space") || strings.Contains(err.Error(), "temporary") {
		t.Errorf("a full disk gives %v", err)
	}
	wantOnly(t, path, "old")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := WriteBytes(ctx, path, Options{}, []byte("new")); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled write gives %v", err)
	}
	if err := WriteBytes(t.Context(), path, Options{Exclusive: true}, []byte("new")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("an exclusive write gives %v", err)
	}
	os.Chmod(path, 0o400)
	if err := WriteBytes(t.Context(), path, Options{}, []byte("new")); err == nil {
		t.Error("a read-only file was replaced")
	}
	wantOnly(t, path, "old")
}

func TestExclusiveLosesARace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.yaml")
	err := Write(t.Context(), path, Options{Exclusive: true}, func(io.Writer) error { return os.WriteFile(path, []byte("other"), 0o600) })
	if !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	wantOnly(t, path, "other")
}

func TestKeepsLinkAndPermissions(t *testing.T) {
	path, link := oldFile(t), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(path, link); err != nil {
		t.Skip("no symbolic links:", err)
	}
	if err := WriteBytes(t.Context(), link, Options{Sync: true}, []byte("new")); err != nil {
		t.Fatal(err)
	}
	wantOnly(t, path, "new")
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is %v", info.Mode())
	}
}
