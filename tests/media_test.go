package tests

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/picture/exif"
)

func ramp(add uint8) (palette color.Palette) {
	for i := range uint8(15) {
		palette = append(palette, color.RGBA{R: i*10 + add, G: add, B: 200 - i + add, A: 255})
	}
	return append(palette, color.RGBA{})
}

func patch(area image.Rectangle, palette color.Palette) *image.Paletted {
	img := image.NewPaletted(area, palette)
	for i := range img.Pix {
		img.Pix[i] = uint8(i % 16)
	}
	return img
}

func TestAStepOnAGIFChangesOnlyItsPalettes(t *testing.T) {
	animation := func(add uint8) *gif.GIF {
		return &gif.GIF{
			Image: []*image.Paletted{patch(image.Rect(0, 0, 8, 8), ramp(add)), patch(image.Rect(2, 3, 7, 7), ramp(add+1))},
			Delay: []int{7, 30}, Disposal: []byte{gif.DisposalNone, gif.DisposalPrevious}, LoopCount: 3,
		}
	}
	var file bytes.Buffer
	must(t, gif.EncodeAll(&file, animation(0)))
	inFolder(t, "a.gif", file.String())
	got, err := gif.DecodeAll(strings.NewReader(run(t, 0, "satimg brighten 40 a.gif").stdout))
	must(t, err)
	if want := animation(40); !reflect.DeepEqual(got.Image, want.Image) || !slices.Equal(got.Delay, want.Delay) || !bytes.Equal(got.Disposal, want.Disposal) || got.LoopCount != 3 {
		t.Errorf("got %+v", got)
	}
	// The frames, delays and loop count survive a tour of the other animated formats.
	run(t, 0, "satimg convert a.gif -o b.png")
	run(t, 0, "satimg convert b.png -o c.webp --lossless")
	run(t, 0, "satimg convert c.webp -o d.gif")
	got, err = gif.DecodeAll(strings.NewReader(contents(t, "d.gif")))
	must(t, err)
	if !slices.Equal(got.Delay, []int{7, 30}) || got.LoopCount != 3 || run(t, 0, "satimg convert d.gif -f ppm").stdout != run(t, 0, "satimg convert a.gif -f ppm").stdout {
		t.Errorf("after the tour: %+v", got)
	}
}

func TestASmallPaletteStaysSmall(t *testing.T) {
	var file bytes.Buffer
	must(t, png.Encode(&file, patch(image.Rect(0, 0, 8, 8), ramp(0))))
	inFolder(t, "a.png", file.String())
	if got := run(t, 0, "satimg brighten 40 a.png").stdout; got[24:26] != "\x04\x03" {
		t.Errorf("depth and colour type are %q", got[24:26])
	}
}

func TestFullChromaStaysFull(t *testing.T) {
	for _, flags := range []string{"", "--quality 100", "--quality 50"} {
		got, err := jpeg.Decode(strings.NewReader(run(t, 0, "satimg brighten 1 "+flags, root+"/samples/pictures/sunset.jpg").stdout))
		must(t, err)
		if got.(*image.YCbCr).SubsampleRatio != image.YCbCrSubsampleRatio444 {
			t.Errorf("%q subsamples", flags)
		}
	}
}

func TestEveryOrientation(t *testing.T) {
	inFolder(t, "a.pgm", "P5 3 2 255\nabcdef")
	plain := run(t, 0, "satimg convert a.pgm -f webp --lossless").stdout
	for i, want := range []string{"abcdef", "cbafed", "fedcba", "defabc", "adbecf", "daebfc", "fcebda", "cfbead"} {
		// A WebP is the simplest file to add EXIF to: it has no checksums.
		block := exif.WithOrientation(exif.WithOrientation(nil, 2), i+1)
		body := plain[8:] + "EXIF" + string([]byte{byte(len(block)), 0, 0, 0}) + string(block)
		put(t, "a.webp", "RIFF"+string([]byte{byte(len(body)), byte(len(body) >> 8), 0, 0})+body)
		got := run(t, 0, "satimg convert a.webp -f ppm").stdout
		if pixels := slices.Compact([]byte(got[len(got)-18:])); string(pixels) != want {
			t.Errorf("orientation %d gives %s", i+1, pixels)
		}
	}
}

func sine(rate int, frequency, level float64) (samples []float64) {
	for i := range rate {
		samples = append(samples, math.Round(level*math.Sin(2*math.Pi*frequency*float64(i)/float64(rate))))
	}
	return samples
}

