package icc

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func TestWhatCountsAsSRGB(t *testing.T) {
	otherBlue := srgbPrimaries
	otherBlue[3] = [2]float64{0.15, 0.05}
	srgbCodes := picture.Colour{CICP: &picture.CICP{Primaries: srgbPrimariesCode, Transfer: srgbCurveCode, FullRange: true}}
	for name, c := range map[string]struct {
		Statement
		want bool
	}{
		"nothing":                  {Statement{}, true},
		"PNG's usual gamma":        {Statement{Colour: picture.Colour{Gamma: 0.45455}}, true},
		"the formula":              {Statement{ICC: matrixProfile(srgbCurve, srgbPrimaries)}, true},
		"a sampled curve":          {Statement{ICC: matrixProfile(sampledCurve(1024, srgbLight), srgbPrimaries)}, true},
		"grey":                     {Statement{ICC: build(Gray, "Test", srgbCurve, srgbPrimaries)}, true},
		"codes before a profile":   {Statement{FromColour(AdobeRGB, RGB), srgbCodes}, true},
		"a profile before a chunk": {Statement{FromColour(AdobeRGB, RGB), picture.Colour{SRGB: true}}, false},
		"a profile of gamma 2.2":   {Statement{ICC: matrixProfile(power(2.2), srgbPrimaries)}, false},
		"the curve of video":       {Statement{ICC: matrixProfile(videoCurve, srgbPrimaries)}, false},
		"a sampled gamma of 1.8":   {Statement{ICC: matrixProfile(sampledCurve(1024, func(x float64) float64 { return math.Pow(x, 1.8) }), srgbPrimaries)}, false},
		"another blue":             {Statement{ICC: matrixProfile(srgbCurve, otherBlue)}, false},
		"Display P3":               {Statement{Colour: displayP3}, false},
		"no profile at all":        {Statement{ICC: []byte("junk")}, false},
	} {
		if c.IsSRGB() != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

// patched overwrites part of a tag, or with no name of the header.
func patched(profile []byte, name string, at int, with ...byte) []byte {
	profile = bytes.Clone(profile)
	if name == "" {
		copy(profile[at:], with)
	} else {
		copy(findTag(profile, name)[at:], with)
	}
	return profile
}

func TestUnusableProfiles(t *testing.T) {
	profiles := testProfiles()
	p3, staged := profiles["Display P3"], profiles["uneven press"]
	gridAt := int(binary.BigEndian.Uint32(findTag(staged, "A2B0")[24:]))
	wavering := sampledCurve(1<<16, func(x float64) float64 { return 0.5 + math.Sin(1000*x)/1000 })
	for name, c := range map[string]struct {
		data []byte
		says string
	}{
		"too short":         {p3[:100], "damaged"},
		"cut":               {p3[:len(p3)-20], "bTRC tag is missing or cut short"},
		"no signature":      {patched(p3, "", signatureAt, 0), "damaged"},
		"Lab samples":       {patched(p3, "", spaceAt, []byte(lab)...), "not for grey, RGB or CMYK"},
		"no red":            {patched(p3, "rXYZ", 8, make([]byte, 12)...), "impossible"},
		"negative gamma":    {matrixProfile(power(-2), srgbPrimaries), "impossible"},
		"a flat curve":      {matrixProfile(sampledCurve(2, func(float64) float64 { return 1 }), srgbPrimaries), "impossible"},
		"unknown function":  {patched(p3, "gTRC", 9, 9), "unknown type"},
		"4 billion points":  {patched(profiles["dull black"], "rTRC", 8, 255, 255, 255, 255), "damaged"},
		"slow to invert":    {matrixProfile(wavering, srgbPrimaries), "too large"},
		"255 inputs":        {patched(profiles["press"], "A2B0", inputsAt, 255), "damaged"},
		"255 points a side": {patched(profiles["press"], "A2B0", 10, 255), "too large"},
		"a cut grid":        {patched(profiles["press"], "A2B0", 10, 30), "damaged"},
		"values of 0 bytes": {patched(staged, "A2B0", gridAt+16, 0), "damaged"},
		"a matrix outside":  {patched(staged, "A2B0", 16, 127), "damaged"},
		"an empty table":    {profileWith(2, CMYK, lab, tag{"A2B0", plainTable(4, 2, func([]float64) vector { return vector{} })}), "impossible"},
		"inks and no table": {profileWith(2, CMYK, lab), "A2B0 tag is missing"},
		"PQ by its tag":     {profileWith(4, RGB, xyz, tag{"cicp", append(typed("cicp"), 9, 16, 0, 1)}), "PQ or HLG"},
		"HLG by its name":   {build(RGB, "Rec. ITU-R BT.2100 HLG", power(2.4), codedPrimaries[9]), "PQ or HLG"},
	} {
		var err error
		allocated := picturetest.Allocated(func() { _, err = Parse(c.data) })
		if err == nil || !strings.Contains(err.Error(), c.says) || allocated > 2<<20 {
			t.Errorf("%s: %v, after allocating %d", name, err, allocated)
		}
	}
}

func TestUnusableStatements(t *testing.T) {
	for says, stated := range map[string]Statement{
		"PQ or HLG":  {FromColour(displayP3, RGB), picture.Colour{CICP: &picture.CICP{Primaries: 9, Transfer: 18, FullRange: true}}},
		"impossible": {Colour: picture.Colour{Gamma: 1e-5}},
		"for CMYK":   {ICC: testProfiles()["press"]},
	} {
		if _, err := stated.Profile(); err == nil || !strings.Contains(err.Error(), says) || stated.IsSRGB() {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func FuzzProfile(f *testing.F) {
	for _, data := range testProfiles() {
		if len(data) < 8<<10 {
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		allocated := picturetest.Allocated(func() {
			p, err := Parse(data)
			if err != nil {
				return
			}
			if c, err := p.To(SRGB(), 8); err == nil {
				c.Apply(make([]byte, 3), slices.Repeat([]byte{200}, max(p.space.channels(), 3)), false)
			}
			if p.space != CMYK {
				_, _ = SRGB().To(p, 8)
			}
		})
		if allocated > 16<<20+256*int64(len(data)) {
			t.Fatalf("%d bytes allocated %d", len(data), allocated)
		}
	})
}
