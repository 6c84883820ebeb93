package picturejob

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"testing"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/jpeg"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

// pillowResize prints a picture's RGB at each size that it is given.
const pillowResize = `
import io, sys
from PIL import Image
picture = Image.open(io.BytesIO(sys.stdin.buffer.read())).convert("RGB")
for size in sys.argv[1:]:
    sys.stdout.buffer.write(picture.resize([int(side) for side in size.split("x")], Image.LANCZOS).tobytes())
`

func pythonWithPillow(t *testing.T) string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "import PIL").Run() == nil {
			return python
		}
	}
	t.Skip("Pillow is not installed")
	return ""
}

// hardPictures are those that shrinking in the DCT gets wrong, unless it takes care.
func hardPictures() map[string]testImage {
	const width, height = 419, 301
	random := rand.New(rand.NewPCG(13, 5))
	gray := func(level int) [3]byte { return [3]byte{byte(level), byte(level), byte(level)} }
	pictures := map[string]testImage{"a scene": picturetest.Scene(width, height), "noise": picturetest.Noise(width, height, rgb8)}
	for name, colourAt := range map[string]func(x, y int) [3]byte{
		"print":         func(x, y int) [3]byte { return gray(255 * min(1, y%12/9+x%7/5+random.IntN(2))) },
		"stripes":       func(x, _ int) [3]byte { return gray(70 + x%9/5*120) },
		"yellow checks": func(x, y int) [3]byte { return [2][3]byte{{}, {255, 255, 0}}[(x/16+y/16)%2] },
		"red on blue":   func(x, y int) [3]byte { return [2][3]byte{{255, 0, 0}, {0, 0, 255}}[(x/5+y/7)%2] },
		"mixed bands":   func(x, y int) [3]byte { return gray(60 + y/3 + x%5*(y/16%5*4)) },
	} {
		img := blank(width, height, rgb8)
		for i := range width * height {
			*(*[3]byte)(img.Pixels[3*i:]) = colourAt(i%width, i/width)
		}
		pictures[name] = img
	}
	return pictures
}

func TestResizedJPEGAgreesWithPillow(t *testing.T) {
	python := pythonWithPillow(t)
	for name, img := range hardPictures() {
		file := picturetest.Encode(t, jpeg.Format, picture.Info{}, picture.WriteOptions{Quality: 75}, img)
		var results []testImage
		arguments := []string{"-c", pillowResize}
		for _, size := range []string{"120%", "380", "140", "80", "40", "20", "7"} {
			got := trial{format: "pnm"}.resize(t, file, size).frames[0]
			results, arguments = append(results, got), append(arguments, fmt.Sprintf("%dx%d", got.Width, got.Height))
		}
		want := bytes.NewBuffer(oracle.Run(t, file, python, arguments...))
		for _, got := range results {
			if quality := picturetest.PSNR(got.Pixels, want.Next(len(got.Pixels))); quality < 44 {
				t.Errorf("%s at %d: %.1f dB", name, got.Width, quality)
			}
		}
	}
}

func TestShrunkJPEGAgreesWithOneDecodedInFull(t *testing.T) {
	for name, img := range hardPictures() {
		file := encode(t, "jpeg", picture.Info{}, img)
		whole := stillFile(t, trial{format: "pnm"}.process(t, file).frames[0])
		for _, size := range []string{"80", "40", "20", "9x20 fill"} {
			got, want := trial{format: "pnm", isPiped: true}.resize(t, file, size), trial{format: "pnm"}.resize(t, whole, size)
			if quality := picturetest.PSNR(got.frames[0].Pixels, want.frames[0].Pixels); quality < 44 {
				t.Errorf("%s at %s: %.1f dB", name, size, quality)
			}
		}
	}
}

func TestJPEGOnItsSideAgreesWithTheUprightPicture(t *testing.T) {
	stored, toPNM := storedAs(hardPictures()["red on blue"], 6), trial{format: "pnm"}
	stored.Meta.EXIF = exif.WithOrientation(nil, 6)
	file := encode(t, "jpeg", picture.Info{}, stored)
	upright := toPNM.process(t, file)
	if upright.frames[0].Width != stored.Height || !bytes.Equal(toPNM.resize(t, file, "80").file, toPNM.resize(t, upright.file, "80").file) {
		t.Error("they differ")
	}
}

func TestResizedJPEGHasItsChromaSmoothed(t *testing.T) {
	file := encode(t, "jpeg", picture.Info{}, hardPictures()["red on blue"])
	smoothing := trial{options: Options{Write: picture.WriteOptions{Subsampling: 420}}}
	if !bytes.Equal(trial{}.resize(t, file, "300").file, smoothing.resize(t, file, "300").file) {
		t.Error("chroma was repeated")
	}
}
