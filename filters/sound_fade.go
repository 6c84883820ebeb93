package filters

import (
	"math/bits"

	"github.com/satkit-go/satkit/numeric"
)

// rampBits is the fraction of a fade's gain.
const rampBits = 31

// FadeIn raises a sound in a straight line from silence at frame 0 to its full
// level at frame length. Position counts the frames that came before samples.
// Each gain is rounded to 31 bits, and each result to nearest with ties upward. It
// cannot clip.
func FadeIn[T Sound](samples []T, channels int, position, length int64) {
	for frame := int64(0); frame < int64(len(samples)/channels) && position+frame < length; frame++ {
		fadeFrame(samples[int(frame)*channels:][:channels], ramp(position+frame, length))
	}
}

// FadeOut lowers the last length frames of a sound to silence, which its last frame
// reaches. Remaining counts the frames from the first of samples to the end.
// It rounds as [FadeIn] does, and cannot clip.
func FadeOut[T Sound](samples []T, channels int, remaining, length int64) {
	for frame := max(0, remaining-length); frame < int64(len(samples)/channels); frame++ {
		fadeFrame(samples[int(frame)*channels:][:channels], ramp(max(0, remaining-1-frame), max(length, 1)))
	}
}

// ramp is step ÷ length, which is under 1, rounded to rampBits.
func ramp(step, length int64) int64 {
	share, _ := bits.Div64(uint64(step), 0, uint64(length)) // with 64 fraction bits
	halves := int64(share >> (63 - rampBits))
	return (halves + 1) >> 1
}

func fadeFrame[T Sound](frame []T, gain int64) {
	if isFloat[T]() {
		floats, share := any(frame).([]float64), float64(gain)/(1<<rampBits)
		for i, v := range floats {
			if gain == 0 && !isFinite(v) {
				v = 0
			}
			floats[i] = v * share
		}
		return
	}
	const half = 1 << (rampBits - 1)
	for i, v := range frame {
		frame[i] = numeric.SaturateBits[T]((int64(v)*gain+half)>>rampBits, 32)
	}
}
