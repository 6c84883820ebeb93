package picturejob

import (
	"math"
	"slices"
	"sync"

	"github.com/satkit-go/satkit/numeric"
)

const (
	lobes = 3
	// weightBits is the fraction bits of a weight. A window's positive weights add up to under
	// 1.5, so its sum of 16-bit samples fits 31 bits.
	weightBits = 14
)

// window is the stored pixels that make one pixel of a result.
type window struct {
	first   int
	weights []int16 // they add up to exactly 1, so that a flat area stays as it is
}

func (w window) end() int { return w.first + len(w.weights) }

// maxTaps is the most weights that a window has.
func (a axis) maxTaps() int { return min(a.from, 2*int(math.Ceil(lobes*max(a.reduction(), 1)))+1) }

// window fills room, of maxTaps, with Lanczos's weights for pixel i of the result. At the
// picture's edge, those that lie inside share the whole.
//
// Every product here is converted, which keeps arm64 from fusing it into a sum: the
// weights must be the same on every machine.
func (a axis) window(i int, room []int16) window {
	if a.isMirrored {
		a.isMirrored = false
		w := a.window(a.to-1-i, room)
		slices.Reverse(w.weights)
		return window{a.from - w.end(), w.weights}
	}
	if a.scaled == int64(a.from) {
		return window{int(a.skip) + i, append(room[:0], 1<<weightBits)}
	}
	centre, stretch := float64((float64(a.skip+int64(i))+0.5)*a.reduction()), max(a.reduction(), 1)
	reach := float64(lobes * stretch)
	first, end := int(max(centre-reach+0.5, 0)), int(min(centre+reach+0.5, float64(a.from)))
	curve, stepsInPixel := lanczos(), curveSteps/stretch
	weight := func(k int) float64 { return curve.at(float64((float64(first+k) + 0.5 - centre) * stepsInPixel)) }
	weights, total := room[:end-first], 0.0
	for k := range weights {
		total += weight(k)
	}
	// Rounding the running sum, and not each weight, keeps even thousands of tiny ones true.
	sum, given := 0.0, 0.0
	for k := range weights {
		sum += weight(k)
		due := math.RoundToEven(sum / total * (1 << weightBits))
		weights[k], given = numeric.SaturateFloat[int16](due-given), due
	}
	return window{first, weights}
}

// grouped fills room with the same window for a row whose pixels each stand for so many.
func (w window) grouped(factor int, room []int16) window {
	first := w.first / factor
	weights := room[:(w.end()-1)/factor+1-first]
	clear(weights)
	for k, weight := range w.weights {
		weights[(w.first+k)/factor-first] += weight
	}
	return window{first, weights}
}

// curveSteps is enough points in a lobe for straight lines between them to be true to 1e-6.
const curveSteps = 1024

// lanczosCurve runs from the filter's centre to just past its end.
type lanczosCurve [lobes*curveSteps + 2]float64

var lanczos = sync.OnceValue(func() *lanczosCurve {
	var curve lanczosCurve
	for i := range lobes * curveSteps {
		curve[i] = sinc(float64(i)/curveSteps) * sinc(float64(i)/(lobes*curveSteps))
	}
	return &curve
})

// at takes a place in steps, from -lobes to lobes.
func (c *lanczosCurve) at(place float64) float64 {
	place = math.Abs(place)
	i := min(int(place), lobes*curveSteps)
	return c[i] + float64((c[i+1]-c[i])*(place-float64(i)))
}

// sinc is sin(πx) ÷ πx, to within 1e-7. The last bits of math.Sin differ between machines.
func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	whole := math.RoundToEven(x)
	angle := math.Pi * (x - whole) // within a quarter turn of 0
	if int(whole)%2 != 0 {
		angle = -angle
	}
	series := 0.0
	for _, term := range [...]float64{-1.0 / 39916800, 1.0 / 362880, -1.0 / 5040, 1.0 / 120, -1.0 / 6, 1} {
		series = float64(series*(angle*angle)) + term
	}
	return angle * series / (math.Pi * x)
}
