package media

import (
	"cmp"
	"fmt"
)

// MaxHeld is the most memory that one job may hold, unless its Env moves the limit.
// It fits a picture at the default limit on pixels, whole, at 16 bits with alpha.
const MaxHeld = 4 << 30

// Budget is the memory that jobs share.
type Budget interface {
	// Take waits until the job may hold that much more. After an error the job must
	// end; the runner may then start it again.
	Take(bytes int64) error
	Give(bytes int64)
}

// Hold is memory that counts against the job's limit and the budget. It comes
// before any allocation that a header sizes. One goroutine at a time uses it.
type Hold struct {
	env   *Env
	bytes int64
}

// NewHold returns an empty Hold. What it holds is given back when the job ends.
func (e *Env) NewHold() *Hold { return &Hold{env: e} }

// Set grows or shrinks the Hold to so many bytes. Growing may wait for other jobs.
func (h *Hold) Set(bytes int64) error {
	e, more := h.env, bytes-h.bytes
	limit := cmp.Or(e.HoldLimit, MaxHeld)
	if bytes < 0 || more > limit-e.held.Load() { // a negative size is one that overflowed
		return OverLimit(fmt.Sprintf("%d MiB of memory for one file", limit>>20))
	}
	if e.Budget != nil && more < 0 {
		e.Budget.Give(-more)
	} else if e.Budget != nil && more > 0 {
		if err := e.Budget.Take(more); err != nil {
			return err
		}
	}
	h.bytes = bytes
	e.held.Add(more)
	return nil
}

// Reserve holds so many bytes until the job ends.
func (e *Env) Reserve(bytes int64) error { return e.NewHold().Set(bytes) }
