package picturejob

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
)

// mixed is the model of one pixel of a mix.
func mixed(mode filters.Mode, weights []float64, sources []pixel, white float64) (result pixel) {
	var total, most float64
	for i, p := range sources {
		total, most = total+weights[i], max(most, p[alphaAt])
	}
	if mode == filters.Average {
		for i, p := range sources {
			result[alphaAt] += weights[i] / total * p[alphaAt]
		}
		for i, p := range sources {
			for c := 0; c < alphaAt && result[alphaAt] > 0; c++ {
				result[c] += weights[i] / total * p[alphaAt] * p[c] / result[alphaAt]
			}
		}
		return result
	}
	result[alphaAt] = most
	for i, p := range sources {
		for c, v := range p[:alphaAt] {
			if share := p[alphaAt] / most; most > 0 && mode == filters.Multiply {
				v = white - (white-v)*share
			} else if most > 0 {
				v *= share
			}
			switch sofar := result[c]; {
			case i == 0 || mode == filters.Add:
				result[c] += weights[i] * v
			case mode == filters.Subtract:
				result[c] -= weights[i] * v
			case mode == filters.Difference:
				result[c] = math.Abs(sofar - v)
			case mode == filters.Multiply:
				result[c] = sofar * v / white
			case mode == filters.Screen:
				result[c] = white - (white-sofar)*(white-v)/white
			}
		}
	}
	return result
}

func TestEveryMixFollowsItsModel(t *testing.T) {
	random, layouts := rand.New(rand.NewPCG(5, 6)), everyLayout()
	for mode := filters.Average; ; mode++ {
		if _, err := filters.NewPictureMix(mode, 2, nil); err != nil {
			return // past the last mode
		}
		for _, weights := range [][]float64{nil, {0.7, 0.3, 0}, {30, 0.5, 0.25}, {9000, 0.001, 999}} {
			if _, err := filters.NewPictureMix(mode, 3, weights); err != nil {
				continue // the mode takes none
			}
			for _, layout := range layouts {
				other := layouts[random.IntN(len(layouts))]
				for _, second := range []picture.Layout{layout, other} {
					checkMix(t, mode, weights, wild(random, 41, 27, layout), wild(random, 41, 27, second), wild(random, 41, 27, layout))
				}
			}
		}
	}
}

func checkMix(t *testing.T, mode filters.Mode, weights []float64, a, b, c testImage) {
	t.Helper()
	name := fmt.Sprintf("mode %d by %v of %s and %s", mode, weights, layoutName(a.Layout), layoutName(b.Layout))
	o := trial{}.mix(t, mode, weights, stillFile(t, a), stillFile(t, b), stillFile(t, c))
	depth, slack := max(a.Depth, b.Depth), 0.125
	if weights == nil {
		weights = []float64{1, 1, 1}
	}
	if !o.job.pass.change.Content || o.frames[0].Depth != depth {
		t.Fatalf("%s: %v, with the change %+v", name, o.frames[0].Layout, o.job.pass.change)
	}
	if mode > filters.Subtract {
		slack = 0.5 // it rounds after the second picture too
	}
	if o.frames[0].Model.HasAlpha() && mode != filters.Average {
		slack += (weights[0] + weights[1] + weights[2]) / 2 // each weakened colour is rounded
	}
	want, second, third, got := pixelsOf(a, depth), pixelsOf(b, depth), pixelsOf(c, depth), pixelsOf(o.frames[0], depth)
	for i := range want {
		want[i] = mixed(mode, weights, []pixel{want[i], second[i], third[i]}, whiteOf(depth))
		if math.Abs(got[i][alphaAt]-want[i][alphaAt]) > 0.501 {
			t.Fatalf("%s: pixel %d is %v, want %v", name, i, got[i], want[i])
		}
		// The rounding of the weights tells on a mean as far as its alpha is faint.
		if mode == filters.Average && want[i][alphaAt] < whiteOf(depth)/256 {
			want[i] = got[i]
		}
	}
	checkColours(t, name, o, want, slack)
}

func TestMixTellsHowInputsDiffer(t *testing.T) {
	plain, wide, standard, quick := rowOf(rgb8, 1, 2, 3), rowOf(rgb8, 1, 2, 3), rowOf(rgb8, 1, 2, 3), rowOf(rgb8, 1, 2, 3)
	wide.Meta.ICC = icc.FromColour(icc.AdobeRGB, icc.RGB)
	standard.Meta.ICC = icc.FromColour(picture.Colour{SRGB: true}, icc.RGB)
	quick.Delay = time.Second / 50
	for name, c := range map[string]struct {
		first, second []byte
		lost          []media.LossKind
	}{
		"one profile":    {stillFile(t, wide), stillFile(t, wide), nil},
		"sRGB, and none": {stillFile(t, plain), stillFile(t, standard), nil},
		"two profiles":   {stillFile(t, standard), stillFile(t, wide), nil},
		"one timing":     {animationFile(t, 0, quick, plain), animationFile(t, 0, quick, plain), nil},
		"two timings":    {animationFile(t, 0, quick, plain), animationFile(t, 0, quick, quick), []media.LossKind{media.LostFrames}},
		"two loops":      {animationFile(t, 0, quick, plain), animationFile(t, 2, quick, plain), []media.LossKind{media.LostFrames}},
	} {
		if o := (trial{}).mix(t, filters.Average, nil, c.first, c.second); !slices.Equal(o.lost(), c.lost) || o.notes.Warnings != nil {
			t.Errorf("%s: %+v", name, o.notes)
		}
	}
}

