package filters

import (
	"errors"
	"math"
	"slices"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Mode is a way to combine pictures.
type Mode uint8

// The modes. Only Add and Subtract can clip.
const (
	Average    Mode = iota // the weighted mean
	Add                    // the weighted sum, saturated once
	Subtract               // the first, less the others, saturated once
	Difference             // |a − b|, from left to right
	Multiply               // a × b ÷ white
	Screen                 // Multiply, on negatives
)

func (m Mode) takesWeights() bool { return m == Average || m == Add || m == Subtract }

// PictureMix combines rows of pictures that have one layout.
//
// With alpha, a picture counts in proportion to it, so a transparent one changes
// nothing. The result has the greatest alpha, or in Average the mean.
type PictureMix struct {
	mode    Mode
	weights []int64 // with weightBits fraction bits
	// Wraps keeps a sum's low bits instead of saturating, for demonstrations.
	Wraps bool
}

const (
	weightBits     = 30
	maxTotalWeight = 10000 // 16 + 14 + weightBits fit an int64

	// Sums of 8-bit samples may have 32 bits, for which there are SIMD kernels.
	shortWeightBits     = 18
	maxShortTotalWeight = 31  // 8 + 5 + shortWeightBits fit an int32
	maxShortPictures    = 255 // whose rounded weights add up to an error under ⅛ of a step
)

// NewPictureMix prepares a mix of so many pictures. Average, Add and Subtract take
// a weight for each, from 0 up and 10,000 at most together; nil means all 1.
// Average divides by their sum. Each is then rounded to nearest, to 30 binary places.
func NewPictureMix(mode Mode, pictures int, weights []float64) (*PictureMix, error) {
	switch {
	case pictures < 1 || mode > Screen:
		return nil, errors.New("a mix needs a known mode and a picture")
	case weights == nil:
		weights = slices.Repeat([]float64{1}, pictures)
	case !mode.takesWeights():
		return nil, errors.New("only average, add and subtract take weights")
	case len(weights) != pictures:
		return nil, errors.New("there must be one weight for each picture")
	}
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	if !(slices.Min(weights) >= 0 && total <= maxTotalWeight) || mode == Average && total == 0 {
		return nil, errors.New("weights must be 0 or more, 10,000 at most together, and in an average not all 0")
	}
	mix := &PictureMix{mode: mode}
	for i, weight := range weights {
		if mode == Average {
			weight /= total
		} else if mode == Subtract && i > 0 {
			weight = -weight
		}
		mix.weights = append(mix.weights, numeric.SaturateFloat[int64](math.Round(weight*(1<<weightBits))))
	}
	return mix, nil
}

// CanClip reports whether the mode is one whose results can leave the range.
func (m *PictureMix) CanClip() bool { return m.mode == Add || m.mode == Subtract }

// MixPictures combines whole pixels of 1 to 4 channels into dst, and counts what
// clipped. It may change the sources if they have alpha; dst may be the first.
//
// A weighted sum is within ⅛ of a step before it is rounded to nearest and saturated,
// once. The other modes round to nearest after each picture, and cannot overflow. Except
// in Average, a colour that alpha weakens is first rounded to nearest too.
func MixPictures[T vec.Level](mix *PictureMix, dst []T, sources [][]T, channels int) (clips Clips) {
	switch {
	case !hasAlpha(channels):
		return mixOpaque(mix, dst, sources)
	case mix.mode == Average:
		averageWithAlpha(mix, dst, sources, channels)
		return Clips{}
	}
	parts, alphas := make([][]T, len(sources)), make([]T, stretch/channels)
	for at := 0; at < len(dst); at += stretch {
		end := min(at+stretch, len(dst))
		for i, src := range sources {
			parts[i] = src[at:end]
		}
		alphas = alphas[:(end-at)/channels]
		weakenByAlpha(mix.mode, alphas, parts, channels)
		clips = clips.Add(mixOpaque(mix, dst[at:end], parts))
		for p, alpha := range alphas {
			dst[at+(p+1)*channels-1] = alpha
		}
	}
	return clips
}

func mixOpaque[T vec.Level](mix *PictureMix, dst []T, sources [][]T) Clips {
	var combine func(dst, a, b []T)
	switch mix.mode {
	case Difference:
		combine = vec.Difference[T]
	case Multiply:
		combine = vec.Multiply[T]
	case Screen:
		combine = vec.Screen[T]
	default:
		if isShallow := uint64(^T(0)) == 255; isShallow && mix.fitsShortSums() {
			return weightedSum[int32](mix, dst, sources, shortWeightBits)
		}
		return weightedSum[int64](mix, dst, sources, weightBits)
	}
	copy(dst, sources[0])
	for _, src := range sources[1:] {
		combine(dst, dst, src)
	}
	return Clips{}
}

func (m *PictureMix) fitsShortSums() bool {
	total := int64(0)
	for _, weight := range m.weights {
		total += max(weight, -weight)
	}
	return total < maxShortTotalWeight<<weightBits && len(m.weights) <= maxShortPictures
}

// dropFraction divides by 2^bits, and rounds to nearest with ties upward.
func dropFraction(value int64, bits uint) int64 {
	half := int64(1) << bits / 2
	return (value + half) >> bits
}

// weightedSum gives its weights so many fraction bits.
func weightedSum[S vec.Sum, T vec.Level](mix *PictureMix, dst []T, sources [][]T, bits uint) (clips Clips) {
	scratch := make([]S, min(stretch, len(dst)))
	for at := 0; at < len(dst); at += stretch {
		sums := scratch[:min(stretch, len(dst)-at)]
		clear(sums)
		for i, src := range sources {
			weight := numeric.SaturateCast[S](dropFraction(mix.weights[i], weightBits-bits))
			vec.Accumulate(sums, src[at:at+len(sums)], weight)
		}
		clips = clips.Add(vec.Narrow(dst[at:at+len(sums)], sums, bits))
		for i := 0; mix.Wraps && i < len(sums); i++ {
			dst[at+i] = wrapAround[T](dropFraction(int64(sums[i]), bits))
		}
	}
	return clips
}

// weakenByAlpha finds each pixel's greatest alpha, and moves every colour toward the one
// that changes nothing, as far as its own alpha is less. The rest is mixed as opaque.
func weakenByAlpha[T vec.Level](mode Mode, alphas []T, sources [][]T, channels int) {
	neutral, last := uint32(0), channels-1
	if mode == Multiply {
		neutral = uint32(^T(0))
	}
	for p := range alphas {
		at := p * channels
		alphas[p] = 0
		for _, src := range sources {
			alphas[p] = max(alphas[p], src[at+last])
		}
		for _, src := range sources {
			alpha, most := uint32(src[at+last]), uint32(alphas[p])
			for c := 0; c < last && alpha != most; c++ {
				src[at+c] = numeric.SaturateCast[T](divideToNearest(uint32(src[at+c])*alpha+neutral*(most-alpha), most))
			}
			src[at+last] = 0 // so that it cannot count as clipped
		}
	}
}

func averageWithAlpha[T vec.Level](mix *PictureMix, dst []T, sources [][]T, channels int) {
	last := channels - 1
	for at := 0; at < len(dst); at += channels {
		// The weights add up to 1, so a colour's sum has 16 + 16 + weightBits bits.
		var colours [3]uint64
		var alpha uint64
		for i, src := range sources {
			weight := uint64(mix.weights[i]) * uint64(src[at+last])
			alpha += weight
			for c := range last {
				colours[c] += weight * uint64(src[at+c])
			}
		}
		for c := range last {
			dst[at+c] = numeric.SaturateCast[T](divideToNearest(colours[c], max(alpha, 1)))
		}
		dst[at+last] = numeric.SaturateCast[T](divideToNearest(alpha, 1<<weightBits))
	}
}
