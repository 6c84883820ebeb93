package filters

import (
	"errors"
	"math"
	"slices"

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
)

// NewPictureMix prepares a mix of so many pictures. Average, Add and Subtract take
// a weight for each, from 0 up and 10,000 at most together; nil means all 1.
// Average divides by their sum.
func NewPictureMix(mode Mode, pictures int, weights []float64) (*PictureMix, error) {
	switch {
	case pictures < 1 || mode > Screen:
		return nil, errors.New("a mix needs a known mode and a picture")
	case weights == nil:
		weights = slices.Repeat([]float64{1}, pictures)
	case mode > Subtract:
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
		mix.weights = append(mix.weights, int64(math.Round(weight*(1<<weightBits))))
	}
	return mix, nil
}

// CanClip reports whether the mode is one whose results can leave the range.
func (m *PictureMix) CanClip() bool { return m.mode == Add || m.mode == Subtract }

// MixPictures combines whole pixels of 1 to 4 channels into dst, and counts what
// clipped. It may change the sources if they have alpha; dst may be the first.
func MixPictures[T vec.Level](mix *PictureMix, dst []T, sources [][]T, channels int) Clips {
	if hasAlpha(channels) {
		return mixWithAlpha(mix, dst, sources, channels)
	}
	return mixOpaque(mix, dst, sources)
}

func mixOpaque[T vec.Level](mix *PictureMix, dst []T, sources [][]T) Clips {
	if mix.mode > Subtract {
		combine := [...]func(dst, a, b []T){vec.Difference[T], vec.Multiply[T], vec.Screen[T]}[mix.mode-Difference]
		copy(dst, sources[0])
		for _, src := range sources[1:] {
			combine(dst, dst, src)
		}
		return Clips{}
	}
	reach := int64(0)
	for _, weight := range mix.weights {
		reach += max(weight, -weight)
	}
	// 8-bit samples fit 32-bit sums, which have SIMD kernels, with 18-bit weights.
	if uint64(^T(0)) == 255 && reach < 31<<weightBits && len(sources) < 256 {
		return weightedSum[int32](mix, dst, sources, 18)
	}
	return weightedSum[int64](mix, dst, sources, weightBits)
}

func weightedSum[S vec.Sum, T vec.Level](mix *PictureMix, dst []T, sources [][]T, bits uint) (clips Clips) {
	scratch := make([]S, min(stretch, len(dst)))
	for at := 0; at < len(dst); at += stretch {
		sums := scratch[:min(stretch, len(dst)-at)]
		clear(sums)
		for i, src := range sources {
			vec.Accumulate(sums, src[at:at+len(sums)], S((mix.weights[i]+1<<(weightBits-bits)>>1)>>(weightBits-bits)))
		}
		clips = clips.Add(vec.Narrow(dst[at:at+len(sums)], sums, bits))
		for i := 0; mix.Wraps && i < len(sums); i++ {
			dst[at+i] = T((sums[i] + 1<<bits>>1) >> bits)
		}
	}
	return clips
}

// mixWithAlpha scales each colour by its share of the result's alpha, and mixes
// the rest as opaque.
func mixWithAlpha[T vec.Level](mix *PictureMix, dst []T, sources [][]T, channels int) Clips {
	last := channels - 1
	if mix.mode == Average {
		averageWithAlpha(mix, dst, sources, last)
		return Clips{}
	}
	var neutral T
	if mix.mode == Multiply {
		neutral = ^neutral
	}
	alphas := make([]T, len(dst)/channels)
	for p := range alphas {
		at := p * channels
		for _, src := range sources {
			alphas[p] = max(alphas[p], src[at+last])
		}
		for _, src := range sources {
			for c, alpha, most := 0, uint32(src[at+last]), uint32(alphas[p]); c < last && alpha != most; c++ {
				src[at+c] = T((uint32(src[at+c])*alpha + uint32(neutral)*(most-alpha) + most/2) / most)
			}
			src[at+last] = 0 // so that it cannot count as clipped
		}
	}
	clips := mixOpaque(mix, dst, sources)
	for p, alpha := range alphas {
		dst[p*channels+last] = alpha
	}
	return clips
}

func averageWithAlpha[T vec.Level](mix *PictureMix, dst []T, sources [][]T, last int) {
	for at := 0; at < len(dst); at += last + 1 {
		var colours [3]int64
		var alpha int64
		for i, src := range sources {
			weight := mix.weights[i] * int64(src[at+last])
			alpha += weight
			for c := range last {
				colours[c] += weight * int64(src[at+c])
			}
		}
		for c := range last {
			dst[at+c] = T((colours[c] + alpha/2) / max(alpha, 1))
		}
		dst[at+last] = T(min((alpha+1<<(weightBits-1))>>weightBits, int64(^T(0))))
	}
}
