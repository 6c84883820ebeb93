package picture

import (
	"fmt"
	"time"

	"github.com/satkit-go/satkit/internal/media"
)

// slowedDelay is the longest delay that browsers take for a mistake, and play as 100 ms.
const slowedDelay = 10 * time.Millisecond

// Clock turns an animation's delays into a format's ticks. It carries what rounding
// leaves over to the next frame, so no frame starts more than half a tick off its time.
type Clock struct {
	Env      *media.Env
	Format   string // as messages spell it
	Tick     time.Duration
	MaxTicks int

	owed time.Duration // within half a tick of 0
}

// Ticks is the next frame's delay. A delay of 0 stays 0.
func (c *Clock) Ticks(delay time.Duration) int {
	if delay == 0 {
		return 0
	}
	ticks := int((delay + c.owed + c.Tick/2) / c.Tick)
	written := time.Duration(ticks) * c.Tick
	c.owed += delay - written
	if written <= slowedDelay && delay > slowedDelay {
		c.Env.Warn(fmt.Sprintf("the animation is too fast for %s: browsers will show its frames of %v for 100ms; write PNG to keep its speed", c.Format, slowedDelay))
	}
	if ticks > c.MaxTicks {
		c.Env.Lose(media.LostFrames, fmt.Sprintf("%s holds no delay over %v, so longer ones are shortened", c.Format, time.Duration(c.MaxTicks)*c.Tick))
	}
	return min(ticks, c.MaxTicks)
}

// FitPlays returns the number of plays, or the most that a format holds.
func FitPlays(env *media.Env, format string, plays, most int) int {
	if plays > most {
		env.Lose(media.LostFrames, fmt.Sprintf("%s plays an animation at most %d times, not %d", format, most, plays))
	}
	return min(plays, most)
}
