package delegate

import (
	"os"
	"sync/atomic"
	"time"
)

// PatienceVariable names, in the environment, another time than usualPatience, such as 5m.
const PatienceVariable = "SATKIT_DELEGATE_TIMEOUT"

// usualPatience is how long a program may keep us waiting without taking or giving a byte.
const usualPatience = 30 * time.Second

// mostPatience keeps a product from overflowing.
const mostPatience = 1000 * time.Hour

func patience(extraWaits int) time.Duration {
	each, waits := usualPatience, time.Duration(1+extraWaits)
	if asked, err := time.ParseDuration(os.Getenv(PatienceVariable)); err == nil && asked >= time.Millisecond {
		each = asked
	}
	return min(each, mostPatience/waits) * waits
}

// watch tells a program that hangs from one that waits for us.
type watch struct {
	waiting    atomic.Int32 // calls that are blocked on the program
	delivering atomic.Bool  // its output is being written to something that may be slow
	progress   atomic.Int64 // calls that have returned
}

func (w *watch) await() (done func()) {
	w.waiting.Add(1)
	return func() {
		w.progress.Add(1)
		w.waiting.Add(-1)
	}
}

// hangs returns false once ended closes. It counts ticks and not the clock's time, which
// also passes while we are suspended.
func (w *watch) hangs(patience time.Duration, ended <-chan struct{}) bool {
	const ticks = 20
	ticker := time.NewTicker(patience / ticks)
	defer ticker.Stop()
	for idle, seen := 0, int64(0); idle <= ticks; idle++ {
		select {
		case <-ended:
			return false
		case <-ticker.C:
		}
		if now := w.progress.Load(); now != seen || w.waiting.Load() == 0 || w.delivering.Load() {
			idle, seen = 0, now
		}
	}
	return true
}
