package tests

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-audio/audio"
	"github.com/go-audio/wav"
	"golang.org/x/image/tiff"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/numeric"
)

func times(f float64) numeric.Factor {
	factor, _ := numeric.NewFactor(f)
	return factor
}

func decibels(dB float64) numeric.Factor {
	factor, _ := numeric.Decibels(dB)
	return factor
}

// clipsOf runs a tool on one file, and returns what it counted.
func clipsOf(t *testing.T, line string, more ...string) filters.Clips {
	t.Helper()
	var report struct {
		Low  int64 `json:"clipped_low"`
		High int64 `json:"clipped_high"`
	}
	must(t, json.Unmarshal([]byte(run(t, 0, line, append(more, "--json")...).stdout), &report))
	return filters.Clips{Low: report.Low, High: report.High}
}

func TestApplyToImageAgreesWithSatimg(t *testing.T) {
	area, random := image.Rect(0, 0, 37, 11), rand.New(rand.NewPCG(1, 2))
	level := func() uint16 { return uint16(random.Uint32()) }
	for _, src := range []draw.Image{
		image.NewGray(area), image.NewGray16(area), image.NewNRGBA(area), image.NewNRGBA64(area),
		image.NewRGBA(area), image.NewRGBA64(area), image.NewPaletted(area, palette.WebSafe),
	} {
		for i := range area.Dx() * area.Dy() {
			src.Set(i%area.Dx(), i/area.Dx(), color.NRGBA64{level(), level(), level(), level()})
		}
		var file bytes.Buffer
		must(t, tiff.Encode(&file, src, nil)) // which keeps alpha premultiplied, as PNG does not
		for chain, steps := range map[string][]filters.Tone{
			"brighten 70":                       {filters.Brighten(70)},
			"contrast 1.5, gamma 1.2, gain 1.3": {filters.Contrast(times(1.5)), filters.Gamma(1.2), filters.Gain(times(1.3))},
			"gain 2:1:0.5":                      {filters.ChannelGain(times(2), times(1), times(0.5))},
		} {
			inFolder(t, "in.tif", file.String())
			wantClips := clipsOf(t, "satimg apply", chain, "in.tif", "-o", "out.png")
			want, err := png.Decode(strings.NewReader(contents(t, "out.png")))
			must(t, err)
			// As another package's image, the result stays straight, as satimg's does.
			straight, clips := filters.ApplyToImage(struct{ image.Image }{src}, steps...)
			if _, own := filters.ApplyToImage(src, steps...); clips != wantClips || own != wantClips {
				t.Errorf("%s of %T: %+v and %+v, not %+v", chain, src, clips, own, wantClips)
			}
			for i := range area.Dx() * area.Dy() {
				x, y := i%area.Dx(), i/area.Dx()
				if got, want := straight.At(x, y), straight.ColorModel().Convert(want.At(x, y)); got != want {
					t.Fatalf("%s of %T: %v becomes %v, not %v", chain, src, src.At(x, y), got, want)
				}
			}
		}
	}
}

const libraryRate = 8000

var soundChains = map[string][]filters.Effect{
	"gain 5dB": {filters.GainEffect(decibels(5))},
	"gain 3dB, fade-in 0.15s, gain 4dB, fade-out 0.2s": {
		filters.GainEffect(decibels(3)), filters.FadeInEffect(150 * time.Millisecond),
		filters.GainEffect(decibels(4)), filters.FadeOutEffect(200 * time.Millisecond),
	},
	"gain 2x, limit -3dB, gain 3.5dB, fade-out 9s": {
		filters.GainEffect(times(2)), filters.LimitEffect(decibels(-3)),
		filters.GainEffect(decibels(3.5)), filters.FadeOutEffect(9 * time.Second),
	},
}

func stereoNoise() []float32 {
	random, samples := rand.New(rand.NewPCG(3, 4)), make([]float32, libraryRate)
	for i := range samples {
		samples[i] = 2*random.Float32() - 1
	}
	return samples
}

func bytesOf[T float32 | float64](t *testing.T, samples []T) string {
	t.Helper()
	data, err := binary.Append(nil, binary.LittleEndian, samples)
	must(t, err)
	return string(data)
}

func readWithGoAudio(t *testing.T, path string) *audio.IntBuffer {
	t.Helper()
	buffer, err := wav.NewDecoder(strings.NewReader(contents(t, path))).FullPCMBuffer()
	must(t, err)
	return buffer
}

func TestApplyToBufferAgreesWithSataudio(t *testing.T) {
	inFolder(t, "noise.raw", bytesOf(t, stereoNoise()))
	for _, encoding := range []string{"u8", "s16", "s24", "s32"} {
		in := encoding + ".wav"
		run(t, 0, fmt.Sprintf("sataudio convert noise.raw --raw f32le:%d:2 --encoding %s -o %s", libraryRate, encoding, in))
		for chain, effects := range soundChains {
			wantClips := clipsOf(t, "sataudio apply", chain, in, "-o", "out.wav")
			buffer := readWithGoAudio(t, in)
			clips, err := filters.ApplyToBuffer(buffer, effects...)
			must(t, err)
			if same := slices.Equal(buffer.Data, readWithGoAudio(t, "out.wav").Data); !same || clips != wantClips || clips.Total() == 0 {
				t.Errorf("%s at %s: same samples: %v; %+v for %+v", chain, encoding, same, clips, wantClips)
			}
			must(t, os.Remove("out.wav"))
		}
	}
}

func TestFloatBuffersAgreeWithSataudio(t *testing.T) {
	for chain, effects := range soundChains {
		singles := &audio.Float32Buffer{Format: &audio.Format{NumChannels: 2, SampleRate: libraryRate}, Data: stereoNoise()}
		doubles := singles.AsFloatBuffer()
		for encoding, c := range map[string]struct {
			buffer audio.Buffer
			bytes  func() string
		}{
			"f32": {singles, func() string { return bytesOf(t, singles.Data) }},
			"f64": {doubles, func() string { return bytesOf(t, doubles.Data) }},
		} {
			inFolder(t, "in.raw", c.bytes())
			wantClips := clipsOf(t, "sataudio apply", chain, "in.raw", "--raw", fmt.Sprintf("%sle:%d:2", encoding, libraryRate), "-o", "out.raw")
			clips, err := filters.ApplyToBuffer(c.buffer, effects...)
			must(t, err)
			if same := c.bytes() == contents(t, "out.raw"); !same || clips != wantClips {
				t.Errorf("%s at %s: same samples: %v; %+v for %+v", chain, encoding, same, clips, wantClips)
			}
		}
	}
}
