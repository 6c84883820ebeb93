package vips

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

var encoders = map[*picture.Format]string{
	HEIC: "heif-enc in.png -o out.heic -q 90 -p preset=ultrafast ",
	AVIF: "avifenc in.png out.avif -s 10 --min 0 --max 4 ",
	JXL:  "cjxl in.png out.jxl -e 3 -d 0.3 ",
}

func TestWhatEachEncoderWritesIsRead(t *testing.T) {
	parallel(t)
	type variant struct {
		source picture.Layout
		flags  string
		want   picture.Layout // if it is not the source's
	}
	for format, variants := range map[*picture.Format][]variant{
		HEIC: {
			{source: rgb8}, {source: rgba16, flags: "-b 10"}, {source: rgb16, flags: "-b 12 -p chroma=444"}, {source: gray8}, {source: rgba8},
			{source: rgb8, flags: "-p chroma=422 --matrix_coefficients 1"}, {source: rgb8, flags: "--matrix_coefficients 9 --full_range_flag 0"},
			{source: rgb8, flags: "-L -p chroma=444 --matrix_coefficients 0"}, {source: rgb8, flags: "-t 32 -p x265:scaling-list=default -p x265:temporal-layers=1"},
		},
		AVIF: {
			{source: rgb8, flags: "-y 420"}, {source: rgba16, flags: "-d 10"}, {source: rgb16, flags: "-d 12 -y 422"},
			{source: gray8, flags: "-y 400"}, {source: grayAlpha8, flags: "-y 400"}, {source: gray16, flags: "-y 400 -d 10"}, {source: gray8, flags: "-y 400 -r limited"},
			{source: rgb8, flags: "-r limited --cicp 1/13/1"}, {source: rgb16, flags: "-d 10 -y 420 -r limited --cicp 1/13/9"}, {source: rgb8, flags: "--cicp 1/13/0"},
			{source: rgb16, flags: "--cicp 1/13/0 -r limited -d 10"}, {source: rgba8, flags: "-p"}, {source: rgba16, flags: "-p -d 12"}, {source: rgb8, flags: "-d 10", want: rgb16}, {source: rgb8, flags: "--cicp 1/13/8"},
			{source: rgba8, flags: "-g 2x2 -y 420"}, {source: rgb16, flags: "-g 2x1 -d 10 -r limited --cicp 1/13/1"},
		},
		JXL: {
			{source: rgb8}, {source: rgba16, flags: "-d 0"}, {source: gray8}, {source: grayAlpha8, flags: "-d 0"}, {source: gray16}, {source: rgb16}, {source: rgba8},
			{source: rgb8, flags: "-m 1"}, {source: rgb8, flags: "-p --progressive_dc=1"}, {source: rgb8, flags: "--group_order=1 --progressive_ac --container=1"},
			{source: rgb8, flags: "--epf=3 --photon_noise=ISO100"}, {source: rgb8, flags: "-d 0 -g 0 --group_order=1"},
			{source: rgb16, flags: "--override_bitdepth=10 -d 0"}, {source: rgb16, flags: "--override_bitdepth=24"},
		},
	} {
		for _, v := range some(variants) {
			t.Run(fmt.Sprint(format.Name, v.source, v.flags), func(t *testing.T) {
				t.Parallel()
				source := waves(300, 128, v.source)
				got := read(t, format, through(t, asPNG(t, source), encoders[format]+v.flags))
				if v.want == (picture.Layout{}) {
					v.want = v.source
				}
				if off := distance(got, source); got.Layout != v.want || off > 2.5 || got.Meta.Colour != (picture.Colour{}) || got.Meta.ICC != nil {
					t.Errorf("%+v is %.2f levels off, in %+v", got.Layout, off, got.Meta.Colour)
				}
			})
		}
	}
}

func TestTenAndTwelveBitsSpanSixteen(t *testing.T) {
	parallel(t)
	for _, bits := range []int{10, 12} {
		source := picturetest.Noise(64, 64, rgba16)
		samples := media.View[uint16](source.Pixels)
		for i := range samples {
			white := 1<<bits - 1
			samples[i] = uint16((i%(white+1)*65535 + white/2) / white)
		}
		got := read(t, AVIF, through(t, asPNG(t, source), fmt.Sprint("avifenc in.png out.avif -s 10 -l -d ", bits)))
		if !bytes.Equal(got.Pixels, source.Pixels) {
			t.Errorf("%d bits are %v levels off", bits, distance(got, source))
		}
	}
}

