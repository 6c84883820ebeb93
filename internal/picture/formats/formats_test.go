package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

var lossless = picture.WriteOptions{Lossless: true}

// exactImages is a picture of each kind that a format gives back unchanged.
func exactImages(format *picture.Format) (images []picturetest.Image) {
	needs := map[picture.Model]picture.Feature{
		picture.Gray: picture.HoldsGray, picture.GrayAlpha: picture.HoldsGrayAlpha, picture.RGBA: picture.HoldsAlpha, picture.Indexed: picture.HoldsPalette,
	}
	for model := picture.Gray; model <= picture.Indexed; model++ {
		if !format.Holds.Has(needs[model]) || format.Name == "jpeg" || format.Name == "gif" && model != picture.Indexed {
			continue
		}
		images = append(images, picturetest.Noise(13, 9, picture.Layout{Model: model, Depth: 8}))
		if format.Holds.Has(picture.HoldsDeep) && model != picture.Indexed {
			images = append(images, picturetest.Noise(13, 9, picture.Layout{Model: model, Depth: 16}))
		}
	}
	if format.Holds.Has(picture.HoldsPalette) {
		small := picturetest.Noise(13, 9, picture.Layout{Model: picture.Indexed, Depth: 8})
		small.Palette, small.Bits = small.Palette[:16], 4
		for i := range small.Pixels {
			small.Pixels[i] %= 16
		}
		images = append(images, small)
	}
	return images
}

func TestRoundTrips(t *testing.T) {
	for _, format := range All {
		for _, img := range exactImages(format) {
			file := picturetest.Encode(t, format, picture.Info{}, lossless, img)
			if sniffed, err := Sniff(media.FromBytes(file)); sniffed != format {
				t.Errorf("%s is taken for %v, %v", format.Name, sniffed, err)
			}
			_, got := picturetest.Decode(t, format, file)
			if got[0].Layout != img.Layout || !bytes.Equal(got[0].Pixels, img.Pixels) || !slices.Equal(got[0].Palette, img.Palette) {
				t.Errorf("%s changes %+v with %d colours", format.Name, img.Layout, len(img.Palette))
			}
		}
	}
}

// Several bands, strips and calls meet only in a larger picture.
func TestLargePictures(t *testing.T) {
	img := picturetest.Scene(701, 900)
	for _, name := range []string{"png", "tiff", "bmp", "pnm"} {
		for _, effort := range []picture.Compression{picture.CompressionFast, picture.CompressionDefault} {
			_, got := picturetest.Decode(t, Find(name), picturetest.Encode(t, Find(name), picture.Info{}, picture.WriteOptions{Compression: effort}, img))
			if !bytes.Equal(got[0].Pixels, img.Pixels) {
				t.Errorf("%s changes the pixels", name)
			}
		}
	}
}

func withMetadata() picturetest.Image {
	img := picturetest.Scene(17, 11)
	img.Meta = picture.Metadata{
		ICC: bytes.Repeat([]byte("profile "), 9), XMP: []byte("<x:xmpmeta>é</x:xmpmeta>"), Orientation: 6, EXIF: exif.WithOrientation(nil, 6),
		Resolution: picture.Resolution{X: 300, Y: 150, Unit: picture.Inch}, Text: []picture.Text{{Key: picture.CommentKey, Value: "naïve"}},
	}
	return img
}

func TestMetadataIsKeptWhereItCanBe(t *testing.T) {
	img := withMetadata()
	img.Meta.ICC = bytes.Repeat([]byte("profile "), 20000) // several JPEG segments
	for _, format := range All {
		_, got := picturetest.Decode(t, format, picturetest.Encode(t, format, picture.Info{}, picture.WriteOptions{}, img))
		meta := got[0].Meta
		x, y := meta.Resolution.PerInch()
		for what, c := range map[string][2]bool{
			"profile":     {format.Holds.Has(picture.HoldsICC), bytes.Equal(meta.ICC, img.Meta.ICC)},
			"XMP":         {format.Holds.Has(picture.HoldsXMP), bytes.Equal(meta.XMP, img.Meta.XMP)},
			"orientation": {format.Holds.Has(picture.HoldsEXIF), meta.Orientation == 6},
			"resolution":  {slices.Contains([]string{"jpeg", "png", "tiff", "bmp"}, format.Name), math.Round(x) == 300 && math.Round(y) == 150},
			"comment":     {slices.Contains([]string{"jpeg", "png", "gif"}, format.Name), slices.Equal(meta.Text, img.Meta.Text)},
		} {
			if c[0] != c[1] {
				t.Errorf("%s: keeps its %s: %v", format.Name, what, c[1])
			}
		}
	}
}

