package soundjob

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/sound"
)

// model is a step with one amount, and what it should do, in float64.
type model struct {
	amount string
	step   Step // for a kind that has no Parse
	result func(take) []float64
	within tolerance
}

// models has an entry for each of StepKinds.
var models = map[string][]model{
	"gain": {gainModel("0x", 0), gainModel("30%", 0.3), gainModel("1x", 1), gainModel("2x", 2), gainModel("1.0001x", 1.0001), gainModel("2e9x", 2e9)},
	"limit": {
		{amount: "0dB", result: limiterModel(1, 1, samplePeaks), within: limiterError},
		{amount: "25%", result: limiterModel(1, 0.25, samplePeaks), within: limiterError},
	},
	"true-peak": {truePeakModel(1, 1), truePeakModel(1.7, 1), truePeakModel(30, 1), truePeakModel(30, 0.5), truePeakModel(0.001, 0.5)},
	"fade-in": {
		{amount: "0", result: fadeModel(func(float64, float64) float64 { return 1 })},
		{amount: "0.2s", result: fadeModel(func(frame, _ float64) float64 { return frame / 1600 }), within: fadeError},
		{amount: "10s", result: fadeModel(func(frame, _ float64) float64 { return frame / 80000 }), within: fadeError},
	},
	"fade-out": {
		{amount: "0.2s", result: fadeModel(func(frame, all float64) float64 { return (all - 1 - frame) / 1600 }), within: fadeError},
		{amount: "10s", result: fadeModel(func(frame, all float64) float64 { return (all - 1 - frame) / all }), within: fadeError},
	},
}

var (
	fadeError = tolerance{steps: 0.5}
	// The gain of a limiter has 31 bits, and its rounding adds up over a recovery.
	limiterError = tolerance{steps: 1, share: 1e-6}
)

// times leaves what is not finite as it is, unless it is silenced.
func times(v, gain float64) float64 {
	switch {
	case gain == 0:
		return 0
	case !isFinite(v):
		return v
	}
	return clamped(v*gain, sound.F64)
}

func gainModel(amount string, gain float64) model {
	return model{amount: amount, within: tolerance{steps: 1.5}, result: func(k take) (out []float64) {
		for _, v := range k.samples {
			out = append(out, times(v, gain))
		}
		return out
	}}
}

// fadeModel rounds its gains to 31 bits.
func fadeModel(gain func(frame, frames float64) float64) func(take) []float64 {
	return func(k take) (out []float64) {
		channels := k.header.Channels
		for i, v := range k.samples {
			line := min(1, gain(float64(i/channels), float64(len(k.samples)/channels)))
			out = append(out, times(v, math.Round(line*0x1p31)/0x1p31))
		}
		return out
	}
}

// tame is a sample as filters with a memory hear it.
func (k take) tame(frame, channel int) float64 {
	at := frame*k.header.Channels + channel
	if frame < 0 || at >= len(k.samples) || !(math.Abs(k.samples[at]) < filters.WildLevel) {
		return 0
	}
	return k.samples[at]
}

// between is a channel's wave at a time in frames, through a Kaiser-windowed sinc that
// reaches so many frames each way.
func (k take) between(time float64, channel, reach int, cutoff, beta float64) (sum float64) {
	bessel := func(x float64) (total float64) {
		for n, term := 1.0, 1.0; term > 1e-14; n++ {
			total += term
			term *= x * x / (4 * n * n)
		}
		return total
	}
	for frame := int(time) - reach + 1; frame <= int(time)+reach; frame++ {
		x := float64(frame) - time
		tap := cutoff * bessel(beta*math.Sqrt(1-x*x/float64(reach*reach)))
		if x != 0 {
			tap *= math.Sin(math.Pi*cutoff*x) / (math.Pi * cutoff * x)
		}
		sum += tap * k.tame(frame, channel)
	}
	return sum / bessel(beta)
}

func samplePeaks(k take, frame int) (peak float64) {
	for c := range k.header.Channels {
		peak = max(peak, math.Abs(k.tame(frame, c)))
	}
	return peak
}

// eighths holds the 32 taps for each eighth of a frame.
var eighths = sync.OnceValue(func() (taps [8][32]float64) {
	for phase := range taps {
		for tap := range taps[phase] {
			impulse := take{sound.Header{Channels: 1}, make([]float64, 32)}
			impulse.samples[tap] = 1
			taps[phase][tap] = impulse.between(15+float64(phase)/8, 0, 16, 1, 8)
		}
	}
	return taps
})

func truePeaks(k take, frame int) (peak float64) {
	for c := range k.header.Channels {
		var near [32]float64
		for i := range near {
			near[i] = k.tame(frame-15+i, c)
		}
		for _, taps := range eighths() {
			sum := 0.0
			for i, tap := range taps {
				sum += tap * near[i]
			}
			peak = max(peak, math.Abs(sum))
		}
	}
	return peak
}

func truePeakModel(gain, ceiling float64) model {
	return model{
		amount: fmt.Sprint(gain, " under ", ceiling), step: truePeakLimit{factor(gain), factor(ceiling)},
		result: limiterModel(gain, ceiling, truePeaks), within: limiterError,
	}
}

// limiterModel is the mean over 5 ms of the least gain needed within 5 ms, which
// recovers in a straight line.
func limiterModel(gain, ceiling float64, peakAt func(take, int) float64) func(take) []float64 {
	const window, recovery = testRate/200 + 1, testRate/11 + 1
	return func(k take) (out []float64) {
		top := clamped(ceiling, k.header.Encoding)
		var needs, levels []float64
		for frame, level := 0, gain; frame < len(k.samples)/k.header.Channels+window; frame++ {
			needs = append(needs, min(gain, top/peakAt(k, frame)))
			level = min(level+gain/recovery, slices.Min(needs[max(0, frame-window+1):]))
			levels = append(levels, level)
		}
		for i, v := range k.samples {
			mean := 0.0
			for _, level := range levels[i/k.header.Channels:][:window] {
				mean += level / window
			}
			if math.IsNaN(v) {
				v = 0
			}
			out = append(out, min(max(v*mean, -top), top))
		}
		return out
	}
}
