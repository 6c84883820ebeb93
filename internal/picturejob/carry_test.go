package picturejob

import (
	"bytes"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func cjpeg(t *testing.T, img testImage, flags string) []byte {
	t.Helper()
	return oracle.Run(t, picturetest.PPM(img), "cjpeg", strings.Fields(flags)...)
}

// djpeg gives RGB in which each pixel depends on its own MCU alone.
func djpeg(t *testing.T, file []byte) []byte {
	t.Helper()
	ppm := oracle.Run(t, file, "djpeg", "-strict", "-nosmooth", "-rgb")
	return bytes.SplitN(ppm, []byte("\n"), 4)[3]
}

// codings are flags for cjpeg.
func codings(t *testing.T) []string {
	apart := filepath.Join(t.TempDir(), "scans")
	if err := os.WriteFile(apart, []byte("0; 1; 2;"), 0o600); err != nil {
		t.Fatal(err)
	}
	all := []string{
		"-sample 2x2", "-grayscale -progressive", "-rgb", "-sample 4x3 -scans " + apart,
		"-sample 1x1 -quality 100", "-sample 2x1 -quality 90 -restart 1", "-sample 1x2 -quality 80", "-sample 4x1", "-sample 3x2",
		"-sample 2x2,2x1,1x2", "-sample 1x1,2x2,1x1", "-grayscale -sample 2x2", "-rgb -sample 2x2 -progressive",
		"-progressive -restart 3B -quality 95", "-scans " + apart, "-quality 50 -optimize", "-quality 20",
	}
	if testing.Short() {
		return all[:4]
	}
	return all
}

// between squeezes a picture's samples into a range, which may reach beyond 0 and 255.
func between(img testImage, low, high int) testImage {
	img.Pixels = slices.Clone(img.Pixels)
	for i, v := range img.Pixels {
		img.Pixels[i] = byte(min(max(low+int(v)*(high-low)/255, 0), 255))
	}
	return img
}

func TestConvertChangesNoPixelOfAJPEG(t *testing.T) {
	for i, flags := range append(codings(t), "-quality 2") {
		for _, size := range []image.Point{{149, 83}, {1, 1}, {33, 7}} {
			source := cjpeg(t, picturetest.Scene(size.X, size.Y), flags)
			want := oracle.Run(t, source, "djpeg")
			for _, progressive := range []bool{false, true} {
				tr := trial{isPiped: i%2 == 0, options: Options{Strip: progressive, Write: picture.WriteOptions{Progressive: progressive}}}
				o := tr.process(t, source, stepsOf(t, "gain 1")...)
				if !bytes.Equal(oracle.Run(t, o.file, "djpeg", "-strict"), want) || o.lost() != nil {
					t.Errorf("%s, %v, progressive %v: it changed, or lost %v", flags, size, progressive, o.lost())
				}
				isProgressive := bytes.Contains(o.file, []byte("\xFF\xC2\x00"))
				if isProgressive != (progressive || strings.Contains(flags, "-progressive")) || !progressive && len(o.file) > len(source)*101/100 {
					t.Errorf("%s, %v: %d bytes became %d, progressive %v", flags, size, len(source), len(o.file), isProgressive)
				}
			}
		}
	}
}

func TestConvertKeepsAWholeProgressiveScript(t *testing.T) {
	const usualScans = 10
	for script, wantScans := range map[string]int{
		"0: 0 0 0 0; 1 2: 0 0 0 0; 0: 1 8 0 0; 0: 9 63 0 1; 1: 1 63 0 0; 2: 1 63 0 0; 0: 9 30 1 0; 0: 31 63 1 0;": 8,
		"0 1 2: 0 0 0 0; 0: 1 63 0 0; 1: 1 63 0 0; 2: 1 62 0 0;":                                                  usualScans,
	} {
		path := filepath.Join(t.TempDir(), "scans")
		if err := os.WriteFile(path, []byte(script), 0o600); err != nil {
			t.Fatal(err)
		}
		source := cjpeg(t, picturetest.Scene(149, 83), "-scans "+path)
		file := trial{}.process(t, source).file
		if scans := bytes.Count(file, []byte("\xFF\xDA\x00")); scans != wantScans || !bytes.Equal(djpeg(t, file), djpeg(t, source)) {
			t.Errorf("%s: the pixels changed, or it has %d scans", script, scans)
		}
	}
}

func TestConvertKeepsInks(t *testing.T) {
	profile := make([]byte, 200)
	copy(profile, "\x00\x00\x00\xC8\x00\x00\x00\x00\x02\x10\x00\x00prtrCMYKLab \x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00acsp")
	ycck := oracle.Run(t, picturetest.PPM(picturetest.Scene(45, 31)), "convert", "-", "-colorspace", "CMYK", "-sampling-factor", "2x2", "jpg:-")
	ycck = slices.Concat(ycck[:2], []byte("\xFF\xE2\x00\xD8ICC_PROFILE\x00\x01\x01"), profile, ycck[2:])
	cmyk, transformAt := slices.Clone(ycck), bytes.Index(ycck, []byte("Adobe"))+11
	cmyk[transformAt] = 0
	unmarked := slices.Concat(ycck[:transformAt-15], ycck[transformAt+1:])
	for i, source := range [][]byte{ycck, cmyk, unmarked} {
		for _, strip := range []bool{false, true} {
			o := trial{options: Options{Strip: strip}}.process(t, source)
			keepsMark := bytes.Contains(o.file, []byte("Adobe")) == bytes.Contains(source, []byte("Adobe"))
			if !bytes.Equal(oracle.Run(t, o.file, "djpeg"), oracle.Run(t, source, "djpeg")) || !bytes.Contains(o.file, profile) || !keepsMark || o.lost() != nil {
				t.Errorf("source %d, strip %v: it changed, with %+v", i, strip, o.notes)
			}
		}
	}
	if o := (trial{}).process(t, ycck, stepsOf(t, "brighten 5")...); o.lost() == nil || bytes.Contains(o.file, profile) {
		t.Error("an edit kept the inks' profile")
	}
	if o := (trial{options: Options{SRGB: true}}).process(t, ycck); bytes.Contains(o.file, []byte("Adobe")) {
		t.Error("--srgb kept the inks")
	}
}

func TestBrightenIsUndoneExactlyWhereNothingClips(t *testing.T) {
	for _, flags := range codings(t) {
		source := cjpeg(t, between(picturetest.Scene(149, 83), 70, 160), flags)
		for _, amount := range []int{1, 20, -33} {
			there := trial{}.process(t, source, stepsOf(t, fmt.Sprint("brighten ", amount))...)
			back := trial{}.process(t, there.file, stepsOf(t, "brighten 5", fmt.Sprint("brighten ", -amount-5))...)
			before := djpeg(t, source)
			if !bytes.Equal(djpeg(t, back.file), before) {
				t.Errorf("%s: brighten %d is not undone", flags, amount)
			}
			for i, v := range djpeg(t, there.file) {
				if miss := int(v) - int(before[i]) - amount; max(miss, -miss) > 1 {
					t.Fatalf("%s: %d + %d gives %d", flags, before[i], amount, v)
				}
			}
		}
	}
}

func TestASampleThatReachesWhiteDoesNotStopTheUndoing(t *testing.T) {
	for _, quality := range []int{60, 75, 80, 90, 95} {
		source := cjpeg(t, between(picturetest.Noise(64, 64, rgb8), 60, 200), fmt.Sprint("-grayscale -quality ", quality))
		before := djpeg(t, source)
		for _, amount := range []int{255 - int(slices.Max(before)), -int(slices.Min(before))} {
			there := trial{}.process(t, source, stepsOf(t, fmt.Sprint("brighten ", amount))...)
			if back := (trial{}).process(t, there.file, stepsOf(t, fmt.Sprint("brighten ", -amount))...); !bytes.Equal(djpeg(t, back.file), before) {
				t.Errorf("quality %d: brighten %d is not undone", quality, amount)
			}
		}
	}
}

func TestClippingBlocksMatchThePixelPath(t *testing.T) {
	for _, flags := range codings(t) {
		source := cjpeg(t, between(picturetest.Scene(149, 83), -100, 400), flags)
		for _, amount := range []int{40, -40, 254} {
			steps := stepsOf(t, fmt.Sprint("brighten ", amount))
			carried := trial{}.process(t, source, steps...)
			encoded := trial{}.run(t, func(j *job) error {
				in, err := j.open(0, picture.ReadOptions{SameFormat: true})
				if err != nil {
					return err
				}
				frames, _ := j.pass.run(steps, in)
				return j.write(j.pass.counted(frames))
			}, source)
			want := djpeg(t, source)
			for i, v := range want {
				want[i] = byte(min(max(int(v)+amount, 0), 255))
			}
			// Only in the usual layouts does the pixel path repeat chroma, and keep the sampling.
			least := 27.0
			got, theirs := carried.job.work, encoded.job.work
			if !strings.Contains(flags, "-sample") || slices.Contains([]string{"1x1", "2x1", "2x2"}, strings.Fields(flags)[1]) {
				least = min(picturetest.PSNR(djpeg(t, encoded.file), want)-0.5, 50)
				if got.Samples != theirs.Samples || got.ClippedLow != theirs.ClippedLow || got.ClippedHigh != theirs.ClippedHigh || got.ClippedLow+got.ClippedHigh == 0 {
					t.Errorf("%s, %d: %d and %d clipped, want %d and %d", flags, amount, got.ClippedLow, got.ClippedHigh, theirs.ClippedLow, theirs.ClippedHigh)
				}
			}
			if quality := picturetest.PSNR(djpeg(t, carried.file), want); quality < least {
				t.Errorf("%s, %d: %.1f dB, want %.1f", flags, amount, quality, least)
			}
		}
	}
}

func TestRingingBeyondWhiteStaysOutOfView(t *testing.T) {
	page := between(picturetest.Scene(200, 40), 255, 255)
	for i := 3 * 150; i < len(page.Pixels); i += 3 * 200 { // a line too light to clip
		copy(page.Pixels[i:], []byte{180, 180, 180})
	}
	// Finer steps would encode the clamped samples so well that nothing rings again.
	source := cjpeg(t, page, "-quality 100")
	steps := bytes.Index(source, []byte("\xFF\xDB")) + 5
	for k := 1; k < 64; k++ {
		source[steps+k] = 2 // which doubles the line, about its block's mean
	}
	before := djpeg(t, source)
	for i, v := range djpeg(t, trial{}.process(t, source, stepsOf(t, "brighten -60")...).file) {
		if before[i] == 255 && (v < 193 || v > 197) {
			t.Fatalf("white became %d", v)
		}
	}
}

func TestWrappingReachesAJPEG(t *testing.T) {
	source := cjpeg(t, between(picturetest.Scene(16, 16), 250, 250), "")
	if got := djpeg(t, trial{options: Options{Wraps: true}}.process(t, source, stepsOf(t, "brighten 20")...).file); got[0] != 14 {
		t.Errorf("250 + 20 wraps to %d", got[0])
	}
}

func TestOverlayChangesOnlyTheBlocksThatItCovers(t *testing.T) {
	const width, height, mcus = 245, 101, 96 // every MCU's size divides 96
	layer := picturetest.Noise(200, 90, rgba8)
	mark := image.Rect(100, 10, 140, 50)
	for i := range 200 * 90 {
		if layer.Pixels[4*i+3] = 0; image.Pt(i%200, i/200).In(mark) {
			copy(layer.Pixels[4*i:], []byte{200, 30, 30, 255})
		}
	}
	step := overlayOf(t, stillFile(t, layer), Place{}, 1)
	for _, flags := range codings(t) {
		source := cjpeg(t, between(picturetest.Scene(width, height), -100, 400), flags)
		before, after := djpeg(t, source), djpeg(t, trial{}.process(t, source, step).file)
		for i := range width * height {
			if !image.Pt(i%width, i/width).In(image.Rect(mcus, 0, 2*mcus, mcus)) && !bytes.Equal(before[3*i:][:3], after[3*i:][:3]) {
				t.Fatalf("%s: pixel %d,%d changed", flags, i%width, i/width)
			}
		}
		if centre := after[3*(30*width+120):][:3]; picturetest.PSNR(centre, []byte{200, 30, 30}) < 22 {
			t.Errorf("%s: the layer is %v", flags, centre)
		}
	}
}
