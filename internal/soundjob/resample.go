package soundjob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
)

// resample's clips are counted at their places in the mix, delay frames on.
func resample[T filters.Sound](p *pass, src stream[T], rate int, delay int64) stream[T] {
	channels, bits := p.header.Channels, p.width.Bits()
	resampler := filters.NewResampler[T](rate, p.header.Rate, channels, bits)
	block := make([]T, max(1, min(p.stageFrames(), 2*p.stageFrames()*rate/p.header.Rate))*channels)
	clips := p.clips.stage(!p.width.IsFloat(), delay*int64(channels))
	var floats []float64
	return buffered(func(ready []T) ([]T, bool, error) {
		n, err := src(block)
		floats = resampler.Process(floats[:0], block[:n])
		if n < len(block) {
			floats = resampler.Flush(floats)
		}
		ready = media.Sized(ready, len(floats))
		clips.run(len(ready), func(from, to int) filters.Clips {
			return filters.Requantize(ready[from:to], floats[from:to], filters.Depth{To: bits}, 0)
		})
		return ready, n < len(block), err
	})
}
