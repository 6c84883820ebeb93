package mp3

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

var rates = []int{8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000}

// drums are bursts of noise over a tone, which make an encoder switch to short blocks.
func drums(frames, channels int) []byte {
	random, samples := rand.New(rand.NewPCG(1, 1)), make([]int16, frames*channels)
	for i := range samples {
		at := float64(i / channels)
		samples[i] = int16(20000*math.Exp(-math.Mod(at, 5000)/700)*(random.Float64()*2-1) + 3000*math.Sin(at/(15+float64(i%channels))))
	}
	return media.View[byte](samples)
}

// speech is a gliding voice through two resonances, in syllables with silence between.
func speech(frames, channels int) []byte {
	samples := make([]int16, frames*channels)
	var phase float64
	var past [2][2]float64
	for frame := range frames {
		at := float64(frame)
		phase = math.Mod(phase+0.008+0.003*math.Sin(at/3000), 1)
		v := (phase - 0.5) * max(0, math.Sin(at/1300))
		for k, angle := range []float64{0.2 + 0.1*math.Sin(at/2100), 0.7} {
			v = v*angle/4 + 2*0.97*math.Cos(angle)*past[k][0] - 0.97*0.97*past[k][1]
			past[k] = [2]float64{v, past[k][0]}
		}
		for c := range channels {
			samples[frame*channels+c] = int16(math.Tanh(2*v) * float64(20000-6000*c))
		}
	}
	return media.View[byte](samples)
}

// encode runs a line of lame or ffmpeg into a file, where they write a whole tag.
func encode(t *testing.T, line string, rate, channels int, samples []byte) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.mp3")
	program, options, _ := strings.Cut(line, " ")
	args := fmt.Sprintf("-v error -f s16le -ar %d -ac %d -i - %s", rate, channels, options)
	if program == "lame" {
		args = fmt.Sprintf("--quiet -r -s %g --resample %[1]g %s %s -", float64(rate)/1000, map[int]string{1: "-m m"}[channels], options)
	}
	oracle.Run(t, samples, program, append(strings.Fields(args), path)...)
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func floats(c soundtest.Clip) []float32 { return media.View[float32](c.Data) }

func agreeWithMPG123(t *testing.T, file []byte) soundtest.Clip {
	t.Helper()
	c := soundtest.Decode(t, open, file)
	got, want := floats(c), media.View[int16](oracle.Run(t, file, "mpg123", "-q", "-s", "-"))
	if len(got) != len(want) || slices.Max(want) < 1000 {
		t.Fatalf("%d samples, for %d that peak at %d", len(got), len(want), slices.Max(want))
	}
	for i, v := range got {
		if steps := min(max(math.Round(float64(v)*32768), -32768), 32767); math.Abs(steps-float64(want[i])) > 1 {
			t.Fatalf("sample %d is %v, not %d", i, steps, want[i])
		}
	}
	return c
}

func TestAGridOfEncodersAgreesWithMPG123(t *testing.T) {
	lines := [...][]string{
		1: {"lame -b 32", "lame -V 4 -p", "ffmpeg -b:a 48k"},
		2: {"lame -m s -b 64", "lame -m j -V 2", "lame -m f -b 56 -p", "lame -m d --abr 60", "ffmpeg -q:a 5"},
	}
	for _, rate := range rates {
		for channels, lines := range lines {
			for i, line := range lines {
				for name, signal := range map[string]func(int, int) []byte{"drums": drums, "speech": speech} {
					if testing.Short() && (i != 1 || name == "speech") {
						continue
					}
					t.Run(fmt.Sprint(rate, " ", channels, " ", line, " ", name), func(t *testing.T) {
						t.Parallel()
						file := encode(t, line, rate, channels, signal(42000, channels))
						c := agreeWithMPG123(t, file)
						if h := c.Header; h.Rate != rate || h.Channels != channels || h.Frames != int64(len(floats(c))/channels) || c.Cut || c.Notes.Losses != nil || c.Notes.Warnings != nil {
							t.Errorf("%+v, %+v", h, c.Notes)
						}
					})
				}
			}
		}
	}
}

func TestEveryBitRate(t *testing.T) {
	for rate, bitRates := range map[int][]int{
		44100: {32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
		24000: {8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
	} {
		for _, kilobits := range bitRates {
			c := agreeWithMPG123(t, encode(t, fmt.Sprint("lame -b ", kilobits), rate, 1, drums(9000, 1)))
			if got := c.Header.Coding.BitRate; math.Abs(float64(got-1000*kilobits)) > 400 {
				t.Errorf("%d kbit/s at %d Hz read as %d", kilobits, rate, got)
			}
		}
	}
	for _, line := range []string{"lame --freeformat -b 99", "lame --freeformat -b 401 -t"} {
		agreeWithMPG123(t, encode(t, line, 44100, 2, drums(20000, 2)))
	}
}
