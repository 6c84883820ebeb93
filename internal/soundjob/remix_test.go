package soundjob

import (
	"math"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/sound"
)

func TestRemixFollowsItsModel(t *testing.T) {
	const half, sum = math.Sqrt2 / 2, 1 + math.Sqrt2
	for name, c := range map[string]struct {
		mask uint32
		rows [][]float64
	}{
		"mono to stereo": {0, [][]float64{{1}, {1}}},
		"stereo to mono": {0, [][]float64{{0.5, 0.5}}},
		"stereo to 3":    {0, [][]float64{{1, 0}, {0, 1}, {0, 0}}},
		"tracks to mono": {0, [][]float64{slices.Repeat([]float64{1.0 / 6}, 6)}},
		"5.1 to stereo":  {0x60F, [][]float64{{1 / sum, 0, half / sum, 0, half / sum, 0}, {0, 1 / sum, half / sum, 0, 0, half / sum}}},
	} {
		t.Run(name, func(t *testing.T) {
			atEveryEncoding(t, func(t *testing.T, encoding sound.Encoding) {
				from := len(c.rows[0])
				// With more terms, wild ones that cancel would leave the shares' last bits.
				in := ends(encoding, from, 3, from <= 2)
				in.header.Mask = c.mask
				var model []float64
				for frame := range slices.Chunk(in.samples, from) {
					for _, row := range c.rows {
						model = append(model, weighted(frame, row))
					}
				}
				shares := float64(from) * 0x1p-30
				if encoding.IsFloat() {
					shares *= 100 // the greatest sample
				}
				agree(t, run(t, Options{Channels: len(c.rows)}, writing(), in), model, tolerance{steps: 0.5, share: shares})
			})
		})
	}
}

func TestEveryUnnamedChannelCounts(t *testing.T) {
	for channels := 3; channels <= 10; channels++ {
		// Frame c has sound only in channel c.
		samples := make([]float64, channels*channels)
		for c := range channels {
			samples[c*channels+c] = 0.5
		}
		in := newTake(sound.S16, channels, samples)
		for to := 1; to <= 2; to++ {
			out := run(t, Options{Channels: to}, writing(), in)
			for c := range channels {
				if slices.Max(out.samples[c*to:][:to]) == 0 || !out.warns("names no speakers") {
					t.Errorf("%d channels to %d: channel %d gives %v, with %q", channels, to, c+1, out.samples[c*to:][:to], out.work.Warnings())
				}
			}
		}
		if weights := loudnessWeights(in.header); slices.Contains(weights, 0) {
			t.Errorf("the loudness of %d channels has the weights %v", channels, weights)
		}
	}
	if weights := loudnessWeights(sound.Header{Channels: 6, Mask: 0x3F}); !slices.Equal(weights, []float64{1, 1, 1, 0, 1.41, 1.41}) {
		t.Errorf("5.1 has the weights %v", weights)
	}
}

// A file that states no speakers is written with a mask of 0, and must stay as loud.
func TestAMaskOfZeroIsWeighedAsNoMask(t *testing.T) {
	for _, layout := range []sound.Layout{sound.Unstated, sound.NoSpeakers} {
		if weights := loudnessWeights(sound.Header{Channels: 6, Layout: layout}); !slices.Equal(weights, []float64{1, 1, 1, 1, 1.41, 1.41}) {
			t.Errorf("layout %d has the weights %v", layout, weights)
		}
	}
}
