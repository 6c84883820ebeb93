package icc

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
)

var displayP3 = picture.Colour{CICP: &picture.CICP{Primaries: 12, Transfer: srgbCurveCode, FullRange: true}}

func TestColorantsAreThoseOfDisplayP3(t *testing.T) {
	profile := FromColour(displayP3, RGB)
	for name, want := range map[string]vector{"rXYZ": {0.5151, 0.2412, -0.0011}, "gXYZ": {0.2920, 0.6922, 0.0419}, "bXYZ": {0.1571, 0.0666, 0.7841}} {
		for i := range want {
			if got := float64(int32(binary.BigEndian.Uint32(findTag(profile, name)[8+4*i:]))) / (1 << 16); math.Abs(got-want[i]) > 0.0003 {
				t.Errorf("%s[%d] is %.4f, want %.4f", name, i, got, want[i])
			}
		}
	}
}

func TestWhatNoProfileStates(t *testing.T) {
	for name, colour := range map[string]picture.Colour{
		"PQ":           {CICP: &picture.CICP{Primaries: 9, Transfer: 16, FullRange: true}},
		"narrow range": {CICP: &picture.CICP{Primaries: 1, Transfer: 13}},
		"no primaries": {Chromaticities: new(picture.Chromaticities)},
		"wild gamma":   {Gamma: 1e-5},
	} {
		if IsSRGB(colour) || FromColour(colour, RGB) != nil {
			t.Errorf("%s is taken for sRGB, or has a profile", name)
		}
	}
}

// Linear 55 of 255 is 128 in sRGB.
func TestLittleCMSAgrees(t *testing.T) {
	linear := FromColour(picture.Colour{Gamma: 1}, RGB)
	path := func(profile []byte) string {
		name := filepath.Join(t.TempDir(), "profile.icc")
		if err := os.WriteFile(name, profile, 0o600); err != nil {
			t.Fatal(err)
		}
		return name
	}
	srgb := path(FromColour(picture.Colour{}, RGB))
	gray := ForSpace(linear, Gray)
	for _, c := range []struct {
		picture string
		profile []byte
	}{{"P6 1 1 255\n777", linear}, {"P5 1 1 255\n7", gray}, {"P6 1 1 255\n777", ForSpace(gray, RGB)}} {
		got := oracle.Run(t, []byte(c.picture), "convert-im6", "pnm:-", "-profile", path(c.profile), "-profile", srgb, "-depth", "8", "rgb:-")
		if !bytes.Equal(got, []byte{128, 128, 128}) && !bytes.Equal(got, []byte{127, 127, 127}) {
			t.Errorf("%s: got %v", SpaceOf(c.profile), got)
		}
	}
}
