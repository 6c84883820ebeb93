package batch

import (
	"errors"
	"os"
	"runtime/debug"
	"slices"
	"sync"
)

const (
	// memoryBudget is what jobs may hold together.
	memoryBudget = 1 << 30
	// streamingBytes is each worker's part of it for blocks and small buffers, which no job counts.
	streamingBytes = 6 << 20
	// maxWorkers leaves a quarter of it for the rest.
	maxWorkers = memoryBudget * 3 / 4 / streamingBytes
	// programBytes is room for the program itself.
	programBytes = 64 << 20
)

// errGaveWay ends a job that is to be started again when there is room for it.
var errGaveWay = errors.New("the memory went to another file")

// budget makes jobs wait for memory. Where every holder waits for more, the youngest
// gives way, so there is no deadlock. A job that needs more than the limit runs alone.
type budget struct {
	limit   int64
	changed *sync.Cond
	used    int64
	holders []*share // oldest first
	// collectAt is what the garbage collector was last told to stay under; 0 if it is not to be told.
	collectAt int64
}

func newBudget(workers int) *budget {
	b := &budget{limit: memoryBudget - int64(workers)*streamingBytes, changed: sync.NewCond(new(sync.Mutex))}
	if os.Getenv("GOMEMLIMIT") == "" {
		b.collectAt = memoryBudget + programBytes
		debug.SetMemoryLimit(b.collectAt)
	}
	return b
}

// share is one job's part of the budget. It is a media.Budget.
type share struct {
	budget      *budget
	restartable bool
	needed      int64 // what the job holds
	claimed     int64 // what is set aside for it: at least needed
	floor       int64 // what an earlier try came to need, all claimed at once
	missing     int64 // what it waits for
	gaveWay     bool
}

func (b *budget) newShare(restartable bool) *share {
	return &share{budget: b, restartable: restartable}
}

func (s *share) Take(bytes int64) error {
	b := s.budget
	b.changed.L.Lock()
	defer b.changed.L.Unlock()
	for !s.gaveWay {
		s.missing = max(s.needed+bytes, s.floor, s.claimed) - s.claimed
		if b.fits(s) || b.isStuck(s) && !b.askToGiveWay() {
			s.needed += bytes
			b.claim(s, s.claimed+s.missing)
			s.missing = 0
			return nil
		}
		if !s.gaveWay {
			b.changed.Wait()
		}
	}
	s.floor = max(s.floor, s.needed+bytes)
	return errGaveWay
}

func (s *share) Give(bytes int64) {
	b := s.budget
	b.changed.L.Lock()
	defer b.changed.L.Unlock()
	s.needed -= bytes
	b.claim(s, min(s.claimed, max(s.needed, s.floor)))
}

// check fails a job that gave way, even if it took that error for something else.
func (s *share) check() error {
	s.budget.changed.L.Lock()
	defer s.budget.changed.L.Unlock()
	if s.gaveWay {
		return errGaveWay
	}
	return nil
}

// release gives everything back, and reports whether the job is to be started again.
func (s *share) release() (again bool) {
	b := s.budget
	b.changed.L.Lock()
	large := s.claimed > memoryBudget/16
	b.changed.L.Unlock()
	if large {
		debug.FreeOSMemory() // or the next job would come on top of this one's garbage
	}
	b.changed.L.Lock()
	defer b.changed.L.Unlock()
	again, s.gaveWay, s.needed, s.missing = s.gaveWay, false, 0, 0
	b.claim(s, 0)
	return again
}

func (b *budget) fits(s *share) bool {
	return s.missing == 0 || b.used+s.missing <= b.limit || b.used == s.claimed
}

// isStuck reports whether s holds memory, and every holder waits for more than is free.
func (b *budget) isStuck(s *share) bool {
	return s.claimed > 0 && !slices.ContainsFunc(b.holders, func(h *share) bool { return h.gaveWay || b.fits(h) })
}

// askToGiveWay spares the oldest holder, which so always comes to its end.
func (b *budget) askToGiveWay() (found bool) {
	for _, s := range slices.Backward(b.holders[1:]) {
		if s.restartable {
			s.gaveWay = true
			b.changed.Broadcast()
			return true
		}
	}
	return false
}

func (b *budget) claim(s *share, bytes int64) {
	switch {
	case bytes == s.claimed:
		return
	case bytes == 0:
		b.holders = slices.DeleteFunc(b.holders, func(h *share) bool { return h == s })
	case s.claimed == 0:
		b.holders = append(b.holders, s)
	}
	b.used += bytes - s.claimed
	s.claimed = bytes
	// Left alone, the collector lets garbage grow as large as what is in use.
	if wanted := max(memoryBudget, b.used+b.used/8) + programBytes; b.collectAt != 0 && wanted != b.collectAt {
		b.collectAt = wanted
		debug.SetMemoryLimit(wanted)
	}
	b.changed.Broadcast()
}
