package jpeg

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	stdjpeg "image/jpeg"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

var scene = picturetest.Scene(149, 83)

func encode(tb testing.TB, img picturetest.Image, quality, subsampling int) []byte {
	return picturetest.Encode(tb, Format, picture.Info{}, picture.WriteOptions{Quality: quality, Subsampling: subsampling}, img)
}

func read(file []byte, options picture.ReadOptions) (picturetest.Image, []string, error) {
	env := new(media.Env)
	_, images, err := picturetest.Read(env, Format, media.FromBytes(file), options, 5)
	if err != nil {
		return picturetest.Image{}, nil, err
	}
	return images[0], env.Warnings(), nil
}

func TestStandardDecoderReadsOurs(t *testing.T) {
	for _, subsampling := range []int{444, 422, 420} {
		decoded, err := stdjpeg.Decode(bytes.NewReader(encode(t, scene, 95, subsampling)))
		if err != nil {
			t.Fatal(err)
		}
		var pixels []byte
		for i := range scene.Width * scene.Height {
			r, g, b, _ := decoded.At(i%scene.Width, i/scene.Width).RGBA()
			pixels = append(pixels, byte(r>>8), byte(g>>8), byte(b>>8))
		}
		if quality := picturetest.PSNR(pixels, scene.Pixels); quality < 37 || !strings.HasSuffix(fmt.Sprint(decoded.(*image.YCbCr).SubsampleRatio), fmt.Sprint(subsampling)) {
			t.Errorf("%d: %.1f dB", subsampling, quality)
		}
	}
}

func fromCJPEG(tb testing.TB, img picturetest.Image, flags string) []byte {
	return oracle.Run(tb, append(fmt.Appendf(nil, "P6 %d %d 255\n", img.Width, img.Height), img.Pixels...), "cjpeg", strings.Fields(flags)...)
}

var layouts = []string{
	"-sample 1x1", "-sample 2x1", "-sample 1x2", "-sample 2x2", "-sample 4x1", "-sample 3x2", "-sample 2x2,2x1,1x2", "-grayscale", "-rgb",
	"-progressive", "-progressive -restart 3B", "-restart 1", "-optimize -quality 100", "-quality 3",
}

func TestAgreesWithLibjpegTurbo(t *testing.T) {
	for _, flags := range layouts {
		file := fromCJPEG(t, scene, flags)
		_, got := picturetest.Decode(t, Format, file)
		want := oracle.Run(t, file, "djpeg")
		if quality := picturetest.PSNR(got[0].Pixels, want[len(want)-len(got[0].Pixels):]); quality < 45 {
			t.Errorf("%s: %.1f dB", flags, quality)
		}
		// Saving it again keeps its tables, even those of 16 bits.
		again, _, err := read(encode(t, got[0], 0, 0), picture.ReadOptions{})
		if before, after := got[0].Meta.Native.(*native), again.Meta.Native.(*native); err != nil || before.quant != after.quant || before.subsampling != after.subsampling {
			t.Errorf("%s: the coding changed, %v", flags, err)
		}
	}
}

func TestQualityIsLibjpegs(t *testing.T) {
	for _, quality := range []int{1, 30, 75, 100} {
		ours, _, _ := read(encode(t, scene, quality, 0), picture.ReadOptions{})
		theirs, _, _ := read(fromCJPEG(t, scene, fmt.Sprint("-baseline -quality ", quality)), picture.ReadOptions{})
		if ours.Meta.Native.(*native).quant != theirs.Meta.Native.(*native).quant {
			t.Errorf("the tables differ at %d", quality)
		}
	}
}

func TestSavingAgainDoesNotBlur(t *testing.T) {
	file := encode(t, scene, 90, 420)
	first, _, _ := read(file, picture.ReadOptions{})
	for range 10 {
		img, _, _ := read(file, picture.ReadOptions{SameFormat: true})
		file = encode(t, img, 0, 0)
	}
	if last, _, _ := read(file, picture.ReadOptions{}); picturetest.PSNR(first.Pixels, last.Pixels) < 50 {
		t.Errorf("%.1f dB", picturetest.PSNR(first.Pixels, last.Pixels))
	}
}

func TestOddButReadableFiles(t *testing.T) {
	file := fromCJPEG(t, scene, "") // with the typical Huffman tables
	want, _, _ := read(file, picture.ReadOptions{})
	tables := bytes.Index(file, []byte{0xFF, markerDHT})
	scan := bytes.Index(file, []byte{0xFF, markerSOS})
	for name, odd := range map[string][]byte{
		"Motion-JPEG":    slices.Concat(file[:tables], file[scan:]),
		"stray bytes":    slices.Concat(file[:tables], []byte("junk\xFF\x00\xFF"), file[tables:]),
		"a trailer":      slices.Concat(file, []byte("ftypmp42")),
		"an empty index": slices.Concat(file[:2], appendSegment(nil, markerAPP2, []byte(indexPrefix)), file[2:], file),
	} {
		if got, warnings, err := read(odd, picture.ReadOptions{}); err != nil || !bytes.Equal(got.Pixels, want.Pixels) || warnings != nil {
			t.Errorf("%s: %v, %q", name, err, warnings)
		}
	}
}

func TestOtherSegmentsPassThrough(t *testing.T) {
	img := scene
	img.Meta.IPTC = []byte("\x1c\x02\x05\x00\x02hi")
	file := encode(t, img, 0, 0)
	private := appendSegment(nil, markerAPP0+5, []byte("private"))
	got, _, _ := read(slices.Concat(file[:2], private, file[2:]), picture.ReadOptions{})
	if again := encode(t, got, 0, 0); !bytes.Equal(got.Meta.IPTC, img.Meta.IPTC) || !bytes.Contains(again, private) || bytes.Count(again, img.Meta.IPTC) != 1 {
		t.Error("a segment was lost or doubled")
	}
}

func TestRefusalsNameTheCoding(t *testing.T) {
	file := encode(t, scene, 0, 0)
	at := bytes.Index(file, []byte{0xFF, markerSOF0})
	for want, change := range map[string][2]int{"arithmetic": {1, 0xC9}, "lossless": {1, 0xC3}, "12-bit": {4, 12}} {
		changed := slices.Clone(file)
		changed[at+change[0]] = byte(change[1])
		if _, _, err := read(changed, picture.ReadOptions{}); !errors.Is(err, media.ErrUnsupported) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestScanLimit(t *testing.T) {
	file := fromCJPEG(t, picturetest.Scene(8, 8), "-progressive")
	last := file[bytes.LastIndex(file, []byte{0xFF, markerSOS}) : len(file)-2]
	first := file[bytes.Index(file, []byte{0xFF, markerSOS}):]
	first = first[:2+bytes.Index(first[2:], []byte{0xFF, markerDHT})]
	if _, _, err := read(slices.Concat(file[:len(file)-2-len(last)], bytes.Repeat(first, maxScans)), picture.ReadOptions{}); !errors.Is(err, media.ErrLimit) {
		t.Error(err)
	}
}

func FuzzJPEG(f *testing.F) {
	small := picturetest.Scene(19, 17)
	f.Add(encode(f, small, 0, 0))
	several, _ := withPictures(f, encode(f, small, 0, 0), largePreview, gainMap)
	f.Add(append(several, video...))
	if _, err := exec.LookPath("cjpeg"); err == nil {
		for _, flags := range layouts {
			f.Add(fromCJPEG(f, small, flags))
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) { picturetest.Fuzz(t, Format, file) })
}
