package pnm

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func pam(depth, lines, raster string) string {
	return "P7\nWIDTH 2\nHEIGHT 1\nDEPTH " + depth + "\nMAXVAL 255\n" + lines + "ENDHDR\n" + raster
}

func TestAgreesWithImageMagick(t *testing.T) {
	for _, coder := range []string{"pbm", "pgm", "ppm", "pam"} {
		for _, flags := range []string{"", "-compress none", "-depth 16", "-compress none -depth 10"} {
			picturetest.AgreesWithMagick(t, Format, picturetest.Scene(69, 13), coder, flags)
		}
	}
}

func TestTheRasterStartsInTheRightPlace(t *testing.T) {
	for file, want := range map[string]string{
		"P5 2 1 255#c\nab":    "ab",
		"P5#c\n2#d\r1 255 #b": "#b",
		"P5 2 1 255\n\n ":     "\n ",
		"P4 2 1#c\n\x80":      "\x00\xff",
		"P2 2 1 255 97 98":    "ab",
		pam("1", "", " \n"):   " \n",
		strings.ReplaceAll(pam("1", "", "ab"), "\n", "\r\n"): "ab",
	} {
		if _, got := picturetest.Decode(t, Format, []byte(file)); string(got[0].Pixels) != want {
			t.Errorf("%q gives %q", file, got[0].Pixels)
		}
	}
}

func TestAHeaderThatEndsInTwoBytesIsTold(t *testing.T) {
	for file, warnings := range map[string]int{"P5\r\n2 1\r\n255\r\na\xff": 1, "P5\r2 1\r255\rab": 0, "P2\r\n2 1\r\n255\r\n1 2": 0} {
		if got := picturetest.MustRead(t, Format, []byte(file)); len(got.Warnings) != warnings {
			t.Errorf("%q: %v", file, got)
		}
	}
}

func TestEachPartHasItsKind(t *testing.T) {
	for _, c := range []struct {
		file, pixels string
		kind         picture.Kind
		carried      string
	}{
		{"P5 # caf\xe9\n2 1 255 ab", "ab", picture.Twin, "\n# caf\xe9\n"},
		{"P2 2 1 255 97 #late\n98", "ab", picture.Private, ""},
		{"P5 2 1 255 ab\n#last", "ab", picture.Private, ""},
		{"P5 2 1 255 ab junk", "ab", picture.Unexplained, ""},
		{pam("1", "TUPLTYPE SEA\nTUPLTYPE LEVEL\n", "ab"), "ab", picture.Private, "TUPLTYPE SEA LEVEL\n"},
		{pam("1", "UNITS metres\n", "ab"), "ab", picture.Private, ""},
		{pam("5", "TUPLTYPE RGB\n", "rgb12RGB34"), "rgbRGB", picture.Planes, ""},
	} {
		got := picturetest.MustRead(t, PAM, []byte(c.file))
		if !got.Has(c.kind) || string(got.Images[0].Pixels) != c.pixels || !strings.Contains(string(got.Rewrite(t, PAM)), c.carried) {
			t.Errorf("%q: %v", c.file, got)
		}
	}
}

func TestEachFrameHasItsOwnComments(t *testing.T) {
	got := picturetest.MustRead(t, Format, []byte("P5 #a\n#b\n1 1 255 x\n#c\nP5 1 1 255 y"))
	var texts []string
	for _, img := range got.Images {
		texts = append(texts, img.Meta.Text[0].Value)
	}
	if !slices.Equal(texts, []string{"a\nb", "c"}) || got.Has(picture.Private) {
		t.Errorf("%q; %v", texts, got)
	}
}

func TestFramesAreCountedWithoutBeingDecoded(t *testing.T) {
	for file, want := range map[string]int{"P5 1 1 255 x": 1, "P4 9 1 xxP1 1 1 0 P6 1 1 999 rrggbb\n": 3, "P5 1 1 255 xP5 2 1 255 y": 0} {
		r, err := open(new(media.Env), media.FromPipe(strings.NewReader(file)), picture.ReadOptions{CountFrames: true})
		if want == 0 && !errors.Is(err, media.ErrDamaged) || want > 0 && (err != nil || r.Info().Frames != want) {
			t.Errorf("%q: %v", file, err)
		}
	}
}

func TestLimits(t *testing.T) {
	for name, file := range map[string]string{
		"width":    "P6 400000000 1 65535 ",
		"planes":   pam("2000000000", "TUPLTYPE RGB\n", ""),
		"comments": "P5 " + strings.Repeat("#\n", picture.MaxPieces+1) + "1 1 255 x",
	} {
		if got := picturetest.Try(Format, []byte(file)); !errors.Is(got.Err, media.ErrLimit) {
			t.Errorf("%s: %v", name, got.Err)
		}
	}
}

func FuzzPNM(f *testing.F) {
	for _, file := range []string{
		"P1 2 2 0110", "P2 # a\n1 2 900 1 900", "P3 1 1 9 1 2 3\nP4 1 1 x", "P5 2 1 255#c\nab junk", "P6 1 1 65535 rrggbb",
		pam("3", "TUPLTYPE GRAYSCALE_ALPHA\n", "abcdef"), pam("1", "TUPLTYPE A B\nOTHER\n", "ab"),
	} {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, file []byte) { picturetest.Fuzz(t, Format, file) })
}
