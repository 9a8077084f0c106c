//go:build !window

package viewer

import (
	"context"
	"errors"
)

// Window shows the file at path in a native window. Without the build tag
// "window" it returns an error that says how to get one.
func Window(ctx context.Context, path string, opts Options) error {
	return errors.New(`this fbsurf was built without the native window; leave out --window to use the browser, or build it with a C compiler:
  go install -tags window github.com/fbsurf/fbsurf/cmd/fbsurf@latest
On Debian and Ubuntu that needs:
  sudo apt install gcc libgl-dev libx11-dev libxcursor-dev libxrandr-dev libxinerama-dev libxi-dev libxxf86vm-dev`)
}
