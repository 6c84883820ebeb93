package filters

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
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

// RemoveOffsets takes from each channel of whole frames its offset, a finite share of full scale,
// and counts what clipped. For integers the offset is rounded to the nearest step, and the
// result saturates.
func RemoveOffsets[T Sound](dst, src []T, offsets []float64, bits int) (clips Clips) {
	full := int64(1) << ((bits - 1) & 63)
	for c, offset := range offsets {
		if floats, ok := any(dst).([]float64); ok {
			for i := c; i < len(src); i += len(offsets) {
				floats[i] = float64(src[i]) - offset
			}
			continue
		}
		steps := numeric.SaturateFloat[int64](math.Round(offset * float64(full)))
		for i := c; i < len(src); i += len(offsets) {
			result := numeric.SubSat(int64(src[i]), steps)
			if result < -full || result >= full {
				result = overflow(result, bits, false, &clips)
			}
			dst[i] = numeric.SaturateBits[T](result, 32)
		}
	}
	return clips
}
