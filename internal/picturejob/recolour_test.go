package picturejob

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

var (
	adobeProfile = icc.FromColour(icc.AdobeRGB, icc.RGB)
	srgbProfile  = icc.FromColour(picture.Colour{}, icc.RGB)
	adobeMark    = ifd.Block(ifd.Directory{ifd.TagExif: {Type: ifd.Long, Inner: ifd.Directory{
		40961: ifd.Ints(ifd.Short, 0xFFFF), ifd.TagInterop: {Type: ifd.Long, Inner: ifd.Directory{1: {Type: ifd.ASCII, Data: []byte("R03\x00")}}},
	}}})
)

func stating(meta picture.Metadata, img testImage) testImage {
	img.Meta = meta
	return img
}

// fromAdobeRGB is the model of --srgb, from the two spaces' published matrices.
func fromAdobeRGB(p pixel, white float64) pixel {
	light := func(c int) float64 { return math.Pow(p[c]/white, 563.0/256) }
	for c, v := range [3]float64{1.39836*light(0) - 0.39836*light(1), light(1), 1.04293*light(2) - 0.04293*light(1)} {
		if v = min(max(v, 0), 1); v <= 0.0031308 {
			p[c] = 12.92 * v * white
		} else {
			p[c] = (1.055*math.Pow(v, 1/2.4) - 0.055) * white
		}
	}
	return p
}

func checkFromAdobeRGB(t *testing.T, got, source testImage) {
	t.Helper()
	white, results := whiteOf(source.Depth), pixelsOf(got, source.Depth)
	for i, p := range pixelsOf(source, source.Depth) {
		want := fromAdobeRGB(p, white)
		for c := range want {
			if math.Abs(results[i][c]-want[c]) > 0.5+white/1000 || results[i][alphaAt] != p[alphaAt] {
				t.Fatalf("%v: %v became %v, want %v", source.Layout, p, results[i], want)
			}
		}
	}
	if got.Meta.ICC != nil || !icc.StatementOf(&got.Meta).IsSRGB() {
		t.Errorf("%v: the result states %+v", source.Layout, got.Meta)
	}
}

func TestSRGBInEveryLayout(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, meta := range []picture.Metadata{{ICC: adobeProfile}, {Colour: icc.AdobeRGB}, {EXIF: adobeMark}} {
		for _, layout := range everyLayout() {
			source := stating(meta, wild(random, 19, 7, layout))
			o := trial{}.process(t, stillFile(t, source), toSRGB())
			checkFromAdobeRGB(t, o.frames[0], source)
			if o.frames[0].Layout != layout || o.job.pass.change != colourSpaceChange || o.job.pass.clips.Total() > 0 || o.notes.Warnings != nil || o.lost() != nil {
				t.Errorf("%v became %v, with %+v", layout, o.frames[0].Layout, o.notes)
			}
		}
	}
}

func TestSRGBOnSeveralWorkers(t *testing.T) {
	source := stating(picture.Metadata{ICC: adobeProfile}, wild(rand.New(rand.NewPCG(7, 8)), 211, 101, rgba8))
	checkFromAdobeRGB(t, trial{}.process(t, stillFile(t, source), toSRGB()).frames[0], source)
}

func TestSRGBTurnsAKeyIntoAlpha(t *testing.T) {
	keyed := stating(picture.Metadata{ICC: adobeProfile}, rowOf(rgba8, 0, 255, 0, 0, 9, 255, 0, 255)) // which saturate to one green
	keyed.Key = &[3]uint16{0, 255, 0}
	checkFromAdobeRGB(t, trial{}.process(t, stillFile(t, keyed), toSRGB()).frames[0], keyed)
}

func TestSRGBKeepsPatches(t *testing.T) {
	meta := picture.Metadata{ICC: adobeProfile}
	patches := []testImage{stating(meta, rowOf(rgb8, 200, 90, 40, 1, 2, 3)), stating(meta, rowOf(rgb8, 60, 70, 180))}
	for i, got := range (trial{}).process(t, animationFile(t, 0, patches...), toSRGB()).frames {
		if got.Width != patches[i].Width {
			t.Fatalf("patch %d is %d wide", i, got.Width)
		}
		checkFromAdobeRGB(t, got, patches[i])
	}
}

func TestSRGBTakesEachPageAlone(t *testing.T) {
	plain := rowOf(rgb8, 200, 90, 40)
	wide, damaged := stating(picture.Metadata{ICC: adobeProfile}, plain), stating(picture.Metadata{ICC: adobeProfile[:200]}, plain)
	o := trial{}.process(t, pagesFile(t, plain, wide, damaged, wide), toSRGB())
	checkFromAdobeRGB(t, o.frames[1], wide)
	checkFromAdobeRGB(t, o.frames[3], wide)
	if !bytes.Equal(o.frames[0].Pixels, plain.Pixels) || !bytes.Equal(o.frames[2].Pixels, plain.Pixels) ||
		!bytes.Equal(o.frames[2].Meta.ICC, damaged.Meta.ICC) || !o.warns("not converted") {
		t.Errorf("got %+v, and %v", o.frames, o.notes)
	}
}

