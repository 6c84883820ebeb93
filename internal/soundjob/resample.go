package soundjob

import "github.com/satkit-go/satkit/filters"

// resample's clips are counted at their places in the mix, delay frames on.
func resample[T filters.Sound](p *pass, src stream[T], rate int, delay int64) (stream[T], error) {
	channels, bits := p.header.Channels, p.width.Bits()
	// Results are drawn in pieces of this size, however many one frame makes.
	resultFrames := 2 * p.stageFrames()
	feedFrames := min(max(resultFrames*rate/p.header.Rate, 1), p.stageFrames())
	blocks := (resultFrames*sampleBytes[float64]() + feedFrames*(sampleBytes[T]()+sampleBytes[int32]())) * channels
	if err := p.reserve(filters.ResamplerBytes(rate, p.header.Rate, channels) + int64(blocks)); err != nil {
		return nil, err
	}
	resampler := filters.NewResampler[T](rate, p.header.Rate, channels, bits)
	feed, results := make([]T, feedFrames*channels), make([]float64, resultFrames*channels)
	clips := p.clips.stage(!p.width.IsFloat(), delay*int64(channels))
	src, ended := losingWild(p, src, "silenced before resampling"), false
	return func(dst []T) (total int, _ error) {
		for total < len(dst) {
			room := dst[total:]
			if n := resampler.Drain(results[:min(len(results), len(room))]); n > 0 {
				clips.run(n, func(from, to int) filters.Clips {
					return filters.Requantize(room[from:to], results[from:to], filters.Depth{To: bits}, 0)
				})
				total += n
				continue
			}
			if ended {
				break
			}
			n, err := src(feed)
			if err != nil {
				return 0, err
			}
			resampler.Feed(feed[:n])
			if ended = n < len(feed); ended {
				resampler.End()
			}
		}
		return total, nil
	}, nil
}