func animation(tb testing.TB, format *picture.Format) []byte {
	var frames []picturetest.Image
	for i := range 3 {
		frame := picturetest.Scene(9, 7)
		frame.Delay = time.Duration(i+1) * 70 * time.Millisecond
		frame.Pixels[0] = byte(i)
		frames = append(frames, frame)
	}
	return picturetest.Encode(tb, format, picture.Info{Animated: format.Holds.Has(picture.HoldsAnimation), Width: 9, Height: 7, Plays: 4}, lossless, frames...)
}

func TestFramesDelaysAndLoops(t *testing.T) {
	for _, format := range All {
		if format.Holds&(picture.HoldsAnimation|picture.HoldsPages) == 0 {
			continue
		}
		info, got := picturetest.Decode(t, format, animation(t, format))
		if len(got) != 3 || format.Holds.Has(picture.HoldsAnimation) && (info.Plays != 4 || got[2].Delay != 210*time.Millisecond) {
			t.Errorf("%s: %d frames, %+v", format.Name, len(got), info)
		}
	}
}

func seeds(tb testing.TB, format *picture.Format) [][]byte {
	files := [][]byte{picturetest.Encode(tb, format, picture.Info{}, picture.WriteOptions{}, withMetadata())}
	for _, img := range exactImages(format) {
		files = append(files, picturetest.Encode(tb, format, picture.Info{}, lossless, img))
	}
	if format.Holds&(picture.HoldsAnimation|picture.HoldsPages) != 0 {
		files = append(files, animation(tb, format))
	}
	return files
}

func TestEveryCutFailsOrKeepsEveryPixelAndSaysSo(t *testing.T) {
	for _, format := range All {
		files := seeds(t, format)
		for _, file := range files[:min(2, len(files))] {
			whole := picturetest.Try(format, file)
			for size := 12; size < len(file); size++ {
				cut := picturetest.Try(format, file[:size])
				isPadding := !slices.ContainsFunc(file[size:], func(b byte) bool { return b != 0 })
				if !errors.Is(cut.Err, media.ErrDamaged) && (!cut.HasPixelsOf(whole) || !cut.Complains() && !isPadding) {
					t.Fatalf("%s cut to %d of %d bytes: %v", format.Name, size, len(file), cut)
				}
			}
		}
	}
}

func TestBytesAfterTheEndAreInTheAccount(t *testing.T) {
	const trailing = "a secret"
	for _, format := range All {
		if format.Name == "tiff" { // which has no end
			continue
		}
		file := seeds(t, format)[0]
		if padded := picturetest.Try(format, slices.Concat(file, make([]byte, 700))); padded.Complains() {
			t.Errorf("%s with padding: %v", format.Name, padded)
		}
		if got := picturetest.Try(format, slices.Concat(file, []byte(trailing))); got.Err != nil || !got.Complains() {
			t.Errorf("%s: %v", format.Name, got)
		}
	}
}

func TestWritersCountWideRows(t *testing.T) {
	img := picturetest.Noise(3<<20, 1, picture.Layout{Model: picture.Gray, Depth: 8})
	img.Bits = 1
	for _, name := range []string{"png", "pnm"} {
		err := picturetest.Write(&media.Env{HoldLimit: 1 << 20}, Find(name), io.Discard, picture.Info{}, lossless, 1, img)
		if !errors.Is(err, media.ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestWritersHeedTheFlagsThatHaveAnEffect(t *testing.T) {
	for name, want := range map[string]string{"png": "[compression]", "webp": "[compression lossless quality]", "gif": "[]", "bmp": "[]", "pnm": "[]"} {
		env := new(media.Env)
		err := picturetest.Write(env, Find(name), io.Discard, picture.Info{}, picture.WriteOptions{}, 1, picturetest.Scene(3, 3))
		if got := fmt.Sprint(env.Notes().Heeded); err != nil || got != want {
			t.Errorf("%s heeds %s; error %v", name, got, err)
		}
	}
}

func TestPixelLimit(t *testing.T) {
	for _, format := range All {
		_, _, err := picturetest.Read(new(media.Env), format, media.FromBytes(seeds(t, format)[0]), picture.ReadOptions{MaxPixels: 17*11 - 1}, 4)
		if !errors.Is(err, media.ErrLimit) {
			t.Errorf("%s: %v", format.Name, err)
		}
	}
}

// Each reader has a target of its own. This one crosses their seeds, through Sniff.
func FuzzAnyFormat(f *testing.F) {
	for _, format := range All {
		for _, file := range seeds(f, format) {
			f.Add(file)
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if format, err := Sniff(media.FromBytes(file)); err == nil {
			picturetest.Fuzz(t, format, file)
		}
	})
}
