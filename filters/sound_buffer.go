package filters

import (
	"errors"
	"fmt"

	"github.com/go-audio/audio"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// ApplyToFloat32 does the effects, in order and in place, to interleaved samples of full
// scale 1, and counts what clipped. Fades and limits take the samples for a whole sound.
//
// It works in float64, and rounds to nearest once. Results may pass full scale, and saturate
// only at the range of a float32, unless the chain has a [ClipEffect]. It fails, and changes
// nothing, unless rate and channels are above 0 and the frames are whole.
func ApplyToFloat32(samples []float32, rate, channels int, effects ...Effect) (Clips, error) {
	format := soundFormat{rate: rate, channels: channels}
	if err := format.check(len(samples)); err != nil {
		return Clips{}, err
	}
	wide := make([]float64, len(samples))
	vec.WidenFloats(wide, samples)
	clips := applyEffects(wide, format, effects)
	return clips.Add(vec.NarrowFloats(samples, wide)), nil
}

// ApplyToBuffer does the effects, in order and in place, to an [audio.IntBuffer],
// [audio.Float32Buffer] or [audio.FloatBuffer], and counts what clipped. Fades and limits take the
// buffer for a whole sound. Floats have full scale 1, and may pass it, as in [ApplyToFloat32].
//
// Integers have the buffer's SourceBitDepth, from 8 to 32. At 8 they are unsigned, with
// silence at 128, as in a WAV file. Each effect rounds and saturates at that depth, and a
// sample that clips in several counts once, on the side where it first did.
//
// It fails, and changes nothing, if the format or the depth is missing, the frames are not
// whole, or a sample does not fit the depth.
func ApplyToBuffer(buffer audio.Buffer, effects ...Effect) (Clips, error) {
	switch buffer := buffer.(type) {
	case *audio.IntBuffer:
		if buffer != nil && buffer.Format != nil {
			return applyToInts(buffer.Data, soundFormat{buffer.Format.SampleRate, buffer.Format.NumChannels, buffer.SourceBitDepth}, effects)
		}
	case *audio.Float32Buffer:
		if buffer != nil && buffer.Format != nil {
			return ApplyToFloat32(buffer.Data, buffer.Format.SampleRate, buffer.Format.NumChannels, effects...)
		}
	case *audio.FloatBuffer:
		if buffer != nil && buffer.Format != nil {
			return applyToFloat64(buffer.Data, soundFormat{rate: buffer.Format.SampleRate, channels: buffer.Format.NumChannels}, effects)
		}
	default:
		return Clips{}, fmt.Errorf("filters: a buffer must be an IntBuffer, a Float32Buffer or a FloatBuffer, not %T", buffer)
	}
	return Clips{}, errors.New("filters: the buffer has no Format")
}

func applyToFloat64(samples []float64, format soundFormat, effects []Effect) (Clips, error) {
	if err := format.check(len(samples)); err != nil {
		return Clips{}, err
	}
	return applyEffects(samples, format, effects), nil
}

func applyToInts(samples []int, format soundFormat, effects []Effect) (Clips, error) {
	if err := format.check(len(samples)); err != nil {
		return Clips{}, err
	}
	switch {
	case format.bits == 0: // a guess from the peak would clip a quiet sound
		return Clips{}, errors.New("filters: the buffer has no SourceBitDepth, so its full scale is unknown; set it, as to 16")
	case format.bits < 8 || format.bits > 32:
		return Clips{}, fmt.Errorf("filters: SourceBitDepth is %d, and must be from 8 to 32", format.bits)
	case format.bits == 16:
		return applyAs[int16](samples, format, effects)
	}
	return applyAs[int32](samples, format, effects)
}

// applyAs works on a signed copy of the samples.
func applyAs[T int16 | int32](samples []int, format soundFormat, effects []Effect) (Clips, error) {
	full, silence := int64(1)<<(format.bits-1), int64(0)
	if format.bits == 8 {
		silence = full
	}
	signed := make([]T, len(samples))
	for i, v := range samples {
		level := int64(v) - silence
		if !inRange(level, full) {
			return Clips{}, fmt.Errorf("filters: sample %d is %d, but a SourceBitDepth of %d holds %d to %d", i, v, format.bits, silence-full, silence+full-1)
		}
		signed[i] = numeric.SaturateCast[T](level)
	}
	clips := applyEffects(signed, format, effects)
	for i, v := range signed {
		samples[i] = numeric.SaturateCast[int](int64(v) + silence)
	}
	return clips, nil
}
