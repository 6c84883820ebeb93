package filters

import "math/bits"

// FadeIn raises a sound in a straight line from silence at frame 0 to its full
// level at frame length. Position counts the frames that came before samples.
func FadeIn[T Sound](samples []T, channels int, position, length int64) {
	for frame := int64(0); frame < int64(len(samples)/channels) && position+frame < length; frame++ {
		scaleFrame(samples[int(frame)*channels:][:channels], ramp(position+frame, length), 31)
	}
}

// FadeOut lowers the last length frames of a sound to silence, which its last frame
// reaches. Remaining counts the frames from the first of samples to the end.
func FadeOut[T Sound](samples []T, channels int, remaining, length int64) {
	for frame := max(0, remaining-length); frame < int64(len(samples)/channels); frame++ {
		scaleFrame(samples[int(frame)*channels:][:channels], ramp(max(0, remaining-1-frame), max(length, 1)), 31)
	}
}

// ramp is step ÷ length, which is under 1, with 31 fraction bits.
func ramp(step, length int64) int64 {
	share, _ := bits.Div64(uint64(step), 0, uint64(length))
	return int64(share>>32+1) >> 1
}
