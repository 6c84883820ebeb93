package formats

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

// Each line is a file's name, ImageMagick's flags, and after a bar tiffcp's.
const variants = `a.tif -depth 12
a.tif -depth 16 -define tiff:endian=msb -compress lzw
a.tif -colorspace gray -depth 4
a.tif -colors 16 -type palette -compress rle
a.tif -colorspace cmyk
a.tif -alpha set -channel A -evaluate set 80% +channel -define tiff:alpha=associated
a.tif -compress jpeg
a.tif | -c jpeg -r 16
a.tif | -t -w 32 -l 16 -c zip:2 -8
a.tif | -p separate -r 7 -c zstd
a.tif | -p separate -t -w 16 -l 16 -c lzw:2 -B
a.tif -monochrome -depth 1 | -c g3
a.tif -monochrome -depth 1 | -c g3:2d:fill -f lsb2msb
a.tif -monochrome -depth 1 | -c g3:1d:fill -r 9
a.tif -monochrome -depth 1 | -c g4
a.tif -threshold 45% -type bilevel -resize 4000% -crop 2760x60+0+1100 +repage -monochrome -depth 1 -define quantum:polarity=min-is-white | -c g4`

func TestTIFFAgreesWithImageMagick(t *testing.T) {
	source := picturetest.Encode(t, Find("ppm"), picture.Info{}, lossless, picturetest.Scene(69, 53))
	for line := range strings.SplitSeq(variants, "\n") {
		made, copied, viaTiffcp := strings.Cut(line, "|")
		args := strings.Fields(made)
		path := filepath.Join(t.TempDir(), args[0])
		oracle.Run(t, source, "convert", append(append([]string{"-"}, args[1:]...), path)...)
		if viaTiffcp {
			oracle.Run(t, nil, "tiffcp", append(strings.Fields(copied), path, path+"f")...)
			path += "f"
		}
		file, _ := os.ReadFile(path)
		format, err := Sniff(media.FromBytes(file))
		if err != nil {
			t.Fatal(line, err)
		}
		_, got := picturetest.Decode(t, format, file)
		want := oracle.Run(t, nil, "convert", path, "-colorspace", "sRGB", "-depth", "8", "rgb:-")
		if quality := picturetest.PSNR(picturetest.RGB8(got[0]), want); quality < 45 {
			t.Errorf("%s: %.1f dB", line, quality)
		}
	}
}

func TestImageMagickReadsOurs(t *testing.T) {
	for _, format := range All {
		for _, img := range exactImages(format) {
			path := filepath.Join(t.TempDir(), "a."+format.Extensions[0])
			if err := os.WriteFile(path, picturetest.Encode(t, format, picture.Info{}, lossless, img), 0o666); err != nil {
				t.Fatal(err)
			}
			deep := oracle.Run(t, nil, "convert", "-regard-warnings", path, "-depth", "16", "-endian", "LSB", "rgb:-")
			if got := picturetest.RGB8(picturetest.Image{Frame: picture.Frame{Layout: picture.Layout{Model: picture.RGB, Depth: 16}}, Pixels: deep}); !bytes.Equal(got, picturetest.RGB8(img)) {
				t.Errorf("%s, %+v", format.Name, img.Layout)
			}
		}
	}
}
