package picturejob

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/picture"
)

// wildAnimation has patches of every place, disposal and way of drawing.
func wildAnimation(t *testing.T, random *rand.Rand, layout picture.Layout) []byte {
	const side = 9
	patches := []testImage{wild(random, side, side, layout)}
	for range 20 {
		patch := wild(random, 1+random.IntN(side), 1+random.IntN(side), layout)
		patch.X, patch.Y = random.IntN(side-patch.Width+1), random.IntN(side-patch.Height+1)
		patch.Dispose, patch.Blend, patch.Palette = picture.Dispose(random.IntN(3)), random.IntN(2) == 0, patches[0].Palette
		patches = append(patches, patch)
	}
	return animationFile(t, 0, patches...)
}

func TestDisposalsAndBlending(t *testing.T) {
	layout := picture.Layout{Model: picture.GrayAlpha, Depth: 8}
	undone, cleared, faint := rowOf(layout, 1, 255), rowOf(layout, 2, 255), rowOf(layout, 255, 51, 255, 51)
	undone.Dispose = picture.DisposePrevious
	cleared.X, cleared.Dispose = 1, picture.DisposeClear
	faint.Blend = true
	o := trial{format: "pam"}.process(t, animationFile(t, 0, rowOf(layout, 100, 255, 200, 255), undone, cleared, faint))
	for i, want := range [][]byte{{100, 255, 200, 255}, {1, 255, 200, 255}, {100, 255, 2, 255}, {131, 255, 255, 51}} {
		if !slices.Equal(o.frames[i].Pixels, want) {
			t.Errorf("frame %d is %v, want %v", i+1, o.frames[i].Pixels, want)
		}
	}
}

func TestAStepOnPatchesEqualsOneOnWholeFrames(t *testing.T) {
	random, steps := rand.New(rand.NewPCG(11, 12)), stepsOf(t, "contrast 3")
	for _, layout := range everyLayout() {
		file := wildAnimation(t, random, layout)
		want := trial{format: "pam"}.process(t, file, steps...)
		got := trial{format: "pam"}.process(t, trial{}.process(t, file, steps...).file)
		for i := range want.frames {
			showsAlike := func(a, b pixel) bool { return a == b || a[alphaAt] == 0 && b[alphaAt] == 0 }
			if !slices.EqualFunc(pixelsOf(got.frames[i], 16), pixelsOf(want.frames[i], 16), showsAlike) {
				t.Fatalf("%s: frame %d differs", layoutName(layout), i+1)
			}
		}
	}
}

func TestAHistogramOfPatchesEqualsOneOfWholeFrames(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))
	for i, layout := range slices.Repeat(everyLayout(), 2) {
		file, visibleOnly := wildAnimation(t, random, layout), i%2 == 0
		quick, plain := histogram{visibleOnly: visibleOnly}, histogram{visibleOnly: visibleOnly}
		for _, count := range []func(*job, *input) error{
			func(j *job, in *input) error { return quick.addAnimation(j.pass.compose(in)) },
			func(j *job, in *input) error { return plain.addFrames(j.pass, j.pass.compose(in)) },
		} {
			trial{}.run(t, func(j *job) error {
				in, err := j.read(0, picture.ReadOptions{})
				if err != nil {
					return err
				}
				return count(j, in)
			}, file)
		}
		if _, total := plain.levels(); total == 0 || !reflect.DeepEqual(quick, plain) {
			t.Errorf("%s: they differ", layoutName(layout))
		}
	}
}
