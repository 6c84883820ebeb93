package formats

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func TestInksGoThroughTheirProfile(t *testing.T) {
	const press = "/usr/share/color/icc/ghostscript/default_cmyk.icc"
	if _, err := os.Stat(press); err != nil {
		t.Skip(err)
	}
	srgb := filepath.Join(t.TempDir(), "srgb.icc")
	if err := os.WriteFile(srgb, icc.FromColour(picture.Colour{}, icc.RGB), 0o600); err != nil {
		t.Fatal(err)
	}
	const translucent = " -alpha set -channel A -evaluate set 60% +channel"
	for flags, name := range map[string]string{
		"-quality 100": "jpeg", "-depth 8": "tiff", "-depth 16": "tiff", "-depth 8" + translucent: "tiff", "-depth 16" + translucent: "tiff",
		"-depth 8 -define tiff:tile-geometry=16x16": "tiff", "-depth 8 -define tiff:alpha=associated" + translucent: "tiff",
	} {
		args := append([]string{"ppm:-", "-profile", srgb, "-profile", press}, strings.Fields(flags)...)
		file := oracle.Run(t, picturetest.PPM(picturetest.Scene(41, 37)), "convert-im6", append(args, name+":-")...)
		want := oracle.Run(t, file, "convert-im6", name+":-", "-profile", srgb, "-depth", "8", "rgb:-")
		got := picturetest.MustRead(t, Find(name), file)
		img := got.Images[0]
		if psnr := picturetest.PSNR(picturetest.RGB8(img), want); psnr < 42 || img.Model.HasAlpha() != strings.Contains(flags, translucent) {
			t.Errorf("%s %s: %.1f dB, as %v", name, flags, psnr, img.Layout)
		}
		if got.Has(picture.Inks) || got.Warnings != nil || img.Meta.ICC != nil || !img.Meta.Recoloured {
			t.Errorf("%s %s: %v", name, flags, got)
		}
	}
}
