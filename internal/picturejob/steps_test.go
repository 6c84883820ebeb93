package picturejob

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/picture"
)

// formula gives a colour sample before it is rounded or saturated.
type formula func(v float64, channel int) float64

// model is a kind of step in float64.
type model struct {
	amounts []string
	// formula may look at the whole picture.
	formula func(amount string, pixels []pixel, white float64) formula
	// slack is the documented error before rounding, in steps.
	slack float64
}

func numbersIn(amount string) (numbers []float64) {
	for text := range strings.SplitSeq(amount, ":") {
		number, _ := strconv.ParseFloat(text, 64)
		numbers = append(numbers, number)
	}
	return numbers
}

// ofNumber is a formula with one number, which treats every channel alike.
func ofNumber(f func(v, number, white float64) float64) func(string, []pixel, float64) formula {
	return func(amount string, _ []pixel, white float64) formula {
		number := numbersIn(amount)[0]
		return func(v float64, _ int) float64 { return f(v, number, white) }
	}
}

// huge and tiny are past every type that a step reckons in.
var (
	huge = "1" + strings.Repeat("0", 30)
	tiny = "0." + strings.Repeat("0", 30) + "1"
)

var models = map[string]model{
	"brighten": {
		amounts: []string{"0", "0.3", "1", "-1", "40", "-100.25", "255", "-255", "256", "65536", "-16777216", huge, "-" + huge, tiny},
		formula: ofNumber(func(v, levels, white float64) float64 { return v + levels*white/255 }),
		slack:   1e-9,
	},
	"gain": {
		amounts: []string{"0", "1", "0.5", "1.003", "2", "1.1:1:0.9", "0:65536:1", "256", "2147483648", huge, tiny},
		formula: func(amount string, _ []pixel, _ float64) formula {
			factors := numbersIn(amount)
			return func(v float64, channel int) float64 { return v * factors[channel%len(factors)] }
		},
		slack: 1e-4,
	},
	"contrast": {
		amounts: []string{"0", "1", "0.3", "1.3", "2", "65536", huge, tiny},
		formula: ofNumber(func(v, factor, white float64) float64 { return (v-(white+1)/2)*factor + (white+1)/2 }),
		slack:   1e-4,
	},
	"gamma": {
		amounts: []string{"1", "2.2", "0.45", "0.0001", "10000", huge, tiny},
		formula: ofNumber(func(v, gamma, white float64) float64 { return white * math.Pow(v/white, 1/gamma) }),
		slack:   0.01,
	},
	"exposure": {
		amounts: []string{"0", "1", "-0.7", "12", "-12", "19", "64", "-64", huge, "-" + huge},
		formula: ofNumber(func(v, stops, white float64) float64 { return white * exposed(v/white, stops) }),
		slack:   0.01,
	},
	"levels": {
		amounts: []string{"0:255", "16:235", "0:1", "254:255", "100.1:100.2", "127.3:127.3000000000001", "auto"},
		formula: func(amount string, pixels []pixel, white float64) formula {
			low, high := quantiles(pixels)
			if ends := numbersIn(amount); amount != "auto" {
				low, high = ends[0]*white/255, ends[1]*white/255
			}
			return func(v float64, _ int) float64 { return (v - low) * white / (high - low) }
		},
		slack: 1e-4,
	},
}

func exposed(share, stops float64) float64 {
	linear := share / 12.92
	if share > 0.04045 {
		linear = math.Pow((share+0.055)/1.055, 2.4)
	}
	if linear *= math.Exp2(min(stops, 500)); linear <= 0.0031308 {
		return linear * 12.92
	}
	return 1.055*math.Pow(linear, 1/2.4) - 0.055
}

// quantiles leaves a thousandth of the visible samples beyond each end.
func quantiles(pixels []pixel) (low, high float64) {
	var samples []float64
	for _, p := range pixels {
		if p[alphaAt] > 0 {
			samples = append(samples, p[:alphaAt]...)
		}
	}
	slices.Sort(samples)
	return samples[len(samples)/1000], samples[len(samples)-1-len(samples)/1000]
}

// checkColours compares a result with a model's unrounded pixels. Where the model is
// within its slack of an end, a sample may count as clipped or not.
func checkColours(t *testing.T, name string, o outcome, want []pixel, slack float64) {
	t.Helper()
	result := o.frames[0]
	white, got := whiteOf(result.Depth), pixelsOf(result, result.Depth)
	var least, most filters.Clips
	count := func(clips *filters.Clips, ifLow, ifHigh float64) {
		if ifLow < -0.5 {
			clips.Low++
		}
		if ifHigh >= white+0.5 {
			clips.High++
		}
	}
	for i := range want {
		for c, exact := range want[i][:result.Model.ColourChannels()] {
			if !(math.Abs(got[i][c]-min(max(exact, 0), white)) <= 0.5+slack) {
				t.Fatalf("%s: channel %d of pixel %d is %v, want %v", name, c, i, got[i][c], exact)
			}
			count(&least, exact+slack, exact-slack)
			count(&most, exact-slack, exact+slack)
		}
	}
	work := o.job.work
	if work.ClippedLow < least.Low || work.ClippedLow > most.Low || work.ClippedHigh < least.High || work.ClippedHigh > most.High {
		t.Errorf("%s: %d clipped low and %d high, want %v to %v", name, work.ClippedLow, work.ClippedHigh, least, most)
	}
	if samples := int64(len(want) * result.Model.ColourChannels()); work.Samples != samples {
		t.Errorf("%s: %d samples, want %d", name, work.Samples, samples)
	}
}

func TestEveryStepFollowsItsModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, kind := range StepKinds {
		m := models[kind.Name]
		if len(m.amounts) == 0 {
			t.Errorf("the step %s has no model", kind.Name)
		}
		for _, amount := range m.amounts {
			text := kind.Name + " " + amount
			steps := stepsOf(t, text)
			for _, layout := range everyLayout() {
				checkStep(t, text, steps[0], wild(random, 37, 19, layout), m, amount)
			}
		}
	}
}

func checkStep(t *testing.T, name string, step Step, source testImage, m model, amount string) {
	t.Helper()
	name += " on " + layoutName(source.Layout)
	o := trial{}.process(t, stillFile(t, source), step)
	if result := o.frames[0]; result.Depth != source.Depth || (result.Model == picture.Indexed) != (source.Model == picture.Indexed) {
		t.Fatalf("%s: the result is %v", name, result.Layout)
	}
	want, got := pixelsOf(source, source.Depth), pixelsOf(o.frames[0], source.Depth)
	f := m.formula(amount, want, whiteOf(source.Depth))
	for i := range want {
		if got[i][alphaAt] != want[i][alphaAt] {
			t.Fatalf("%s: the alpha of pixel %d went from %v to %v", name, i, want[i][alphaAt], got[i][alphaAt])
		}
		for c := range alphaAt {
			want[i][c] = f(want[i][c], c)
		}
	}
	checkColours(t, name, o, want, m.slack)
	if changed := !slices.Equal(got, pixelsOf(source, source.Depth)); changed && o.job.pass.change == (picture.Change{}) {
		t.Errorf("%s changes the picture, and does not say so", name)
	}
}

func layoutName(layout picture.Layout) string {
	names := map[picture.Model]string{picture.Gray: "grey", picture.GrayAlpha: "grey with alpha", picture.RGB: "RGB", picture.RGBA: "RGBA", picture.Indexed: "a palette"}
	return names[layout.Model] + " of " + strconv.Itoa(layout.Depth) + " bits"
}

func TestAutomaticLevelsMeasureAndJoinTheirNeighbours(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, layout := range everyLayout() {
		// Flattened first, so that there is a range to stretch.
		flat := trial{}.process(t, stillFile(t, wild(random, 61, 40, layout)), stepsOf(t, "contrast 0.3")...)
		checkStep(t, "levels auto", autoLevels{}, flat.frames[0], models["levels"], "auto")
	}
	o := trial{isPiped: true}.process(t, stillFile(t, rowOf(gray8, 0, 100, 200, 250)), stepsOf(t, "brighten 100", "levels auto", "brighten 10")...)
	if got := o.frames[0].Pixels; !slices.Equal(got, []byte{10, 175, 255, 255}) || o.job.work.ClippedHigh != 2 || o.job.work.Samples != 4 {
		t.Errorf("got %v, with %d of %d clipped", got, o.job.work.ClippedHigh, o.job.work.Samples)
	}
}

func TestStepsRunByStageAndShareOneCurve(t *testing.T) {
	layer := overlayOf(t, stillFile(t, rowOf(gray8, 7)), Place{}, 1)
	steps := arrange(slices.Insert(stepsOf(t, "gain 2", "brighten 1"), 1, layer), false)
	if len(steps) != 2 || steps[1] != layer {
		t.Fatalf("arranged as %v", steps)
	}
	settled, err := new(job).settle(steps)
	if err != nil || settled[0] != steps[0] {
		t.Errorf("a file has its own curve: %v", err)
	}
}

func TestTheJobStatesItsChange(t *testing.T) {
	plain, turned := rowOf(gray8, 1, 2), rowOf(gray8, 1, 2)
	turned.Meta.Orientation = 6
	layer := stillFile(t, plain)
	for name, c := range map[string]struct {
		trial trial
		file  []byte
		steps []Step
		want  picture.Change
	}{
		"converting":     {trial{format: "bmp"}, stillFile(t, plain), nil, picture.Change{}},
		"idle steps":     {trial{}, stillFile(t, plain), stepsOf(t, "brighten 0", "gain 1", "gamma 1", "levels 0:255"), picture.Change{}},
		"idle levels":    {trial{}, stillFile(t, rowOf(gray8, 0, 255)), stepsOf(t, "levels auto"), picture.Change{}},
		"a clear layer":  {trial{}, stillFile(t, plain), []Step{overlayOf(t, layer, Place{}, 0)}, picture.Change{}},
		"a tag kept":     {trial{}, pagesFile(t, turned), nil, picture.Change{}},
		"a tone":         {trial{}, stillFile(t, plain), stepsOf(t, "brighten 1"), picture.Change{Levels: true}},
		"narrowing":      {trial{options: Options{Depth: 8}}, stillFile(t, rowOf(rgba16, 1, 2, 3, 4)), nil, picture.Change{Levels: true}},
		"flattening":     {trial{format: "pnm"}, stillFile(t, rowOf(rgba8, 1, 2, 3, 4)), nil, picture.Change{Levels: true}},
		"a turn":         {trial{format: "bmp"}, pagesFile(t, turned), nil, picture.Change{Geometry: true}},
		"a turned layer": {trial{}, pagesFile(t, turned), []Step{overlayOf(t, layer, Place{}, 1)}, picture.Change{Content: true}},
	} {
		if got := c.trial.process(t, c.file, c.steps...).job.pass.change; got != c.want {
			t.Errorf("%s: %+v", name, got)
		}
	}
}
