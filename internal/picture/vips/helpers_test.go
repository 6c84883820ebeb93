package vips

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
	"github.com/satkit-go/satkit/internal/picture/png"
)

var (
	gray8, grayAlpha8 = picture.Layout{Model: picture.Gray, Depth: 8}, picture.Layout{Model: picture.GrayAlpha, Depth: 8}
	rgb8, rgba8       = picture.Layout{Model: picture.RGB, Depth: 8}, picture.Layout{Model: picture.RGBA, Depth: 8}
	gray16            = picture.Layout{Model: picture.Gray, Depth: 16}
	rgb16, rgba16     = picture.Layout{Model: picture.RGB, Depth: 16}, picture.Layout{Model: picture.RGBA, Depth: 16}
)

// parallel starts a test that runs vips.
func parallel(t *testing.T) {
	t.Helper()
	if err := Program.Check(); err != nil {
		t.Skip(err)
	}
	t.Parallel()
}

// some is a grid's cases, or with -short a few of them.
func some[T any](cases []T) []T {
	if testing.Short() {
		return cases[:min(2, len(cases))]
	}
	return cases
}

// waves is a smooth picture that reaches black and white, and whose alpha is at least a half.
func waves(width, height int, layout picture.Layout) picturetest.Image {
	img, channels := picturetest.Noise(width, height, layout), layout.Model.Channels()
	for i := range width * height * channels {
		x, y, c := float64(i/channels%width), float64(i/channels/width), i%channels
		level := min(max(0.5+0.55*math.Sin(x/19+float64(c))*math.Cos(y/(13+3*float64(c))), 0), 1)
		if layout.Model.HasAlpha() && c == channels-1 {
			level = (1 + level) / 2
		}
		if layout.Depth == 8 {
			img.Pixels[i] = byte(math.Round(255 * level))
		} else {
			media.View[uint16](img.Pixels)[i] = uint16(math.Round(65535 * level))
		}
	}
	return img
}

// sample is one of a pixel's red, green, blue and alpha, in 8-bit levels.
func sample(img picturetest.Image, pixel, channel int) float64 {
	at := pixel * img.Model.Channels()
	switch {
	case channel == 3 && !img.Model.HasAlpha():
		return 255
	case channel == 3:
		at += img.Model.Channels() - 1
	case !img.Model.IsGray():
		at += channel
	}
	if img.Depth == 8 {
		return float64(img.Pixels[at])
	}
	return float64(media.View[uint16](img.Pixels)[at]) / 257
}

// distance is the mean difference in the channel that differs most, in 8-bit levels.
func distance(a, b picturetest.Image) float64 {
	if a.Width != b.Width || a.Height != b.Height {
		return math.Inf(1)
	}
	var sums [4]float64
	for i := range 4 * a.Width * a.Height {
		sums[i%4] += math.Abs(sample(a, i/4, i%4) - sample(b, i/4, i%4))
	}
	return slices.Max(sums[:]) / float64(a.Width*a.Height)
}

func asPNG(t *testing.T, img picturetest.Image) []byte {
	t.Helper()
	return picturetest.Encode(t, png.Format, picture.Info{}, picture.WriteOptions{}, img)
}

// through runs a line in which in.EXT names a file with the input, and returns the file out.EXT.
func through(t *testing.T, input []byte, line string) []byte {
	t.Helper()
	folder, args, output := t.TempDir(), strings.Fields(line), ""
	for i, arg := range args {
		if strings.HasPrefix(arg, "in.") {
			args[i] = filepath.Join(folder, arg)
			if err := os.WriteFile(args[i], input, 0o666); err != nil {
				t.Fatal(err)
			}
		} else if strings.HasPrefix(arg, "out.") {
			args[i] = filepath.Join(folder, arg)
			output = args[i]
		}
	}
	oracle.Run(t, nil, args[0], args[1:]...)
	file, err := os.ReadFile(output)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

var references = map[*picture.Format]string{HEIC: "heif-convert in.heic out.png", AVIF: "avifdec in.avif out.png", JXL: "djxl in.jxl out.png"}

// reference is what the format's own decoder makes of a file.
func reference(t *testing.T, format *picture.Format, file []byte) picturetest.Image {
	t.Helper()
	return picturetest.MustRead(t, png.Format, through(t, file, references[format])).Images[0]
}

func read(t *testing.T, format *picture.Format, file []byte) picturetest.Image {
	t.Helper()
	if !format.Sniff(file[:picture.SniffBytes]) {
		t.Fatalf("it is not taken for %s", format.Name)
	}
	return picturetest.MustRead(t, format, file).Images[0]
}

func write(t *testing.T, format *picture.Format, options picture.WriteOptions, img picturetest.Image) (file []byte, losses []media.LossKind) {
	t.Helper()
	var out bytes.Buffer
	env := new(media.Env)
	if err := picturetest.Write(env, format, &out, picture.Info{}, options, 7, img); err != nil {
		t.Fatal(err)
	}
	for _, loss := range env.Notes().Losses {
		losses = append(losses, loss.Kind)
	}
	return out.Bytes(), losses
}
