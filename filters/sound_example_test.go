package filters

import (
	"fmt"
	"math"
	"slices"

	"github.com/satkit-go/satkit/numeric"
)

func ExampleAmplify() {
	samples := []int16{20000, -20000, 100}
	clips := Amplify(samples, samples, factorOf(2), 16)
	fmt.Println(samples, clips.Total())
	// Output: [32767 -32768 200] 2
}

func ExampleMixSounds() {
	unity, sum := factorOf(1), make([]int16, 1)
	mixed := MixSounds(sum, []Track[int16]{{[]int16{30000}, unity}, {[]int16{30000}, unity}, {[]int16{-30000}, unity}}, 16, false)
	fmt.Println(sum, mixed.Total())
	// Output: [30000] 0
}

func ExampleRequantize() {
	shorts := make([]int16, 3)
	clips := Requantize(shorts, []float64{0.5, -1, 1.5}, Depth{To: 16}, 0)
	fmt.Println(shorts, clips.Total())
	// Output: [16384 -32768 32767] 1
}

func ExampleFadeOut() {
	samples := slices.Repeat([]int16{1000}, 6)
	FadeOut(samples, 1, 6, 4)
	fmt.Println(samples)
	// Output: [1000 1000 750 500 250 0]
}

func ExampleRemix() {
	half, mono := numeric.FromFloat[Share](0.5), make([]int16, 2)
	Remix(mono, []int16{32767, 32767, 100, -300}, [][]Share{{half, half}})
	fmt.Println(mono)
	// Output: [32767 -100]
}

func ExampleLimiter() {
	unity, _ := numeric.NewFactor(1)
	half, _ := numeric.NewFactor(0.5)
	limiter := NewLimiter[int16](Limit{Rate: 48000, Channels: 1, Bits: 16, Gain: unity, Ceiling: half})
	out := limiter.Process(nil, []int16{-32768, 1000})
	fmt.Println(limiter.Flush(out))
	// Output: [-16384 500]
}

func ExampleResampler() {
	resampler := NewResampler[int16](8000, 48000, 1, 16)
	resampler.Feed(slices.Repeat([]int16{16384}, 800))
	resampler.End()
	piece := make([]float64, 2000)
	for n := resampler.Drain(piece); n > 0; n = resampler.Drain(piece) {
		fmt.Printf("%d frames from %.2f\n", n, piece[0])
	}
	// Output:
	// 2000 frames from 0.49
	// 2000 frames from 0.50
	// 800 frames from 0.50
}

func ExampleMeter() {
	samples := make([]float64, 48000)
	for i := range samples {
		samples[i] = 0.1 * math.Sin(2*math.Pi*1000*float64(i)/48000)
	}
	meter := NewMeter[float64](48000, 0, []float64{1})
	meter.Add(samples)
	found := meter.Finish()
	fmt.Printf("peak %.2f, %.1f LUFS\n", found.Peak, found.Loudness.LUFS())
	// Output: peak 0.10, -23.0 LUFS
}
