package batch

import (
	"errors"
	"runtime/debug"
	"slices"
	"sync"
)

const (
	// memoryBudget is what jobs may hold together.
	memoryBudget = 1 << 30
	// uncounted is room for the program itself, and for blocks that stream.
	uncounted = 96 << 20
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
	// collectAt tells the garbage collector how much memory the program may use.
	collectAt func(bytes int64) int64
}

func newBudget(limit int64) *budget {
	return &budget{limit: limit, changed: sync.NewCond(new(sync.Mutex)), collectAt: debug.SetMemoryLimit}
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

// release gives everything back, and reports whether the job is to be started again.
func (s *share) release() (again bool) {
	b := s.budget
	b.changed.L.Lock()
	large := s.claimed > b.limit/16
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
	before := b.used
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
	if max(before, b.used) > b.limit/4 {
		b.collectAt(max(b.limit, b.used+b.used/8) + uncounted)
	}
	b.changed.Broadcast()
}