func TestAColourSpaceInNumbersIsFound(t *testing.T) {
	parallel(t)
	source := asPNG(t, waves(64, 64, rgb8))
	for _, c := range []struct {
		format              *picture.Format
		flags               string
		primaries, transfer uint8
	}{
		{AVIF, "--cicp 12/13/6", 12, 13}, {AVIF, "--cicp 9/16/9 -d 10", 9, 16}, {AVIF, "--cicp 9/2/6", 9, 13},
		{HEIC, "-p x265:colorprim=bt2020 -p x265:transfer=arib-std-b67 -p x265:scaling-list=default", 9, 18}, // which only its stream states
	} {
		file := through(t, source, encoders[c.format]+c.flags)
		for _, file := range [][]byte{file, bytes.Replace(file, []byte("colrnclx"), []byte("freenclx"), 1)} {
			if got := read(t, c.format, file).Meta.Colour.CICP; got == nil || *got != (picture.CICP{Primaries: c.primaries, Transfer: c.transfer, FullRange: true}) {
				t.Errorf("%s gives %+v", c.flags, got)
			}
		}
	}
	ppm := append([]byte("P6 64 64 255\n"), waves(64, 64, rgb8).Pixels...)
	for space, want := range map[string]string{
		"RGB_D65_DCI_Rel_SRG": "&{12 13 0 true} 0.000 <nil>", "RGB_D65_202_Rel_PeQ": "&{9 16 0 true} 0.000 <nil>",
		"RGB_D65_202_Rel_g0.4547": "<nil> 0.455 &[[0.3127 0.329] [0.708 0.292] [0.17 0.797] [0.131 0.046]]",
	} {
		got := read(t, JXL, through(t, ppm, "cjxl in.ppm out.jxl -d 0.3 -x color_space="+space))
		if c := got.Meta.Colour; fmt.Sprintf("%v %.3f %v", c.CICP, c.Gamma, c.Chromaticities) != want || distance(got, waves(64, 64, rgb8)) > 5 {
			t.Errorf("%s gives %+v, %.2f levels off", space, c, distance(got, waves(64, 64, rgb8)))
		}
	}
}

func TestACamerasSlipsInItsColourBoxAreMended(t *testing.T) {
	parallel(t)
	source := waves(64, 64, rgb8)
	source.Meta.ICC = icc.FromColour(icc.AdobeRGB, icc.RGB) // whose box is written over
	for _, c := range []struct{ slip, flags, points string }{
		{"a narrow range", "", "\x00\x01\x00\x0D\x00\x06\x00"},
		{"no matrix", "-p x265:colormatrix=bt709", "\x00\x01\x00\x0D\x00\x02\x80"},
		{"only zeros", "", "\x00\x00\x00\x00\x00\x00\x80"},
	} {
		file := through(t, asPNG(t, source), encoders[HEIC]+c.flags)
		want := read(t, HEIC, file)
		_, box, _ := bytes.Cut(file, []byte("colr"))
		copy(box, "nclx"+c.points)
		if off := distance(read(t, HEIC, file), want); box == nil || off > 0.2 {
			t.Errorf("with %s it is %.2f levels off", c.slip, off)
		}
	}
}

// Left to itself, vips gives lossy JPEG XL that has a profile as linear sRGB.
func TestSamplesAreInTheSpaceOfTheProfile(t *testing.T) {
	parallel(t)
	coded := func(primaries, transfer uint8) picture.Colour {
		return picture.Colour{CICP: &picture.CICP{Primaries: primaries, Transfer: transfer, FullRange: true}}
	}
	for _, profile := range some([][]byte{
		icc.FromColour(coded(12, 13), icc.RGB), icc.FromColour(icc.AdobeRGB, icc.RGB), icc.FromColour(coded(9, 1), icc.RGB), icc.FromColour(picture.Colour{Gamma: 1 / 1.8}, icc.Gray),
	}) {
		source := waves(70, 50, picture.Layout{Model: picture.DirectModel(icc.SpaceOf(profile) == icc.Gray, false), Depth: 8})
		source.Meta.ICC = profile
		for _, flags := range []string{"Q=97,effort=3", "lossless,effort=8"} {
			got := read(t, JXL, oracle.Run(t, asPNG(t, source), "vips", "copy", "stdin", ".jxl["+flags+"]"))
			if got.Meta.ICC == nil { // the encoder has put it in numbers
				got.Meta.ICC = icc.FromColour(got.Meta.Colour, icc.SpaceOf(profile))
			}
			if off := distance(got, source); off > 2.5 || !bytes.Equal(got.Meta.ICC, profile) {
				t.Errorf("%q: %.2f levels off, in %+v", flags, off, got.Meta.Colour)
			}
		}
	}
}

