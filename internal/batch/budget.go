package batch

import (
	"runtime/debug"
	"slices"
	"sync"
)

// memoryBudget is what jobs that hold whole pictures may hold together.
const memoryBudget = 1 << 30

// budget makes jobs wait for memory. The job that has held some for longest never
// waits, so there is no deadlock, and a picture larger than the budget still runs.
type budget struct {
	limit   int64
	changed *sync.Cond
	used    int64
	holders []*int64 // oldest first
}

func newBudget(limit int64) *budget {
	return &budget{limit: limit, changed: sync.NewCond(new(sync.Mutex))}
}

// account returns one job's way to reserve, and to give everything back.
func (b *budget) account() (reserve func(bytes int64), release func()) {
	held := new(int64)
	reserve = func(bytes int64) {
		b.changed.L.Lock()
		defer b.changed.L.Unlock()
		for b.used+bytes > b.limit && len(b.holders) > 0 && b.holders[0] != held {
			b.changed.Wait()
		}
		if !slices.Contains(b.holders, held) {
			b.holders = append(b.holders, held)
		}
		*held, b.used = *held+bytes, b.used+bytes
	}
	release = func() {
		if *held > memoryBudget/16 {
			debug.FreeOSMemory() // or the next job would come on top of this one's garbage
		}
		b.changed.L.Lock()
		defer b.changed.L.Unlock()
		b.used -= *held
		b.holders = slices.DeleteFunc(b.holders, func(h *int64) bool { return h == held })
		b.changed.Broadcast()
	}
	return reserve, release
}
