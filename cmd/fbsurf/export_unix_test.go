//go:build unix

package main

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const ballModel = "params: {r: 20}\nparts: {ball: {revolve: {profile: {arc: {radius: r, from: -90, to: 90}}}}}"

// shellIn returns a shell command to run in a new folder that holds ball.yaml and an old ball.stl.
func shellIn(t *testing.T, script string) (cmd *exec.Cmd, messages *bytes.Buffer) {
	cmd, messages = exec.CommandContext(t.Context(), "sh", "-c", script), &bytes.Buffer{}
	cmd.Dir, cmd.Stderr = t.TempDir(), messages
	for name, text := range map[string]string{"ball.yaml": ballModel, "ball.stl": "old"} {
		if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return cmd, messages
}

// wantCleanEnd checks how a command ended, and that it left the old file and no temporary one.
func wantCleanEnd(t *testing.T, cmd *exec.Cmd, messages *bytes.Buffer, status int, message string) {
	t.Helper()
	if got := cmd.ProcessState.ExitCode(); got != status || !strings.Contains(messages.String(), message) {
		t.Errorf("status %d with %q, want %d with %q", got, messages, status, message)
	}
	old, _ := os.ReadFile(filepath.Join(cmd.Dir, "ball.stl"))
	if hidden, _ := filepath.Glob(filepath.Join(cmd.Dir, ".*")); string(old) != "old" || hidden != nil {
		t.Errorf("the old file holds %.20q, beside %v", old, hidden)
	}
}

func TestExportToAFullDisk(t *testing.T) {
	// A limit on the size of files fails a write halfway, as a full disk does.
	for _, format := range exportFormats {
		cmd, messages := shellIn(t, "ulimit -f 1; exec fbsurf export ball.yaml --tolerance 0.1 --format "+format)
		cmd.Run()
		wantCleanEnd(t, cmd, messages, exitFault, "free some space")
	}
	if _, err := os.Stat("/dev/full"); err == nil {
		cmd, messages := shellIn(t, "exec fbsurf new vase -o - >/dev/full")
		cmd.Run()
		wantCleanEnd(t, cmd, messages, exitFault, "no space left")
	}
}

func TestExportToAReadOnlyFolder(t *testing.T) {
	script := "chmod a-w . && exec fbsurf export ball.yaml"
	if os.Getuid() == 0 {
		// Root may write anywhere, unless it gives up that right.
		const plain = "setpriv --bounding-set -dac_override "
		if exec.Command("sh", "-c", plain+"true").Run() != nil {
			t.Skip("run as another user than root, or install setpriv")
		}
		script = strings.Replace(script, "exec ", "exec "+plain, 1)
	}
	cmd, messages := shellIn(t, script)
	defer os.Chmod(cmd.Dir, 0o755)
	cmd.Run()
	wantCleanEnd(t, cmd, messages, exitFault, "a folder that you may write to")
}

func TestExportIsInterrupted(t *testing.T) {
	cmd, messages := shellIn(t, "exec fbsurf export ball.yaml --over r=20:30:2000")
	results, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start the command", err)
	}
	lines := bufio.NewScanner(results)
	lines.Scan() // the batch is under way
	cmd.Process.Signal(syscall.SIGINT)
	for lines.Scan() {
	}
	cmd.Wait()
	wantCleanEnd(t, cmd, messages, exitInterrupted, "interrupted")
}

func TestBatchOutlivesAClosedPipe(t *testing.T) {
	cmd, messages := shellIn(t, "exec fbsurf export ball.yaml --tolerance 0.1 --over r=20:39:20")
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	r.Close()
	cmd.Stdout = w
	cmd.Run()
	wantCleanEnd(t, cmd, messages, exitFault, "broken pipe")
	if files, _ := filepath.Glob(filepath.Join(cmd.Dir, "ball-r=*.stl")); len(files) != 20 {
		t.Errorf("%d files were written, want 20", len(files))
	}
}