func TestUnequalRatesKeepTheirPitch(t *testing.T) {
	inFolder(t, "low.wav", string(wavFile("s16", 16000, 1, sine(16000, 440, 9000)...)), "high.wav", string(wavFile("s16", 32000, 1, sine(32000, 1000, 9000)...)))
	got := run(t, 0, "sataudio mix low.wav high.wav -f raw").stdout
	a := sine(32000, 440, 9000)
	b := sine(32000, 1000, 9000)
	if len(got) != 64000 {
		t.Fatalf("%d bytes", len(got))
	}
	for i := 500; i < 31500; i++ {
		if sample := float64(int16(got[2*i]) | int16(got[2*i+1])<<8); math.Abs(sample-a[i]-b[i]) > 2 {
			t.Fatalf("sample %d is %v, want %v", i, sample, a[i]+b[i])
		}
	}
}

// speech is quiet syllables with loud clicks, which a plain gain cannot bring to a loudness.
func speech() string {
	random, samples := rand.New(rand.NewPCG(1, 2)), make([]float64, 6*16000)
	for i := range samples {
		at := float64(i) / 16000
		samples[i] = math.Pow(math.Sin(at*7), 2) * (900*math.Sin(at*900) + 500*math.Sin(at*4100) + 300*random.NormFloat64())
		samples[i] += 26000 * math.Exp(-float64(i%9000)/12) * math.Cos(at*30000)
	}
	return string(wavFile("s16", 16000, 1, samples...))
}

func TestLoudnessLandsUnderTheCeiling(t *testing.T) {
	inFolder(t, "a.wav", speech())
	for _, target := range []float64{-40, -23, -16} {
		said := run(t, 0, "sataudio normalize -o out.wav --force --ceiling -2dB --max-clip 0%", strconv.Itoa(int(target))+"LUFS", "a.wav").stderr
		got := records(t, run(t, 0, "sataudio info out.wav --json").stdout)[0]
		if math.Abs(got.LUFS-target) > 0.3 || got.TruePeak > -1.9 || strings.Contains(said, "limited") != (target > -40) {
			t.Errorf("%v LUFS: got %+v, and it said %s", target, got, said)
		}
	}
	if said := run(t, 0, "sataudio normalize -3LUFS --ceiling -12dB a.wav -n").stderr; !strings.Contains(said, "not -3") {
		t.Errorf("out of reach, it said %s", said)
	}
}

func TestLoudnessAgreesWithFFmpeg(t *testing.T) {
	need(t, "ffmpeg")
	inFolder(t, "speech.wav", speech())
	run(t, 0, "sataudio mix --average --channels 6 --rate 48000 -o six.wav", root+"/samples/sounds")
	for _, path := range []string{"speech.wav", "six.wav", root + "/samples/sounds/drums.wav"} {
		said := run(t, 0, "ffmpeg -nostdin -i", path, "-af", "ebur128", "-f", "null", "-").stderr
		want, _ := strconv.ParseFloat(regexp.MustCompile(`loudness:\s+I:\s+(\S+)`).FindStringSubmatch(said)[1], 64)
		if got := records(t, run(t, 0, "sataudio info --json", path).stdout)[0].LUFS; math.Abs(got-want) > 0.1 {
			t.Errorf("%s: %v LUFS, and ffmpeg says %v", path, got, want)
		}
	}
}

func TestNothingOvershootsALimit(t *testing.T) {
	inFolder(t, "a.wav", speech())
	for _, flags := range []string{"", "--dither", "--encoding u8 --dither", "--rate 44100", "--encoding f32"} {
		run(t, 0, "sataudio limit -9dB a.wav -o out.wav --force "+flags)
		if got := records(t, run(t, 0, "sataudio info out.wav --json").stdout)[0].Peak; got > -9 || got < -9.5 {
			t.Errorf("%q: the peak is %v dB", flags, got)
		}
	}
}

func TestASoundCutShort(t *testing.T) {
	cut := string(wavFile("s16", 8000, 2, 1, 2, 3, 4, 5, 6)[:44+10])
	inFolder(t, "a.wav", cut)
	if got := run(t, 0, "sataudio convert a.wav -f raw"); len(got.stdout) != 8 || !strings.Contains(got.stderr, "cut short") {
		t.Errorf("got %+v", got)
	}
	run(t, 1, "sataudio gain 1dB a.wav --in-place")
	if contents(t, "a.wav") != cut {
		t.Error("it was replaced")
	}
}

// A recorder that crashed may leave a size that is too small.
func TestSoundBeyondTheStatedSizeIsNotLostInPlace(t *testing.T) {
	file := string(wavFile("s16", 8000, 1, 1, 2)) + strings.Repeat("\x00", 4000) + "more"
	inFolder(t, "a.wav", file)
	if got := run(t, 0, "sataudio convert a.wav -f raw"); len(got.stdout) != 4 || !strings.Contains(got.stderr, "dropped") {
		t.Errorf("got %+v", got)
	}
	run(t, 0, "sataudio gain 1dB a.wav --in-place")
	if contents(t, "a.wav.orig") != file {
		t.Error("it was not kept")
	}
}
