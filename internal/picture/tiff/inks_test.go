package tiff

import (
	"bytes"
	"testing"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func TestInksWithoutAUsableProfile(t *testing.T) {
	for name, profile := range map[string][]byte{"none": nil, "damaged": []byte("no profile"), "for RGB": icc.FromColour(icc.AdobeRGB, icc.RGB)} {
		tags := ifd.Directory{tagPhotometric: long(photometricInks), tagSamplesPerPixel: long(5), tagExtraSamples: long(associatedAlpha)}
		if profile != nil {
			tags[tagICC] = ifd.Field{Type: ifd.Undefined, Data: profile}
		}
		// The second pixel is full black at a fifth of the alpha.
		got := picturetest.MustRead(t, Format, fileOf([]byte{255, 55, 0, 51, 255, 0, 0, 0, 51, 51}, tags))
		img := got.Images[0]
		if !bytes.Equal(img.Pixels, []byte{0, 160, 204, 255, 0, 0, 0, 51}) || !got.Has(picture.Inks) || img.Meta.ICC != nil || (got.Warnings != nil) != (profile != nil) {
			t.Errorf("%s: %v, %v", name, img.Pixels, got)
		}
	}
}
