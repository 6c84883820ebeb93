package mp3

import (
	"fmt"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
	"github.com/satkit-go/satkit/numeric"
)

// maxRuns bounds the changes of rate, each of which costs a new filter.
const maxRuns = 1000

var errTooManyRuns = media.OverLimit("1,000 changes of rate in an MP3")

// joiner brings the parts of a stream to one rate and one number of channels.
// Only on a pipe can those be less than a part's own.
type joiner struct {
	env            *media.Env
	rate, channels int

	partRate   int
	runs       int
	resampler  *filters.Resampler[float64] // nil while the part has the right rate
	wide, made []float64
	mixed      []float64
	joined     []float32
}

// add returns what is ready, until the next call.
func (j *joiner) add(samples []float32, h layer3.Header) ([]float32, error) {
	j.made = j.made[:0]
	if h.Rate() != j.partRate {
		if j.runs++; j.runs > maxRuns {
			return nil, errTooManyRuns
		}
		j.changeRate(h.Rate())
	}
	if j.resampler == nil && h.Channels() == j.channels && len(j.made) == 0 {
		return samples, nil
	}
	j.wide = media.Sized(j.wide, len(samples))
	for i, v := range samples {
		j.wide[i] = float64(v)
	}
	if fitted := j.fitChannels(j.wide, h.Channels()); j.resampler != nil {
		j.made = j.resampler.Process(j.made, fitted)
	} else {
		j.made = append(j.made, fitted...)
	}
	return j.narrowed(), nil
}

func (j *joiner) end() []float32 {
	j.made = j.made[:0]
	j.changeRate(j.rate)
	return j.narrowed()
}

func (j *joiner) changeRate(rate int) {
	if j.resampler != nil {
		j.made = j.resampler.Flush(j.made)
	}
	j.partRate, j.resampler = rate, nil
	if rate == j.rate {
		return
	}
	j.resampler = filters.NewResampler[float64](rate, j.rate, j.channels, 0)
	if rate < j.rate {
		j.env.Warn(fmt.Sprintf("a part at %d Hz is read at the %d Hz of the rest", rate, j.rate))
	} else {
		j.env.Lose(media.LostSound, fmt.Sprintf("a part at %d Hz is resampled to the %d Hz that the pipe began with; a file keeps it all", rate, j.rate))
	}
}

func (j *joiner) fitChannels(samples []float64, channels int) []float64 {
	if channels == j.channels {
		return samples
	}
	whole, half := numeric.FromFloat[filters.Share](1.0), numeric.FromFloat[filters.Share](0.5)
	matrix := [][]filters.Share{{whole}, {whole}}
	if channels > j.channels {
		matrix = [][]filters.Share{{half, half}}
		j.env.Lose(media.LostSound, "a stereo part is mixed down to the mono that the pipe began with; a file keeps it all")
	}
	j.mixed = media.Sized(j.mixed, len(samples)/channels*j.channels)
	filters.Remix(j.mixed, samples, matrix)
	return j.mixed
}

func (j *joiner) narrowed() []float32 {
	j.joined = media.Sized(j.joined, len(j.made))
	for i, v := range j.made {
		j.joined[i] = numeric.SaturateFloat32(v)
	}
	return j.joined
}
