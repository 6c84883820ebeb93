package picturejob

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/picture/icc"
)

func TestOverlayFollowsItsModel(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, layerLayout := range everyLayout() {
		for _, share := range []float64{1, 0.5, 0.004} {
			layer, at := wild(random, 23, 17, layerLayout), image.Pt(random.IntN(30)-15, random.IntN(20)-10)
			step := overlayOf(t, stillFile(t, layer), Place{Corner: &at}, share)
			for _, layout := range everyLayout() {
				base := wild(random, 29, 13, layout)
				o := trial{}.process(t, stillFile(t, base), step)
				white, top, got := whiteOf(layout.Depth), pixelsOf(layer, layout.Depth), pixelsOf(o.frames[0], layout.Depth)
				for i, under := range pixelsOf(base, layout.Depth) {
					var over pixel
					if p := image.Pt(i%base.Width, i/base.Width).Sub(at); p.In(image.Rect(0, 0, layer.Width, layer.Height)) {
						over = top[p.Y*layer.Width+p.X]
					}
					if !isLaidOver(got[i], under, over, share, white) {
						t.Fatalf("%v of %s at %v over %v of %s gives %v", over, layoutName(layerLayout), share, under, layoutName(layout), got[i])
					}
				}
			}
		}
	}
}

// isLaidOver compares light, which is colour times alpha. The layer's colour and alpha, the
// opacity, the product of those two, and the result's colour and alpha are each rounded.
func isLaidOver(got, under, over pixel, share, white float64) bool {
	cover := over[alphaAt] / white * share
	if cover == 0 {
		return got == under
	}
	left := (1 - cover) * under[alphaAt] / white
	for c := range alphaAt {
		if math.Abs(got[c]*got[alphaAt]/white-(over[c]*cover+under[c]*left)) > 3 {
			return false
		}
	}
	return math.Abs(got[alphaAt]-(cover+left)*white) <= 2
}

func TestOverlayTellsWhatIsDoubtful(t *testing.T) {
	dot, wide := rowOf(rgb8, 1, 2, 3), rowOf(rgb8, 1, 2, 3)
	wide.Meta.ICC = icc.FromColour(icc.AdobeRGB, icc.RGB)
	for warning, step := range map[string]Step{
		"first of its frames": overlayOf(t, animationFile(t, 0, dot, dot), Place{}, 1),
		"only the first":      overlayOf(t, []byte("P5 1 1 255 aP5 1 1 255 b"), Place{}, 1),
		"damaged":             overlayOf(t, bytes.Replace(stillFile(t, wide), []byte("iCCP"), []byte("prVt"), 1), Place{}, 1),
		"wholly outside":      overlayOf(t, stillFile(t, dot), Place{Corner: new(image.Pt(1, 0))}, 1),
	} {
		if o := (trial{}).process(t, stillFile(t, dot), step); !o.warns(warning) || len(o.notes.Warnings) != 1 || o.lost() != nil {
			t.Errorf("%s: %+v", warning, o.notes)
		}
	}
}

func TestWhereALayerLies(t *testing.T) {
	layer, photo := image.Pt(50, 20), image.Pt(400, 300)
	for want, place := range map[image.Rectangle]Place{
		image.Rect(0, 0, 50, 20):       {},
		image.Rect(16, 16, 66, 36):     {Margin: Margin{Pixels: 16}},
		image.Rect(-5, 7, 45, 27):      {Corner: new(image.Pt(-5, 7)), Margin: Margin{Pixels: 16}},
		image.Rect(175, 264, 225, 284): {Halves: image.Pt(1, 2), Margin: Margin{Pixels: 16}},
		image.Rect(314, 262, 394, 294): {Halves: image.Pt(2, 2), Margin: Margin{Share: 0.02}, Scale: 0.2},
		image.Rect(0, 70, 400, 230):    {Halves: image.Pt(1, 1), Margin: Margin{Share: 0.5}, Scale: 1},
		image.Rect(0, 0, 1, 1):         {Scale: 1e-9},
	} {
		if got := place.area(layer, photo); got != want {
			t.Errorf("%+v: got %v, want %v", place, got, want)
		}
	}
}

func TestOverlayTurnsTheLayerAndNotThePicture(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	layer, upright := stillFile(t, wild(random, 7, 4, rgba8)), trial{format: "pam"}
	for orientation := 1; orientation <= 8; orientation++ {
		photo := wild(random, 30, 21, rgb8)
		photo.Meta.Orientation = orientation
		for _, place := range []Place{
			{Corner: new(image.Pt(-2, 3))}, {Halves: image.Pt(1, 1)}, {Halves: image.Pt(2, 0), Scale: 0.5, Margin: Margin{Share: 0.1}},
		} {
			step := overlayOf(t, layer, place, 0.8)
			marked := trial{}.process(t, pagesFile(t, photo), step)
			want := upright.process(t, upright.process(t, pagesFile(t, photo)).file, step)
			if got := marked.frames[0]; max(got.Meta.Orientation, 1) != orientation || got.Width != photo.Width {
				t.Errorf("orientation %d became %d", orientation, got.Meta.Orientation)
			}
			if !bytes.Equal(upright.process(t, marked.file).file, want.file) {
				t.Errorf("orientation %d, %+v: it shows otherwise than on the upright picture", orientation, place)
			}
		}
	}
}

func TestOverlayFitsTheLayerToEachPage(t *testing.T) {
	wide := rowOf(rgb8, make([]uint16, 3*4)...)
	wide.Meta.ICC = icc.FromColour(icc.AdobeRGB, icc.RGB)
	step := overlayOf(t, stillFile(t, rowOf(rgb8, 200, 60, 40)), Place{Scale: 0.5}, 1)
	o := trial{}.process(t, pagesFile(t, rowOf(gray8, 0, 0), wide), step)
	for i, want := range [][]byte{{200, 60, 40, 0, 0, 0}, {173, 62, 45, 173, 62, 45, 0, 0, 0, 0, 0, 0}} {
		isNear := func(a, b byte) bool { return max(a, b)-min(a, b) <= 1 }
		if got := o.frames[i].Pixels; !slices.EqualFunc(got, want, isNear) || o.notes.Warnings != nil {
			t.Errorf("page %d is %v, with %q", i+1, got, o.notes.Warnings)
		}
	}
}
