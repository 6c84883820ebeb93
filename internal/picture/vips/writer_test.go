package vips

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

var (
	good     = picture.WriteOptions{Quality: 95, Compression: picture.CompressionFast}
	lossless = picture.WriteOptions{Lossless: true, Compression: picture.CompressionFast}
)

func eachFormat(t *testing.T, check func(*testing.T, *picture.Format)) {
	t.Helper()
	parallel(t)
	for _, format := range Formats {
		t.Run(format.Name, func(t *testing.T) {
			t.Parallel()
			check(t, format)
		})
	}
}

func TestEachDecoderReadsOurs(t *testing.T) {
	eachFormat(t, func(t *testing.T, format *picture.Format) {
		for _, source := range some([]picturetest.Image{waves(71, 45, rgba8), waves(64, 64, rgb16), waves(1, 1, rgb8), waves(33, 70, rgba16)}) {
			file, _ := write(t, format, good, source)
			if theirs, ours := distance(reference(t, format, file), source), distance(read(t, format, file), source); max(theirs, ours) > 3 {
				t.Errorf("%+v is %.2f levels off, and for us %.2f", source.Layout, theirs, ours)
			}
		}
	})
}

func TestLosslessIsExactOrSaysSo(t *testing.T) {
	eachFormat(t, func(t *testing.T, format *picture.Format) {
		for _, bits := range some([]int{8, 10, 12, 16}) {
			source := picturetest.Noise(65, 40, picture.Layout{Model: picture.RGBA, Depth: depthFor(bits)})
			source.Meta.Native = still.Coding{Bits: bits}
			for i := 0; bits > 8 && i < len(source.Pixels)/2; i++ {
				samples := media.View[uint16](source.Pixels)
				samples[i] = uint16(rescale(uint32(samples[i])>>(16-bits), bits, 16))
			}
			file, losses := write(t, format, lossless, source)
			got := read(t, format, file)
			isExact, mustBe := bytes.Equal(got.Pixels, source.Pixels), format == JXL || bits <= 10
			if isExact == slices.Contains(losses, media.LostDepth) || mustBe && !isExact || distance(got, source) > 0.1 {
				t.Errorf("%d bits are %.4f levels off, and lose %v", bits, distance(got, source), losses)
			}
			if again, _ := write(t, format, picture.WriteOptions{Compression: picture.CompressionFast}, got); mustBe && !bytes.Equal(again, file) {
				t.Errorf("%d bits do not stay lossless", bits)
			}
		}
	})
}

func TestMetadataIsWrittenByteForByte(t *testing.T) {
	eachFormat(t, func(t *testing.T, format *picture.Format) {
		source := waves(64, 64, rgb8)
		plain := picturetest.Encode(t, format, picture.Info{}, good, source)
		if got := picturetest.MustRead(t, format, plain); !got.Images[0].Meta.Same(&picture.Metadata{}) || got.Complains() {
			t.Errorf("from nothing comes %+v", got.Images[0].Meta)
		}
		source.Meta = picture.Metadata{
			ICC:  icc.FromColour(icc.AdobeRGB, icc.RGB),
			EXIF: ifd.Block(ifd.Directory{ifd.TagExif: {Inner: ifd.Directory{36867: {Type: ifd.ASCII, Data: []byte("2020:01:02 03:04:05\x00")}}}}),
			XMP: []byte(`<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
				`<rdf:Description rdf:about="" xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Label="mine"/></rdf:RDF></x:xmpmeta>`),
		}
		file, losses := write(t, format, good, source)
		if got := read(t, format, file); !got.Meta.Same(&source.Meta) || losses != nil || distance(got, source) > 3 {
			t.Errorf("got %+v, %.2f levels off, and lost %v", got.Meta, distance(got, source), losses)
		}
		if format != JXL && !bytes.Equal(reference(t, format, file).Meta.ICC, source.Meta.ICC) {
			t.Error("its own decoder finds no profile")
		}
		if found := oracle.Run(t, file, "exiftool", "-s3", "-DateTimeOriginal", "-Label", "-Warning", "-"); strings.Join(strings.Fields(string(found)), " ") != "2020:01:02 03:04:05 mine" {
			t.Errorf("ExifTool finds %q", found)
		}
	})
}

func TestHEIFStatesAColourSpaceInNumbers(t *testing.T) {
	parallel(t)
	source := waves(64, 64, rgb8)
	for _, format := range []*picture.Format{HEIC, AVIF} {
		source.Meta.Colour = picture.Colour{CICP: &picture.CICP{Primaries: 9, Transfer: 16, FullRange: true}}
		file, _ := write(t, format, good, source)
		found := oracle.Run(t, file, "exiftool", "-s3", "-n", "-ColorPrimaries", "-TransferCharacteristics", "-")
		if fmt.Sprint(strings.Fields(string(found))) != "[9 16]" || distance(reference(t, format, file), source) > 3 {
			t.Errorf("%s: ExifTool finds %q", format.Name, found)
		}
		source.Meta.Colour.CICP.FullRange = false
		if _, losses := write(t, format, good, source); !slices.Contains(losses, media.LostColourSpace) {
			t.Errorf("%s: a narrow range loses %v", format.Name, losses)
		}
		source.Meta.Colour = icc.AdobeRGB
		if file, _ = write(t, format, good, source); !bytes.Equal(read(t, format, file).Meta.ICC, icc.FromColour(icc.AdobeRGB, icc.RGB)) {
			t.Errorf("%s: a gamma does not become a profile", format.Name)
		}
	}
}

func TestJXLLosesOnlyAProfileThatItsEncoderDrops(t *testing.T) {
	parallel(t)
	source := waves(16, 16, rgb8)
	srgb, adobe := icc.FromColour(picture.Colour{}, icc.RGB), icc.FromColour(icc.AdobeRGB, icc.RGB)
	for i, c := range []struct {
		profile []byte
		losses  int
	}{{srgb, 0}, {adobe[:300], 1}} {
		source.Meta.ICC = c.profile
		if _, losses := write(t, JXL, good, source); len(losses) != c.losses {
			t.Errorf("profile %d loses %v", i, losses)
		}
	}
}