func TestMixLosesWhatOnlyLaterInputsHold(t *testing.T) {
	with := func(meta picture.Metadata) []byte {
		img := rowOf(gray8, 1)
		img.Meta = meta
		return stillFile(t, img)
	}
	plain, titled := with(picture.Metadata{}), with(picture.Metadata{Text: []picture.Text{{Key: "Title", Value: "Dusk"}}})
	private := with(picture.Metadata{Pieces: []picture.Piece{{Home: "png", ID: "prVt"}}})
	tags, unexplained := []media.LossKind{media.LostTags}, []media.LossKind{media.LostUnexplained}
	for name, c := range map[string]struct {
		first, second []byte
		lost          []media.LossKind
	}{
		"the first's text":   {titled, plain, nil},
		"the same text":      {titled, titled, nil},
		"the second's text":  {plain, titled, tags},
		"the same chunk":     {private, private, nil},
		"the second's chunk": {plain, private, tags},
		"trailing bytes":     {plain, slices.Concat(plain, []byte("more")), unexplained},
		"bytes found late":   {plain, []byte("P5 1 1 255 a more"), unexplained},
	} {
		if o := (trial{}).mix(t, filters.Average, nil, c.first, c.second); !slices.Equal(o.lost(), c.lost) {
			t.Errorf("%s: %+v", name, o.notes)
		}
		if o := (trial{options: Options{Strip: true}}).mix(t, filters.Average, nil, c.first, c.second); o.lost() != nil {
			t.Errorf("%s, stripped: %+v", name, o.notes)
		}
	}
}

func TestMixTakesEachPageAsItIs(t *testing.T) {
	first := pagesFile(t, rowOf(gray8, 10), rowOf(rgba16, 1000, 2000, 3000, 65535))
	second := pagesFile(t, rowOf(gray8, 20), rowOf(rgba8, 9, 9, 9, 0))
	secondPage := []pixel{{1000, 2000, 3000, 65535}}
	for _, format := range []string{"tiff", "png"} {
		o := trial{format: format}.mix(t, filters.Add, nil, first, second)
		if pixelsOf(o.frames[0], 8)[0][0] != 30 || !slices.Equal(pixelsOf(o.frames[1], 16), secondPage) || o.lost() != nil {
			t.Errorf("%s: %v, %+v", format, o.frames, o.notes)
		}
	}
	if o := (trial{options: Options{Frame: 2}}).mix(t, filters.Add, nil, first, second); !slices.Equal(pixelsOf(o.frames[0], 16), secondPage) {
		t.Errorf("the second page alone: %v", o.frames)
	}
}

func TestMixIsOfUprightPictures(t *testing.T) {
	turned := func(orientation int, samples ...uint16) []byte {
		img := rowOf(gray8, samples...)
		img.Meta.Orientation = orientation
		return pagesFile(t, img)
	}
	for _, second := range [][]byte{turned(8, 10, 20), turned(6, 20, 10)} {
		got := trial{}.mix(t, filters.Add, nil, turned(8, 1, 2), second).frames[0]
		if got.Height != 2 || got.Meta.Orientation > 1 || !slices.Equal(got.Pixels, []byte{22, 11}) {
			t.Errorf("got %+v", got)
		}
	}
}

func TestMixIsInTheFirstColourSpace(t *testing.T) {
	plain, wide := rowOf(rgb8, 200, 60, 40), rowOf(rgb8, 173, 62, 45) // one colour
	wide.Meta.ICC = icc.FromColour(icc.AdobeRGB, icc.RGB)
	for _, pair := range [][2]testImage{{plain, wide}, {wide, plain}} {
		o := trial{}.mix(t, filters.Difference, nil, stillFile(t, pair[0]), stillFile(t, pair[1]))
		if got := o.frames[0]; slices.Max(got.Pixels) > 1 || !slices.Equal(got.Meta.ICC, pair[0].Meta.ICC) {
			t.Errorf("they differ by %v", got.Pixels)
		}
	}
}

func TestMixResizesEachInputFirst(t *testing.T) {
	size, err := ParseSize("2x1", true)
	if err != nil {
		t.Fatal(err)
	}
	o := trial{options: Options{Resize: size}}.mix(t, filters.Add, nil, stillFile(t, rowOf(gray8, 7)), stillFile(t, rowOf(gray8, 9, 9, 9, 9)))
	if got := o.frames[0].Pixels; !slices.Equal(got, []byte{16, 16}) {
		t.Errorf("got %v", got)
	}
}
