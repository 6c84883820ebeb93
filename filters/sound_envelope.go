package filters

import (
	"math"
	"slices"

	"github.com/satkit-go/satkit/numeric"
)

// envelope turns each frame's peak into a limiter's gain, a look-ahead later. Gains
// are integers from 0 to full, so that their running sum does not drift.
//
// A gain is the mean, over the look-ahead, of the least need within the look-ahead.
// Every term of that mean has seen the frame, so none is too high.
type envelope struct {
	full    int64
	room    float64 // the most that a peak times its gain may be
	release int64   // the most that the level rises from frame to frame

	seen    int64   // frames
	lowest  []need  // rising needs within the look-ahead
	level   int64   // the least need, recovering
	recent  []int64 // the levels over the look-ahead, as a ring
	slot    int     // the oldest of recent
	total   int64   // of recent
	reduced bool
}

// need is the greatest gain that keeps a frame under the ceiling.
type need struct{ frame, gain int64 }

// lookAhead is 5 ms, in frames, but no more than can have their gains summed.
func lookAhead(rate int) int { return min(rate/200+1, math.MaxInt64/floatEnvelope) }

// recovery is 91 ms, in frames, which with the look-ahead stays within 100.
func recovery(rate int) int { return rate/11 + 1 }

func newEnvelope(rate int, full int64, room float64) envelope {
	window := lookAhead(rate)
	return envelope{
		full: full, room: room, release: full/int64(recovery(rate)) + 1,
		level: full, recent: slices.Repeat([]int64{full}, window), total: full * int64(window),
	}
}

// follow takes the next frames' peaks, and appends the gains that they settle.
func (e *envelope) follow(gains []int64, peaks []float64) []int64 {
	window, full := int64(len(e.recent)), float64(e.full)
	for _, peak := range peaks {
		if peak*full > e.room {
			e.require(numeric.SaturateFloat[int64](e.room / peak))
		}
		level := min(e.level+e.release, e.full)
		if len(e.lowest) > 0 && e.lowest[0].frame <= e.seen-window {
			e.lowest = e.lowest[1:]
		}
		if len(e.lowest) > 0 {
			level = min(level, e.lowest[0].gain)
		}
		total := e.total + level - e.recent[e.slot]
		e.recent[e.slot], e.level, e.total = level, level, total
		e.slot++
		if e.slot == len(e.recent) {
			e.slot = 0
		}
		e.seen++
		switch {
		case e.seen < window:
		case total == level*window: // as it is away from peaks, which spares a division
			gains = append(gains, level)
		default:
			gains = append(gains, total/window)
		}
	}
	return gains
}

func (e *envelope) require(gain int64) {
	for len(e.lowest) > 0 && e.lowest[len(e.lowest)-1].gain >= gain {
		e.lowest = e.lowest[:len(e.lowest)-1]
	}
	e.lowest = append(e.lowest, need{e.seen, gain})
	e.reduced = true
}