func TestSRGBLeavesAlone(t *testing.T) {
	for _, c := range []struct {
		meta    picture.Metadata
		warning string
	}{
		{picture.Metadata{}, ""},
		{picture.Metadata{ICC: srgbProfile, EXIF: adobeMark}, ""},
		{picture.Metadata{Colour: picture.Colour{Gamma: 0.45455}}, ""},
		{picture.Metadata{ICC: adobeProfile[:200]}, "cut short, so it is not converted to sRGB"},
		{picture.Metadata{Colour: picture.Colour{CICP: &picture.CICP{Primaries: 9, Transfer: 16, FullRange: true}}}, "PQ or HLG"},
	} {
		file := stillFile(t, stating(c.meta, rowOf(rgb8, 200, 90, 40)))
		o := trial{}.process(t, file, toSRGB())
		if !bytes.Equal(o.file, trial{}.process(t, file).file) || o.job.pass.change != (picture.Change{}) || o.warns(c.warning) != (c.warning != "") {
			t.Errorf("%+v: stated %+v, and said %v", c.meta, o.job.pass.change, o.notes)
		}
	}
}

func TestSRGBLosesNothingToAFormatWithoutProfiles(t *testing.T) {
	for name, c := range map[string]struct {
		profile []byte
		isLost  bool
	}{"sRGB": {srgbProfile, false}, "Adobe RGB": {adobeProfile, false}, "damaged": {adobeProfile[:200], true}} {
		file := stillFile(t, stating(picture.Metadata{ICC: c.profile}, rowOf(rgb8, 200, 90, 40)))
		o := trial{format: "pam", options: Options{SRGB: true}}.process(t, file, toSRGB())
		if slices.Contains(o.lost(), media.LostColourSpace) != c.isLost {
			t.Errorf("%s: %+v", name, o.notes)
		}
	}
}

func TestInColoursOf(t *testing.T) {
	tinted := slices.Clone(srgbProfile)
	copy(tinted[bytes.Index(tinted, []byte("para"))+12:], []byte{0, 1, 0, 0}) // red's exponent
	adobe, linearGray := picture.Metadata{ICC: adobeProfile}, picture.Metadata{ICC: icc.FromColour(picture.Colour{Gamma: 1}, icc.Gray)}
	red, gray := rowOf(rgb8, 255, 0, 0), rowOf(gray8, 128)
	for name, c := range map[string]struct {
		source testImage
		target picture.Metadata
		want   []byte
		warns  bool
	}{
		"sRGB to a profile":       {red, adobe, []byte{219, 0, 0}, false},
		"sRGB to a camera's mark": {red, picture.Metadata{EXIF: adobeMark}, []byte{219, 0, 0}, false},
		"a mark to nothing":       {stating(picture.Metadata{EXIF: adobeMark}, rowOf(rgb8, 219, 0, 0)), picture.Metadata{}, []byte{255, 0, 0}, false},
		"one space, two ways":     {stating(adobe, red), picture.Metadata{EXIF: adobeMark}, red.Pixels, false},
		"colour to a grey's":      {rowOf(rgb8, 255, 128, 0), linearGray, []byte{255, 55, 0}, false},
		"grey stays grey":         {gray, adobe, []byte{127}, false},
		"grey must be tinted":     {stating(picture.Metadata{ICC: tinted}, gray), picture.Metadata{}, []byte{192, 128, 128}, false},
		"an unusable target":      {red, picture.Metadata{ICC: []byte("junk")}, red.Pixels, true},
		"an unusable source":      {stating(picture.Metadata{ICC: []byte("junk")}, red), adobe, red.Pixels, true},
	} {
		p := &pass{env: new(media.Env)}
		frames := p.inColoursOf(&still{frame: c.source.Frame, unread: c.source.Pixels}, func() *picture.Metadata { return &c.target })
		frame, err := frames.NextFrame()
		got := make([]byte, frame.RowBytes())
		if err != nil || frames.ReadRows(got) != nil || !bytes.Equal(got, c.want) || p.change != (picture.Change{}) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
		if (p.env.Warnings() != nil) != c.warns || sameColours(&frame.Meta, &c.target) == c.warns {
			t.Errorf("%s: said %v, and states %+v", name, p.env.Warnings(), frame.Meta)
		}
	}
}
