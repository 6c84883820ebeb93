package png

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"image/color"
	stdpng "image/png"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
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

func TestChunksFollowTheSafeToCopyBit(t *testing.T) {
	plain := encode(t, picturetest.Scene(5, 5))
	const afterHeader = len(signature) + 25
	chunks := func(names string) (file []byte) {
		for name := range strings.FieldsSeq(names) {
			file = appendChunk(file, name, []byte("k\x00va"))
		}
		return file
	}
	file := slices.Concat(plain[:afterHeader], chunks("gAMA prVt prVT"), plain[afterHeader:len(plain)-12], chunks("tEXt laTe laTE"), plain[len(plain)-12:])
	for _, src := range []*media.Source{media.FromBytes(file), media.FromPipe(bytes.NewReader(file))} {
		_, images, err := picturetest.Read(new(media.Env), Format, src, picture.ReadOptions{SameFormat: true}, 1)
		if err != nil {
			t.Fatal(err)
		}
		out := encode(t, images[0])
		if pixels := bytes.Index(out, []byte("IDAT")); bytes.Index(out, []byte("prVt")) > pixels || bytes.Index(out, []byte("laTe")) < pixels {
			t.Error("a chunk crossed the pixels")
		}
		for name, want := range map[string]int{"gAMA": 1, "prVt": 1, "prVT": 0, "tEXt": 1, "laTe": 1, "laTE": 0} {
			if got := bytes.Count(out, []byte(name)); got != want {
				t.Errorf("%s is there %d times", name, got)
			}
		}
	}
}

func TestEveryChangedByteIsNoticed(t *testing.T) {
	file := encode(t, picturetest.Scene(6, 4))
	for i := range file {
		changed := slices.Clone(file)
		changed[i] ^= 0x10
		if _, _, err := picturetest.Read(new(media.Env), Format, media.FromBytes(changed), picture.ReadOptions{}, 1); err == nil || errors.Is(err, io.EOF) {
			t.Errorf("byte %d: %v", i, err)
		}
	}
}

func patches(tb testing.TB) []byte {
	whole := picturetest.Noise(8, 8, picture.Layout{Model: picture.RGBA, Depth: 8})
	patch := picturetest.Noise(3, 2, picture.Layout{Model: picture.RGBA, Depth: 8})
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
	f.Fuzz(func(t *testing.T, file []byte) {
		file = slices.Clone(file)
		for rest := file[min(len(signature), len(file)):]; len(rest) >= 12 && word(rest) <= len(rest)-12; rest = rest[12+word(rest):] {
			copy(rest[8+word(rest):], words(int(crc32.ChecksumIEEE(rest[4:8+word(rest)]))))
		}
		picturetest.Fuzz(t, Format, file)
	})
}

func TestOlderEXIFInText(t *testing.T) {
	plain := encode(t, picturetest.Scene(2, 2))
	text := fmt.Appendf(nil, "Raw profile type APP1\x00\ngeneric profile\n      32\n457869660000\n%x\n", exif.WithOrientation(nil, 8))
	if _, got := picturetest.Decode(t, Format, slices.Concat(plain[:33], appendChunk(nil, "tEXt", text), plain[33:])); got[0].Meta.Orientation != 8 || got[0].Meta.Text != nil {
		t.Errorf("got %+v", got[0].Meta)
	}
}
