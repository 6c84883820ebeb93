package picture

import (
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/media"
)

func TestClockKeepsEveryFrameNearItsTime(t *testing.T) {
	for _, tick := range []time.Duration{time.Millisecond, 10 * time.Millisecond} {
		for perSecond := time.Duration(1); perSecond <= 99; perSecond++ {
			clock := Clock{Env: new(media.Env), Tick: tick, MaxTicks: 65535}
			var want, got time.Duration
			for range 500 {
				want += time.Second / perSecond
				got += time.Duration(clock.Ticks(time.Second/perSecond)) * tick
				if (got - want).Abs() > tick/2 {
					t.Fatalf("at %d a second, %v became %v", perSecond, want, got)
				}
			}
			wantsWarning := tick > time.Millisecond && perSecond > 50 || perSecond > 90
			if warnings := clock.Env.Warnings(); len(warnings) > 0 != wantsWarning {
				t.Errorf("%d a second in ticks of %v: %q", perSecond, tick, warnings)
			}
		}
	}
}

func TestTimingThatDoesNotFitIsLost(t *testing.T) {
	env := new(media.Env)
	clock := Clock{Env: env, Tick: time.Millisecond, MaxTicks: 99}
	if clock.Ticks(0) != 0 || clock.Ticks(99*time.Millisecond) != 99 || FitPlays(env, "", 7, 7) != 7 || env.Warnings() != nil {
		t.Errorf("what fits: %q", env.Warnings())
	}
	if clock.Ticks(time.Second) != 99 || FitPlays(env, "", 8, 7) != 7 || len(env.Notes().Losses) != 2 {
		t.Errorf("what does not: %q", env.Warnings())
	}
}
