package picturejob

import (
	"bytes"
	"image/color"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

func TestLossesOfPixelsAreTyped(t *testing.T) {
	deep, faint := stillFile(t, rowOf(rgba16, 1, 2, 3, 65535)), stillFile(t, rowOf(rgba8, 1, 2, 3, 254))
	timed := rowOf(gray8, 1)
	timed.Delay = time.Second
	animation := animationFile(t, 1, timed, timed)
	for name, c := range map[string]struct {
		trial trial
		file  []byte
		lost  []media.LossKind
	}{
		"16 bits to 8":          {trial{format: "bmp"}, deep, []media.LossKind{media.LostDepth}},
		"16 bits demanded":      {trial{format: "bmp", options: Options{Depth: 16}}, deep, []media.LossKind{media.LostDepth}},
		"8 bits demanded":       {trial{format: "bmp", options: Options{Depth: 8}}, deep, nil},
		"16 bits never had":     {trial{format: "bmp", options: Options{Depth: 16}}, faint, nil},
		"alpha":                 {trial{format: "pnm"}, faint, []media.LossKind{media.LostAlpha}},
		"alpha that is opaque":  {trial{format: "pnm"}, deep, nil},
		"a background named":    {trial{format: "pnm", options: Options{Background: &color.NRGBA{A: 255}}}, faint, nil},
		"timing":                {trial{format: "tiff"}, animation, []media.LossKind{media.LostFrames}},
		"a loop":                {trial{format: "pam"}, animationFile(t, 0, rowOf(gray8, 1), rowOf(gray8, 2)), []media.LossKind{media.LostFrames}},
		"a frame picked":        {trial{format: "tiff", options: Options{Frame: 2}}, animation, nil},
		"one picked, in place":  {trial{inPlace: true, options: Options{Frame: 1}}, animation, nil},
		"an animation of one":   {trial{format: "tiff"}, animationFile(t, 0, timed), nil},
		"pages to an animation": {trial{format: "png"}, pagesFile(t, timed, timed), nil},
	} {
		if o := c.trial.process(t, c.file); !slices.Equal(o.lost(), c.lost) {
			t.Errorf("%s: %+v", name, o.notes)
		}
	}
}

func TestOptionsAreHeededWhereTheyCanMatter(t *testing.T) {
	solid, faint := stillFile(t, rowOf(rgba8, 1, 2, 3, 255)), stillFile(t, rowOf(rgba8, 1, 2, 3, 4))
	for _, c := range []struct {
		setting media.Setting
		format  string
		file    []byte
		step    string
		want    bool
	}{
		{settingBackground, "pnm", faint, "gain 1", true},
		{settingBackground, "pnm", solid, "gain 1", false},
		{settingBackground, "png", faint, "gain 1", false},
		{settingDepth, "png", solid, "gain 1", true},
		{settingDepth, "bmp", solid, "gain 1", false},
		{settingOverflow, "png", solid, "brighten -1", true},
		{settingOverflow, "png", solid, "gain 1:1:1.1", true},
		{settingOverflow, "png", solid, "gain 0.9", false},
	} {
		o := trial{format: c.format, options: Options{Depth: 16}}.process(t, c.file, stepsOf(t, c.step)...)
		if slices.Contains(o.notes.Heeded, c.setting) != c.want {
			t.Errorf("%s, with %s to %s: heeded %v", c.setting, c.step, c.format, o.notes.Heeded)
		}
	}
}

func TestEveryOrientationIsTurnedUpright(t *testing.T) {
	// What the stored rows "abc" and "def" show, from section 4.6.4 of the EXIF standard.
	upright := []string{1: "abcdef", "cbafed", "fedcba", "defabc", "adbecf", "daebfc", "fcebda", "cfbead"}
	for orientation := 1; orientation < len(upright); orientation++ {
		stored := testImage{Frame: picture.Frame{Width: 3, Height: 2, Layout: gray8}, Pixels: []byte("abcdef")}
		stored.Meta.Orientation = orientation
		got := trial{format: "pnm"}.process(t, pagesFile(t, stored)).frames[0]
		if string(got.Pixels) != upright[orientation] || (got.Width == 2) != (orientation >= 5) {
			t.Errorf("orientation %d gives %q, %d wide", orientation, got.Pixels, got.Width)
		}
	}
}

func TestPagesThatDifferMakeATrueAnimation(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	bitmap, mirrored := rowOf(gray8, 0, 255), rowOf(gray8, 7, 200)
	bitmap.Bits, mirrored.Meta.Orientation = 1, 2
	for _, last := range []testImage{rowOf(gray8, 3, 4), wild(random, 2, 1, rgb8), wild(random, 2, 1, rgba16)} {
		o := trial{format: "png", isPiped: true}.process(t, pagesFile(t, bitmap, mirrored, last))
		for i, want := range []testImage{bitmap, rowOf(gray8, 200, 7), last} {
			if got := o.frames[i]; !slices.Equal(pixelsOf(got, 16), pixelsOf(want, 16)) || got.Meta.Orientation > 1 || got.Delay != pageDelay {
				t.Errorf("with a last page of %s, page %d is %+v", layoutName(last.Layout), i+1, got)
			}
		}
		if !o.info.Animated || o.lost() != nil {
			t.Errorf("%+v, %+v", o.info, o.notes)
		}
	}
}

func TestAColourKeyLastsOnlyWhileItIsTrue(t *testing.T) {
	keyed := rowOf(rgba8, 255, 255, 255, 0, 250, 250, 250, 255)
	keyed.Key = &[3]uint16{255, 255, 255}
	file := stillFile(t, keyed)
	if got := (trial{}).process(t, file, stepsOf(t, "brighten 0")...).frames[0]; got.Key == nil {
		t.Error("a step that does nothing took the key")
	}
	got := trial{}.process(t, file, stepsOf(t, "brighten 9")...).frames[0]
	if !bytes.Equal(got.Pixels, []byte{255, 255, 255, 0, 255, 255, 255, 255}) {
		t.Errorf("a pixel that became the key's colour: %v", got.Pixels)
	}
}

func TestPickingAFrameInPlaceAccountsForTheEnd(t *testing.T) {
	const frames, notes = "P5 1 1 255 aP5 1 1 255 b", "notes after the last frame"
	first := trial{inPlace: true, options: Options{Frame: 1}}
	if o := first.process(t, []byte(frames+notes)); !bytes.Contains(o.file, []byte(notes)) && o.lost() == nil {
		t.Error("they went in silence")
	}
	if o := first.process(t, []byte(frames+"P5 9 9 255 cut")); !slices.Equal(o.lost(), []media.LossKind{media.LostDamaged}) {
		t.Errorf("with a damaged end: %+v", o.notes)
	}
}
