package media

import (
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
)

// MaxMetadata is the most metadata that one file may carry, once unpacked.
const MaxMetadata = 64 << 20

// Env is what one job lends to its readers and writers. The zero value works,
// on one worker and with no memory budget. It is safe for concurrent use.
type Env struct {
	Threads   int // goroutines that a codec may keep busy
	Budget    Budget
	HoldLimit int64 // 0 means MaxHeld

	held     atomic.Int64
	mu       sync.Mutex
	notes    Notes
	cleanups []func()
}

// Workers is at least 1. Output bytes must not depend on it.
func (e *Env) Workers() int { return max(1, e.Threads) }

// Defer runs cleanup when the job ends, well or badly. It is how a reader or
// writer that was abandoned halfway stops its goroutines and returns its buffers.
func (e *Env) Defer(cleanup func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.cleanups = append(e.cleanups, cleanup)
}

// Close runs the deferred cleanups, last first.
func (e *Env) Close() {
	e.mu.Lock()
	cleanups := e.cleanups
	e.cleanups = nil
	e.mu.Unlock()
	for _, cleanup := range slices.Backward(cleanups) {
		cleanup()
	}
}

// PanicError is a panic that Guard caught.
type PanicError struct {
	Cause string
	Stack []byte
}

func (p *PanicError) Error() string { return "internal error: " + p.Cause }

// Guard runs work and returns its panic as an error. Every goroutine of a job
// runs under it, so that a bug fails one file and not the batch.
func Guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
	}()
	return work()
}
