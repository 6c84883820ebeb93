package picturetest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
)

// RGB8 is the pixels as 8-bit RGB, without alpha.
func RGB8(img Image) (pixels []byte) {
	for at := 0; at < len(img.Pixels); at += img.PixelBytes() {
		for c := range 3 {
			switch {
			case img.Model == picture.Indexed:
				entry := img.Palette[img.Pixels[at]]
				pixels = append(pixels, [3]byte{entry.R, entry.G, entry.B}[c])
			case img.Model.IsGray():
				pixels = append(pixels, img.Pixels[at+img.Depth/8-1])
			default:
				pixels = append(pixels, img.Pixels[at+(c+1)*img.Depth/8-1])
			}
		}
	}
	return pixels
}

// PPM is the picture as a file that every other program reads.
func PPM(img Image) []byte {
	return append(fmt.Appendf(nil, "P6\n%d %d\n255\n", img.Width, img.Height), RGB8(img)...)
}

// AgreesWithMagick has ImageMagick write a picture with these flags, as the kind of file
// that it calls coder, and checks that the format reads what ImageMagick does.
func AgreesWithMagick(t *testing.T, format *picture.Format, img Image, coder, flags string) {
	t.Helper()
	file := oracle.Run(t, PPM(img), "convert", strings.Fields("-limit thread 1 ppm:- "+flags+" "+coder+":-")...)
	_, got := Decode(t, format, file)
	want := oracle.Run(t, file, "convert", "-limit", "thread", "1", "-", "-colorspace", "sRGB", "-depth", "8", "rgb:-")
	if quality := PSNR(RGB8(got[0]), want); quality < 45 { // a level's difference in rounding gives 48
		t.Errorf("%dx%d %s %s: %.1f dB", img.Width, img.Height, coder, flags, quality)
	}
}
