package png

import (
	"bytes"
	"errors"
	"hash/crc32"
	"image/color"
	stdpng "image/png"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func encode(tb testing.TB, img picturetest.Image) []byte {
	return picturetest.Encode(tb, Format, picture.Info{}, picture.WriteOptions{}, img)
}

func TestOthersReadOurs(t *testing.T) {
	img := picturetest.Scene(700, 800)
	for _, effort := range []picture.Compression{picture.CompressionFast, picture.CompressionDefault, picture.CompressionBest} {
		file := picturetest.Encode(t, Format, picture.Info{}, picture.WriteOptions{Compression: effort}, img)
		decoded, err := stdpng.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		for i := 0; i < img.Width*img.Height; i += 7 {
			if decoded.At(i%img.Width, i/img.Width) != (color.RGBA{R: img.Pixels[3*i], G: img.Pixels[3*i+1], B: img.Pixels[3*i+2], A: 255}) {
				t.Fatalf("pixel %d differs", i)
			}
		}
		t.Run("pngcheck", func(t *testing.T) { oracle.Run(t, file, "pngcheck", "-q") })
	}
}

func TestRepeatsAreFoundInNoise(t *testing.T) {
	img := picturetest.Noise(1000, 600, picture.Layout{Model: picture.Gray, Depth: 8})
	for i := 8000; i < len(img.Pixels); i++ {
		img.Pixels[i] = img.Pixels[i-8000]
	}
	if size := len(encode(t, img)); size > len(img.Pixels)/20 {
		t.Errorf("%d bytes", size)
	}
}

func keyed() picturetest.Image {
	return picturetest.Image{
		Frame:  picture.Frame{Width: 3, Height: 1, Layout: picture.Layout{Model: picture.GrayAlpha, Depth: 8}, Bits: 2, Key: &[3]uint16{1}},
		Pixels: []byte{0, 255, 85, 0, 255, 255},
	}
}

func TestColourKeyStaysAKey(t *testing.T) {
	file := encode(t, keyed())
	if _, got := picturetest.Decode(t, Format, file); !bytes.Equal(got[0].Pixels, keyed().Pixels) || !bytes.Contains(file, []byte("tRNS")) || file[24] != 2 {
		t.Errorf("got %v", got[0].Pixels)
	}
}

func TestEveryChangedByteIsNoticed(t *testing.T) {
	img := picturetest.Scene(6, 4)
	img.Meta.Text = []picture.Text{{Key: "Title", Value: "dusk"}}
	file := encode(t, img)
	whole := picturetest.Try(Format, file)
	for i := range file {
		changed := slices.Clone(file)
		changed[i] ^= 0x10
		if got := picturetest.Try(Format, changed); got.Err == nil && (!got.HasPixelsOf(whole) || !got.Complains()) || errors.Is(got.Err, io.EOF) {
			t.Errorf("byte %d: %v", i, got)
		}
	}
}

func patches(tb testing.TB) []byte {
	whole := picturetest.Noise(8, 8, picture.Layout{Model: picture.RGBA, Depth: 8})
	patch := picturetest.Noise(3, 2, picture.Layout{Model: picture.RGBA, Depth: 8})
	whole.Patch, patch.Patch = true, true
	patch.X = 4
	patch.Y = 5
	patch.Blend = true
	patch.Dispose = picture.DisposePrevious
	patch.Delay = time.Second / 30
	return picturetest.Encode(tb, Format, picture.Info{Animated: true, Width: 8, Height: 8}, picture.WriteOptions{}, whole, patch)
}

func TestAnimationKeepsItsPatches(t *testing.T) {
	_, got := picturetest.Decode(t, Format, patches(t))
	if p := got[1]; p.X != 4 || p.Y != 5 || !p.Blend || p.Dispose != picture.DisposePrevious || p.Delay != time.Second/30 {
		t.Errorf("got %+v", p.Frame)
	}
}

// The CRCs are mended, or nearly every change would stop at one.
func FuzzPNG(f *testing.F) {
	for model := picture.Gray; model <= picture.Indexed; model++ {
		file := encode(f, picturetest.Noise(4, 3, picture.Layout{Model: model, Depth: 8}))
		f.Add(file)
		f.Add(slices.Concat(file[:28], []byte{1}, file[29:])) // interlaced
	}
	img := keyed()
	img.Meta = picture.Metadata{ICC: []byte("icc"), XMP: []byte("xmp"), Text: []picture.Text{{Key: "a", Value: "b"}}}
	f.Add(encode(f, img))
	f.Add(patches(f))
	f.Add(grey([]chunk{rawProfileChunk("iptc", []byte("8BIM\x04\x04\x00\x00\x00\x00\x00\x02\x1c\x02")), {"cHRM", make([]byte, 32)}}, []chunk{{"eXIf", []byte("MM")}}))
	f.Fuzz(func(t *testing.T, file []byte) {
		file = slices.Clone(file)
		for rest := file[min(len(signature), len(file)):]; len(rest) >= 12 && word(rest) <= len(rest)-12; rest = rest[12+word(rest):] {
			copy(rest[8+word(rest):], words(int(crc32.ChecksumIEEE(rest[4:8+word(rest)]))))
		}
		picturetest.Fuzz(t, Format, file)
	})
}
