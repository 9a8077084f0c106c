package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// cost is what a whole process took.
type cost struct {
	time time.Duration
	peak int64 // resident bytes, or 0 where the system does not tell
}

func (c cost) milliseconds() string { return fmt.Sprintf("%.1f", c.time.Seconds()*1000) }

func (c cost) megabytes() string { return fmt.Sprintf("%.0f", float64(c.peak)/1e6) }

func (c cost) over(other cost) float64 { return float64(c.time) / float64(other.time) }

// stopwatchFlag makes this program time another. Linux counts a parent's peak
// memory toward its child's, so commands start from a fresh, small process.
const stopwatchFlag = "-stopwatch"

func stopwatch(command []string) error {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = os.Stderr, os.Stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return err
	}
	fmt.Println(int64(time.Since(start)), peakMemory(cmd.ProcessState))
	return nil
}

// timeOnce runs a command, with more variables in its environment.
func timeOnce(command []string, env ...string) (c cost, err error) {
	self, err := os.Executable()
	if err != nil {
		return c, err
	}
	cmd := exec.Command(self, append([]string{stopwatchFlag}, command...)...)
	var messages strings.Builder
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &messages
	out, err := cmd.Output()
	if err != nil {
		return c, fmt.Errorf("%s: %s", strings.Join(command, " "), strings.TrimSpace(messages.String()))
	}
	_, err = fmt.Sscan(string(out), &c.time, &c.peak)
	return c, err
}

// patience is the time after which a command is not run again.
const patience = 2 * time.Second

// quickest repeats a command, and returns its best run.
func (b *bench) quickest(command []string, env ...string) (best cost, err error) {
	var spent time.Duration
	for i := 0; i < b.runs && spent < patience; i++ {
		c, err := timeOnce(command, env...)
		if err != nil {
			return c, err
		}
		if spent += c.time; i == 0 || c.time < best.time {
			best = c
		}
	}
	return best, nil
}

// output runs a command that is not timed, and returns all that it printed.
func output(cmd *exec.Cmd) (string, error) {
	out, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	return string(out), nil
}
