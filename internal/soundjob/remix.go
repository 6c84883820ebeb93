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

const (
	leftSpeakers     = sound.FrontLeft | sound.BackLeft | sound.FrontLeftOfCentre | sound.SideLeft | sound.TopFrontLeft | sound.TopBackLeft
	rightSpeakers    = sound.FrontRight | sound.BackRight | sound.FrontRightOfCentre | sound.SideRight | sound.TopFrontRight | sound.TopBackRight
	frontPair        = sound.FrontLeft | sound.FrontRight | sound.FrontLeftOfCentre | sound.FrontRightOfCentre
	surroundSpeakers = sound.BackLeft | sound.BackRight | sound.BackCentre | sound.SideLeft | sound.SideRight
)

// speakersOf gives each channel's speaker, or 0 for none. Where the file states none
// it guesses the usual ones, but never an LFE, which a downmix and a loudness leave
// out: the fourth of six channels may as well be a microphone. A mask of 0 gets the same
// guess, since a file that states nothing is written with one.
func speakersOf(header sound.Header) []uint32 {
	if header.HasSpeakers() {
		return header.Speakers()
	}
	if header.Layout == sound.Ambisonic {
		return make([]uint32, header.Channels)
	}
	speakers := header.Speakers()
	if c := slices.Index(speakers, sound.LowFrequency); c >= 0 {
		speakers[c] = 0
	}
	return speakers
}

// remixMatrix scales each row down so that it cannot clip, and truncates its shares.
func remixMatrix(from sound.Header, channels int) [][]filters.Share {
	matrix := make([][]filters.Share, channels)
	for c := range matrix {
		weights, total := remixWeights(from, c, channels), 0.0
		for _, weight := range weights {
			total += weight
		}
		for _, weight := range weights {
			matrix[c] = append(matrix[c], numeric.FromFloat[filters.Share](weight/max(total, 1)))
		}
	}
	return matrix
}

// remixWeights is the part of each channel of from in channel c of so many. Mono feeds
// every channel, stereo the first two, and surround mixes down by ITU-R BS.775.
func remixWeights(from sound.Header, c, channels int) []float64 {
	weights := make([]float64, from.Channels)
	for s, speaker := range speakersOf(from) {
		left, right := stereoWeight(speaker, rightSpeakers), stereoWeight(speaker, leftSpeakers)
		switch {
		case from.Channels == 1, channels == 1 && (from.Channels == 2 || !from.HasSpeakers()):
			weights[s] = 1
		case from.Channels == 2:
			if s == c {
				weights[s] = 1
			}
		case channels == 1:
			weights[s] = left + right
		case c == 0:
			weights[s] = left
		default:
			weights[s] = right
		}
	}
	return weights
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

func remix[T filters.Sound](p *pass, src stream[T], in *input) (stream[T], error) {
	from, to := in.header.Channels, p.header.Channels
	blockFrames := max(1, stageSamples/from)
	if err := p.reserve(int64(blockFrames * from * (sampleBytes[T]() + decodeBytes))); err != nil {
		return nil, err
	}
	if !in.header.HasSpeakers() && to < from {
		p.onceWritten(func() {
			p.work.Env.Warn(fmt.Sprintf("%s names no speakers, so all its %d channels are mixed in", p.subject(in), from))
		})
	}
	matrix := remixMatrix(in.header, to)
	var block []T
	return func(dst []T) (total int, err error) {
		for more := true; more && total < len(dst); {
			block = media.Sized(block, min((len(dst)-total)/to, blockFrames)*from)
			var n int
			n, err = src(block)
			filters.Remix(dst[total:], block[:n], matrix)
			total, more = total+n/from*to, n == len(block)
		}
		return total, err
	}, nil
}

// loudnessWeights is table 3 of ITU-R BS.1770.
func loudnessWeights(header sound.Header) (weights []float64) {
	for _, speaker := range speakersOf(header) {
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
