package picturejob

import (
	"fmt"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func TestASweepRisesByWholeLevelsToItsAmount(t *testing.T) {
	for levels, want := range map[float64]string{
		0: "[0 0]", 2.5: "[0 1 2 2.5]", -3: "[-0 -1 -2 -3]", 70: "[0 5 10 15 20 25 30 35 40 45 50 55 60 65 70]",
	} {
		var got []float64
		for _, amount := range risingTo(levels) {
			got = append(got, amount.levels)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("to %v: %v", levels, got)
		}
	}
}

func TestASweepClipsWhatBrightenDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 22))
	for i, layout := range everyLayout() {
		file, levels := stillFile(t, wild(random, 400, 2, layout)), []float64{38.25, -0.4, -300}[i%3]
		want := trial{}.process(t, file, stepsOf(t, fmt.Sprint("brighten ", levels))...).job.work
		got := trial{format: "png"}.run(t, func(j *job) error { return j.sweep([]*brightening{newBrightening(levels)}) }, file).job.work
		if got.Samples != want.Samples || got.ClippedLow != want.ClippedLow || got.ClippedHigh != want.ClippedHigh {
			t.Errorf("%s: got %+v, want %+v", layoutName(layout), got, want)
		}
	}
}

// checkDrawings expects both kinds of drawing to count what brighten does, and to state no old space.
func checkDrawings(t *testing.T, file []byte, options Options) {
	t.Helper()
	tr, amount := trial{format: "png", options: options}, newBrightening(90)
	want := tr.process(t, file, append(options.steps(), stepsOf(t, "brighten 90")...)...).job.work
	for name, draw := range map[string]func(*job) error{
		"compare": func(j *job) error { return j.compare(amount) },
		"sweep":   func(j *job) error { return j.sweep([]*brightening{amount}) },
	} {
		o := tr.run(t, draw, file)
		if got := o.job.work; got.Samples != want.Samples || got.ClippedHigh != want.ClippedHigh || got.ClippedHigh == 0 {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
		if o.frames[0].Meta.ICC != nil || o.notes.Warnings != nil || o.lost() != nil {
			t.Errorf("%s: states %+v, and said %+v", name, o.frames[0].Meta, o.notes)
		}
	}
}

func TestDrawingsComeAfterSRGBAndResize(t *testing.T) {
	size, err := ParseSize("30x", false)
	if err != nil {
		t.Fatal(err)
	}
	source := stating(picture.Metadata{ICC: adobeProfile}, wild(rand.New(rand.NewPCG(23, 24)), 70, 9, rgb8))
	checkDrawings(t, stillFile(t, source), Options{SRGB: true, Resize: size})
}

func TestDrawingsOfInksGoThroughTheirProfile(t *testing.T) {
	const press = "/usr/share/color/icc/ghostscript/default_cmyk.icc"
	if _, err := os.Stat(press); err != nil {
		t.Skip(err)
	}
	scene := stillFile(t, picturetest.Scene(40, 16))
	checkDrawings(t, oracle.Run(t, scene, "convert", "-", "-strip", "-colorspace", "CMYK", "-profile", press, "tiff:-"), Options{})
}

func TestASweepIsAGIFThatNeedsNoDithering(t *testing.T) {
	for name, img := range map[string]testImage{"a photo": picturetest.Scene(400, 40), "noise": picturetest.Noise(400, 20, rgba8), "nothing": blank(400, 1, rgba8)} {
		amounts := []*brightening{newBrightening(0), newBrightening(90), newBrightening(250)}
		o := trial{}.run(t, func(j *job) error { return j.sweep(amounts) }, stillFile(t, img))
		if o.job.output.Name != "gif" || len(o.frames) != 3 || o.info.Plays != 0 || o.frames[2].Delay != sweepLastDelay || o.lost() != nil {
			t.Errorf("%s: %+v, %+v", name, o.info, o.notes)
		}
	}
}
