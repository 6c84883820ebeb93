package filters

import (
	"math"
	"slices"

	"github.com/satkit-go/satkit/numeric/vec"
)

// AddChannelSums adds to each of sums the samples of one channel of whole frames, as shares of
// full scale. Divided by the frames, a sum is that channel's DC offset. A float that is not
// finite, or is past [WildLevel], counts as 0.
func AddChannelSums[T Sound](sums []float64, samples []T, bits int) {
	channels, scale := len(sums), FullScale[T](bits)
	if shorts, isShort := any(samples).([]int16); isShort {
		samples = samples[addShortSums(sums, shorts):]
	}
	for c := range sums {
		sum := 0.0
		for i := c; i < len(samples); i += channels {
			if v := float64(samples[i]); !isFloat[T]() || math.Abs(v) < WildLevel {
				sum += v
			}
		}
		sums[c] += sum / scale
	}
}

// addShortSums adds whole rows of frames in SIMD lanes, and returns how many samples those were.
func addShortSums(sums []float64, samples []int16) (done int) {
	const rowFrames, mostRows = 64, 1 << 15 // so many rows cannot overflow a lane
	lanes := make([]int32, rowFrames*len(sums))
	for len(samples)-done >= len(lanes) {
		clear(lanes)
		for rows := 0; rows < mostRows && len(samples)-done >= len(lanes); rows++ {
			vec.Accumulate(lanes, samples[done:done+len(lanes)], 1)
			done += len(lanes)
		}
		for i, lane := range lanes {
			sums[i%len(sums)] += float64(lane) / FullScale[int16](16)
		}
	}
	return done
}

// RemoveOffsets takes from each channel of whole frames its offset. Results may pass full scale.
func RemoveOffsets(samples, offsets []float64) {
	for frame := range slices.Chunk(samples, len(offsets)) {
		for c := range frame {
			frame[c] -= offsets[c]
		}
	}
}
