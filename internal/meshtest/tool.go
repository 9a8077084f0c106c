package meshtest

import (
	"os"
	"os/exec"
	"testing"
)

// Run runs an outside program from a Debian package and returns all that it
// prints. Without the program the test is skipped, or fails if CI is set.
func Run(t testing.TB, debian, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		if os.Getenv("CI") != "" {
			t.Fatalf("%s is missing; install %s", program, debian)
		}
		t.Skipf("%s is missing; install %s to run this test", program, debian)
	}
	out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, out)
	}
	return string(out)
}
