package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestBarWaitsASecondAndCleansUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		bar := Start(&screen, "working", 4)
		bar.Add(1)
		time.Sleep(990 * time.Millisecond)
		bar.Aside(func() { screen.WriteString("early\n") })
		time.Sleep(50 * time.Millisecond)
		bar.Aside(func() { screen.WriteString("late\n") })
		bar.Stop()
		time.Sleep(time.Minute)
		if want := "early\n" + erase + "working [======                  ] 25% 1.0 s" + erase + "late\n"; screen.String() != want {
			t.Errorf("%q", screen.String())
		}
	})
}