func TestMetadataThatExifToolDeletedIsGone(t *testing.T) {
	parallel(t)
	file := through(t, asPNG(t, waves(64, 64, rgb8)), encoders[HEIC])
	file = through(t, file, "exiftool -Artist=me -XMP:Title=mine -o out.heic in.heic")
	got := picturetest.MustRead(t, HEIC, through(t, file, "exiftool -all= -o out.heic in.heic"))
	if meta := got.Images[0].Meta; got.Complains() || meta.EXIF != nil || meta.XMP != nil || meta.Pieces != nil {
		t.Errorf("%v, with %d bytes of EXIF, %d of XMP, and %v", got, len(meta.EXIF), len(meta.XMP), meta.Pieces)
	}
}

func TestACropIsApplied(t *testing.T) {
	parallel(t)
	source := waves(64, 48, rgb8)
	got := read(t, AVIF, through(t, asPNG(t, source), "avifenc in.png out.avif -s 10 -l --crop 10,4,31,20 --irot 1"))
	var want []byte
	for y := range 20 {
		want = append(want, source.Pixels[(4+y)*source.RowBytes()+10*3:][:31*3]...)
	}
	if got.Width != 31 || got.Meta.Orientation != 8 || !bytes.Equal(got.Pixels, want) {
		t.Errorf("got %dx%d in orientation %d", got.Width, got.Height, got.Meta.Orientation)
	}
}

func TestAnAnimationGivesItsFirstFrameAndSaysSo(t *testing.T) {
	parallel(t)
	first := waves(64, 64, rgb8)
	gif := through(t, asPNG(t, first), "convert -delay 10 in.png ( +clone -negate ) ( +clone -flip ) out.gif")
	video := through(t, gif, "ffmpeg -v error -i in.gif -pix_fmt yuv444p -r 10 out.y4m")
	for format, file := range map[*picture.Format][]byte{JXL: through(t, gif, "cjxl in.gif out.jxl -e 3"), AVIF: through(t, video, "avifenc -s 10 --min 0 --max 4 in.y4m out.avif")} {
		got := picturetest.MustRead(t, format, file)
		if off := distance(got.Images[0], first); off > 10 || len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], "animation") {
			t.Errorf("%s: %.1f levels off, %v", format.Name, off, got)
		}
	}
}

func TestCutsJunkAndLimits(t *testing.T) {
	parallel(t)
	for _, format := range Formats {
		file := through(t, asPNG(t, waves(64, 64, rgba8)), encoders[format])
		for size := 12; size < len(file); size++ {
			if cut := picturetest.Try(format, file[:size]); !errors.Is(cut.Err, media.ErrDamaged) {
				t.Fatalf("%s cut to %d of %d bytes: %v", format.Name, size, len(file), cut)
			}
		}
		if got := picturetest.MustRead(t, format, slices.Concat(file, make([]byte, 99))); got.Complains() || got.Held < 32<<20 {
			t.Errorf("%s with padding: %v, in %d bytes", format.Name, got, got.Held)
		}
		if got := picturetest.MustRead(t, format, slices.Concat(file, []byte("a secret"))); !got.Has(picture.Unexplained) {
			t.Errorf("%s with junk: %v", format.Name, got)
		}
		if _, err := format.Open(new(media.Env), media.FromBytes(file), picture.ReadOptions{MaxPixels: 64*64 - 1}); !errors.Is(err, media.ErrLimit) {
			t.Errorf("%s over the limit: %v", format.Name, err)
		}
		if _, _, err := picturetest.Read(&media.Env{HoldLimit: 1 << 20}, format, media.FromBytes(file), picture.ReadOptions{}, 1); !errors.Is(err, media.ErrLimit) {
			t.Errorf("%s with no memory: %v", format.Name, err)
		}
	}
}
