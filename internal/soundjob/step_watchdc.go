package soundjob

import (
	"fmt"
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// watchDC changes nothing, and measures each channel's offset in the latest pass through it.
type watchDC struct{ meter *offsetMeter }

type offsetMeter struct {
	sums   []float64
	frames int64
}

func (watchDC) change(before sound.Change) sound.Change { return before }

func (w watchDC) wrap(p *pass, src anyStream) (anyStream, error) {
	return atWidth(w, p, src, sumChannels[int16], sumChannels[int32], sumChannels[float64])
}

func sumChannels[T filters.Sound](w watchDC, p *pass, src stream[T]) (stream[T], error) {
	*w.meter = offsetMeter{sums: make([]float64, p.header.Channels)}
	return func(dst []T) (int, error) {
		n, err := src(dst)
		filters.AddChannelSums(w.meter.sums, dst[:n], p.width.Bits())
		w.meter.frames += int64(n / p.header.Channels)
		return n, err
	}, nil
}

func (m *offsetMeter) offsets() (offsets []float64) {
	for _, sum := range m.sums {
		offsets = append(offsets, sum/float64(max(m.frames, 1)))
	}
	return offsets
}

// warn speaks of an offset of more than 1% of full scale.
func (m *offsetMeter) warn(env *media.Env) {
	worst := 0.0
	for _, offset := range m.offsets() {
		worst = max(worst, math.Abs(offset))
	}
	if worst > 0.01 {
		env.Warn(fmt.Sprintf("the result has a DC offset of %.1f%%; --remove-dc takes it away", 100*worst))
	}
}
