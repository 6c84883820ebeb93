package icc

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
)

func mustParse(t *testing.T, data []byte) *Profile {
	t.Helper()
	p, err := Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// converted runs 8-bit levels through a conversion at some depth, and returns levels of 255.
func converted(t *testing.T, from, to *Profile, depth int, levels []byte) (results []float64) {
	t.Helper()
	c, err := from.To(to, depth)
	if err != nil {
		t.Fatal(err)
	}
	var src []byte
	for _, level := range levels {
		src = append(src, slices.Repeat([]byte{level}, depth/8*max(3/from.space.channels(), 1))...)
	}
	dst := media.Sized([]byte(nil), len(levels)/from.space.channels()*3*depth/8)
	c.Apply(dst, src, false)
	for sample := range slices.Chunk(dst, depth/8) {
		results = append(results, (float64(sample[0])+256*float64(sample[len(sample)-1]))/257)
	}
	return results
}

// transicc converts by the perceptual intent with black point compensation. Nil is its own sRGB.
func transicc(t *testing.T, from, to, levels []byte) (results []float64) {
	t.Helper()
	path := func(profile []byte) string {
		if profile == nil {
			return "*sRGB"
		}
		name := filepath.Join(t.TempDir(), "profile.icc")
		if err := os.WriteFile(name, profile, 0o600); err != nil {
			t.Fatal(err)
		}
		return name
	}
	var input []byte
	for _, level := range levels {
		if SpaceOf(from) == CMYK {
			input = fmt.Appendln(input, float64(level)/2.55)
		} else {
			input = fmt.Appendln(input, level)
		}
	}
	for _, field := range strings.Fields(string(oracle.Run(t, input, "transicc", "-n", "-t0", "-b", "-i"+path(from), "-o"+path(to)))) {
		level, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, min(max(level, 0), 255))
	}
	return results
}

func meanDistance(t *testing.T, a, b []float64) (mean float64) {
	t.Helper()
	if len(a) != len(b) {
		t.Fatalf("%d results against %d", len(a), len(b))
	}
	for i := range a {
		mean += math.Abs(a[i]-b[i]) / float64(len(a))
	}
	return mean
}

// trialColours are 200 of each kind.
func trialColours(space Space) map[string][]byte {
	random, colours := rand.New(rand.NewPCG(3, 4)), map[string][]byte{}
	for i := range 200 * space.channels() {
		level := byte(random.IntN(256))
		dark := level / 8
		if space == CMYK {
			dark = ^dark
		}
		colours["any"], colours["dark"] = append(colours["any"], level), append(colours["dark"], dark)
		colours["even"] = append(colours["even"], byte(i/space.channels()*255/199))
	}
	return colours
}

func TestConversionsAgreeWithLittleCMS(t *testing.T) {
	profiles := testProfiles()
	for _, name := range []string{"default_cmyk", "rommrgb", "sgray", "esrgb"} {
		if data, err := os.ReadFile("/usr/share/color/icc/ghostscript/" + name + ".icc"); err == nil {
			profiles[name] = data
		}
	}
	for name, data := range profiles {
		from := mustParse(t, data)
		for kind, levels := range trialColours(from.space) {
			want := transicc(t, data, nil, levels)
			for depth, limit := range map[int]float64{8: 0.6, 16: 0.5} {
				if distance := meanDistance(t, converted(t, from, SRGB(), depth, levels), want); distance > limit {
					t.Errorf("%s, %s colours at %d bits: %.2f levels off", name, kind, depth, distance)
				}
			}
		}
	}
}

func TestOtherTargetsAgreeWithLittleCMS(t *testing.T) {
	profiles, levels := testProfiles(), trialColours(RGB)["any"]
	for _, name := range []string{"Adobe RGB", "linear", "dull black", "linear table"} {
		want := transicc(t, profiles["Display P3"], profiles[name], levels)
		got := converted(t, mustParse(t, profiles["Display P3"]), mustParse(t, profiles[name]), 8, levels)
		if distance := meanDistance(t, got, want); distance > 0.6 {
			t.Errorf("to %s: %.2f levels off", name, distance)
		}
	}
	if _, err := SRGB().To(mustParse(t, profiles["staged table"]), 8); err == nil || !strings.Contains(err.Error(), "B2A0") {
		t.Errorf("a target with no table to it: %v", err)
	}
}

func TestNeutralsStayNeutral(t *testing.T) {
	for name, data := range testProfiles() {
		from := mustParse(t, data)
		for _, depth := range []int{8, 16} {
			if from.space == CMYK {
				if paper := converted(t, from, SRGB(), depth, make([]byte, 4)); slices.Min(paper) != 255 {
					t.Errorf("%s: paper is %v", name, paper)
				}
				continue
			}
			greys := converted(t, from, SRGB(), depth, trialColours(from.space)["even"])
			if slices.Max(greys[:3]) != 0 || slices.Min(greys[len(greys)-3:]) != 255 {
				t.Errorf("%s at %d bits: greys run from %v to %v", name, depth, greys[:3], greys[len(greys)-3:])
			}
			for grey := range slices.Chunk(greys, 3) {
				if tint := slices.Max(grey) - slices.Min(grey); tint > 1 || tint > 0 && !from.hasTable {
					t.Fatalf("%s at %d bits: a grey became %v", name, depth, grey)
				}
			}
		}
	}
}

func TestTablesAreSharedAndFew(t *testing.T) {
	p3 := FromColour(displayP3, RGB)
	first, _ := mustParse(t, p3).To(SRGB(), 8)
	if second, _ := mustParse(t, bytes.Clone(p3)).To(SRGB(), 8); first == nil || first != second {
		t.Error("equal profiles got tables of their own")
	}
	for i := range 2 * cacheSize {
		converted(t, mustParse(t, matrixProfile(power(1+float64(i)/20), srgbPrimaries)), SRGB(), 8, nil)
	}
	if len(meanings.entries) != cacheSize || len(conversions.entries) != cacheSize {
		t.Errorf("%d profiles and %d conversions are kept", len(meanings.entries), len(conversions.entries))
	}
}
