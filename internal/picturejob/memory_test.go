package picturejob

import (
	"io"
	"runtime"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

func blank(width, height int, layout picture.Layout) testImage {
	img := testImage{Frame: picture.Frame{Width: width, Height: height, Layout: layout}}
	img.Pixels = make([]byte, height*img.RowBytes())
	return img
}

const (
	largeSide  = 1024
	largeBytes = largeSide * largeSide * 4 // in RGBA
)

func TestWhatIsHeldWholeIsCountedOnce(t *testing.T) {
	large := blank(largeSide, largeSide, rgba8)
	sideways, undone := large, large
	sideways.Meta.Orientation, undone.Dispose = 6, picture.DisposePrevious
	turned, animation := pagesFile(t, sideways), animationFile(t, 0, large, rowOf(rgba8, 1, 2, 3, 4))
	toPAM, lastFrame := trial{format: "pam"}, trial{format: "pam", options: Options{Frame: 2}}
	for name, c := range map[string]struct {
		outcome  outcome
		pictures int64
	}{
		"streaming":         {toPAM.process(t, stillFile(t, large), stepsOf(t, "gain 2")...), 0},
		"a turn":            {toPAM.process(t, turned), 1},
		"a canvas":          {lastFrame.process(t, animation), 1},
		"a saved area":      {lastFrame.process(t, animationFile(t, 0, large, undone)), 2},
		"two first passes":  {lastFrame.process(t, animation, stepsOf(t, "levels auto", "levels auto")...), 1},
		"a layer":           {toPAM.process(t, stillFile(t, rowOf(rgba16, 1, 2, 3, 4)), overlayOf(t, stillFile(t, large), Place{}, 1)), 1},
		"a mix on its side": {toPAM.mix(t, filters.Add, nil, turned, turned, turned), 1},
	} {
		if peak := c.outcome.budget.Peak(); peak/largeBytes != c.pictures {
			t.Errorf("%s: %d bytes held, want %d pictures of %d", name, peak, c.pictures, largeBytes)
		}
	}
	if held := toPAM.process(t, turned).budget.Held(); held >= largeBytes {
		t.Errorf("%d bytes are held after the last frame", held)
	}
}

func TestAllocationsAreCounted(t *testing.T) {
	wide := encode(t, "pam", picture.Info{}, blank(1<<20, 3, picture.Layout{Model: picture.GrayAlpha, Depth: 8}))
	usual := encode(t, "pam", picture.Info{}, blank(8000, 20, rgb8))
	mix, _ := filters.NewPictureMix(filters.Add, 100, nil)
	for name, c := range map[string]struct {
		do    func(*job) error
		files [][]byte
	}{
		"wide rows":   {func(j *job) error { return j.process(stepsOf(t, "gain 1:2:3")) }, [][]byte{wide}},
		"many inputs": {func(j *job) error { return j.mix(mix) }, slices.Repeat([][]byte{usual}, 100)},
	} {
		var before, after runtime.MemStats
		o := trial{format: "pam"}.run(t, func(j *job) error {
			discardOutput(j)
			runtime.ReadMemStats(&before)
			defer runtime.ReadMemStats(&after)
			return c.do(j)
		}, c.files...)
		if allocated := int64(after.TotalAlloc - before.TotalAlloc); allocated > o.budget.Peak()+4*uncountedBytes {
			t.Errorf("%s: %d bytes allocated, and %d counted", name, allocated, o.budget.Peak())
		}
	}
}

func discardOutput(j *job) { j.openOutput = func() (io.Writer, error) { return io.Discard, nil } }

func TestTheLimitOnMemoryRisesWithThatOnPixels(t *testing.T) {
	for maxPixels, want := range map[int64]int64{1000: 0, 3 * picture.DefaultMaxPixels: 3 * media.MaxHeld} {
		work := &batch.Work{Env: new(media.Env)}
		if newJob(work, Options{MaxPixels: maxPixels}); work.Env.HoldLimit != want {
			t.Errorf("%d pixels allow %d bytes", maxPixels, work.Env.HoldLimit)
		}
	}
}
