package batch

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func budgetOf(limit int64) *budget {
	return &budget{limit: limit, changed: sync.NewCond(new(sync.Mutex))}
}

// Jobs take memory in up to three parts, as a reader, a turn and a writer do.
func TestJobsStayWithinTheBudgetOrRunAlone(t *testing.T) {
	const limit = 100
	b := budgetOf(limit)
	var together, restarts atomic.Int64
	try := func(s *share, parts []int64) (err error) {
		own := int64(0)
		defer func() { together.Add(-own) }()
		for _, part := range parts {
			if err := s.Take(part); err != nil {
				return err
			}
			own += part
			if all := together.Add(part); all > max(limit, own) {
				t.Errorf("%d are held, %d of them by this job", all, own)
			}
			time.Sleep(200 * time.Microsecond)
		}
		return nil
	}
	var jobs sync.WaitGroup
	for i := range 60 {
		parts := [][]int64{{30}, {40, 40}, {5, 45, 45}, {530}, {10, 200}}[i%5]
		jobs.Go(func() {
			for s := b.newShare(true); ; restarts.Add(1) {
				err := try(s, parts)
				if again := s.release(); err == nil {
					return
				} else if !again {
					t.Error("a job failed, and is not to be started again")
					return
				}
			}
		})
	}
	jobs.Wait()
	if b.used != 0 || len(b.holders) != 0 || restarts.Load() > 2*60 {
		t.Errorf("%d are still held, after %d restarts", b.used, restarts.Load())
	}
}

func TestJobsThatCannotRestartStillEnd(t *testing.T) {
	b := budgetOf(100)
	var started, jobs sync.WaitGroup
	started.Add(2)
	for range 2 {
		jobs.Go(func() {
			s := b.newShare(false)
			defer s.release()
			first := s.Take(50)
			started.Done()
			started.Wait()
			if second := s.Take(50); first != nil || second != nil {
				t.Error(first, second)
			}
		})
	}
	jobs.Wait()
}

func TestWhatIsGivenBackLetsOthersOn(t *testing.T) {
	b := budgetOf(100)
	first, second := b.newShare(true), b.newShare(true)
	taken := make(chan error)
	if err := first.Take(80); err != nil {
		t.Fatal(err)
	}
	go func() { taken <- second.Take(80) }()
	first.Give(60)
	if err := <-taken; err != nil || b.used != 100 {
		t.Errorf("%d are held: %v", b.used, err)
	}
}
