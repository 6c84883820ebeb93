package soundjob

import (
	"fmt"
	"math"
	"slices"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/numeric"
)

// The speakers on each side, the upper ones of WAV's mask included.
const (
	leftSpeakers     = sound.FrontLeft | sound.BackLeft | sound.FrontLeftOfCentre | sound.SideLeft | 0x9000
	rightSpeakers    = sound.FrontRight | sound.BackRight | sound.FrontRightOfCentre | sound.SideRight | 0x24000
	frontPair        = sound.FrontLeft | sound.FrontRight | sound.FrontLeftOfCentre | sound.FrontRightOfCentre
	surroundSpeakers = sound.BackLeft | sound.BackRight | sound.BackCentre | sound.SideLeft | sound.SideRight
)

func (p *pass) chooseChannels() error {
	h, asked := &p.header, p.options.Channels
	for _, in := range p.inputs {
		if in.header.Channels > h.Channels {
			h.Channels, h.Mask = in.header.Channels, in.header.Mask
		}
	}
	if asked != 0 && asked != h.Channels {
		h.Channels, h.Mask = asked, 0
		if h.Channels > 2 {
			h.Mask = sound.UsualMask(h.Channels)
		}
	}
	for _, in := range p.inputs {
		from := in.header.Channels
		if asked == 0 && from != 1 && from != h.Channels {
			other := slices.IndexFunc(p.inputs, func(other *input) bool { return other.header.Channels == h.Channels })
			return p.work.Blame(other, fmt.Errorf("%d channels cannot be mixed with the %d of %s; add --channels 2", h.Channels, from, p.work.Names[in.index]))
		}
		if from != h.Channels && min(from, h.Channels) > 2 {
			return p.work.Blame(in.index, fmt.Errorf("%d channels cannot become %d; --channels 1 and 2 mix down", from, h.Channels))
		}
	}
	return nil
}

// remixMatrix feeds mono to every channel, puts stereo in the first two, and mixes
// down as ITU-R BS.775 does, scaled so that it cannot clip.
func remixMatrix(from sound.Header, channels int) [][]filters.Share {
	matrix, speakers := make([][]filters.Share, channels), from.Speakers()
	for c := range matrix {
		weights, total := make([]float64, from.Channels), 0.0
		for s, speaker := range speakers {
			switch {
			case from.Channels == 1, from.Channels == 2 && (channels == 1 || c == s):
				weights[s] = 1
			case from.Channels == 2:
			case channels == 1:
				weights[s] = stereoWeight(speaker, rightSpeakers) + stereoWeight(speaker, leftSpeakers)
			default:
				weights[s] = stereoWeight(speaker, [2]uint32{rightSpeakers, leftSpeakers}[c])
			}
			total += weights[s]
		}
		for _, weight := range weights {
			matrix[c] = append(matrix[c], numeric.FromFloat[filters.Share](weight/max(total, 1)))
		}
	}
	return matrix
}

// stereoWeight is a speaker's part in the side that is not the other one.
func stereoWeight(speaker, otherSide uint32) float64 {
	switch {
	case speaker == sound.LowFrequency || speaker&otherSide != 0:
		return 0
	case speaker&frontPair != 0:
		return 1
	case speaker == sound.BackCentre:
		return 0.5
	}
	return math.Sqrt2 / 2
}

func remix[T filters.Sound](src stream[T], matrix [][]filters.Share) stream[T] {
	from, to := len(matrix[0]), len(matrix)
	var block []T
	return func(dst []T) (total int, err error) {
		for more := true; more && total < len(dst); {
			block = media.Sized(block, min((len(dst)-total)/to, blockSamples/from)*from)
			var n int
			n, err = src(block)
			filters.Remix(dst[total:], block[:n], matrix)
			total, more = total+n/from*to, n == len(block)
		}
		return total, err
	}
}

// loudnessWeights is table 3 of ITU-R BS.1770.
func loudnessWeights(header sound.Header) (weights []float64) {
	for _, speaker := range header.Speakers() {
		switch {
		case speaker == sound.LowFrequency && header.Channels > 1:
			weights = append(weights, 0)
		case speaker&surroundSpeakers != 0:
			weights = append(weights, 1.41)
		default:
			weights = append(weights, 1)
		}
	}
	return weights
}
