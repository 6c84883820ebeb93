package soundjob

import "github.com/satkit-go/satkit/filters"

// ledger counts each sample that clips once, however many stages clip it.
type ledger struct {
	total  filters.Clips
	stages int    // that can clip
	base   int64  // the position of marked[0]
	marked []bool // samples that have clipped and are not yet written
}

// stage is one stage's place in the sound.
type stage struct {
	ledger   *ledger
	position int64
}

func (l *ledger) stage(canClip bool, position int64) *stage {
	if canClip {
		l.stages++
	}
	return &stage{l, position}
}

// repeats reports whether run may do a part of its work again, so that a stage
// must keep its input.
func (l *ledger) repeats() bool { return l.stages > 1 }

// run does the work on the next n samples. The kernels only count, so where it
// matters which samples clipped, it finds them by halving.
func (s *stage) run(n int, work func(from, to int) filters.Clips) {
	if clips := work(0, n); s.ledger.repeats() {
		s.find(0, n, clips, work)
	} else {
		s.ledger.total = s.ledger.total.Add(clips)
	}
	s.position += int64(n)
}

func (s *stage) find(from, to int, clips filters.Clips, work func(from, to int) filters.Clips) {
	if clips.Total() == 0 {
		return
	}
	if n := int64(to - from); clips.Low != n && clips.High != n && n > 1 {
		middle := (from + to) / 2
		first := work(from, middle)
		s.find(from, middle, first, work)
		s.find(middle, to, filters.Clips{Low: clips.Low - first.Low, High: clips.High - first.High}, work)
		return
	}
	at := int(s.position - s.ledger.base)
	s.ledger.marked = append(s.ledger.marked, make([]bool, max(0, at+to-len(s.ledger.marked)))...)
	for i := at + from; i < at+to; i++ {
		if !s.ledger.marked[i] {
			s.ledger.marked[i], s.ledger.total = true, s.ledger.total.Add(filters.Clips{Low: min(clips.Low, 1), High: min(clips.High, 1)})
		}
	}
}

// forget drops the marks of n more samples, which no stage will see again.
func (l *ledger) forget(n int) {
	l.marked = l.marked[:copy(l.marked, l.marked[min(n, len(l.marked)):])]
	l.base += int64(n)
}
