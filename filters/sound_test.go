package filters

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func tone(rate int, frequency, seconds, dB float64, channels int) []float64 {
	var samples []float64
	for i := range int(seconds * float64(rate)) {
		for v, c := math.Pow(10, dB/20)*math.Sin(2*math.Pi*frequency*float64(i)/float64(rate)), 0; c < channels; c++ {
			samples = append(samples, v)
		}
	}
	return samples
}

func decibels(share float64) float64 { return 20 * math.Log10(share) }

func TestMixWithGains(t *testing.T) {
	sum := make([]int32, 3)
	mixed := MixSounds(sum, []Track[int32]{{[]int32{3, -3, 8000000}, factorOf(0.5)}, {[]int32{0, 0, 8000000}, factorOf(1)}}, 24, false)
	if !slices.Equal(sum, []int32{2, -1, 8388607}) || mixed.High != 1 || mixed.Peak != 12000000.0/(1<<23) {
		t.Errorf("got %v, %+v", sum, mixed)
	}
}

func TestRequantize(t *testing.T) {
	shorts := make([]int16, 5)
	clips := Requantize(shorts, []float64{1, -1, 1.5, math.NaN(), math.Inf(-1)}, Depth{To: 16}, 0)
	if !slices.Equal(shorts, []int16{32767, -32768, 32767, 0, -32768}) || clips != (Clips{Low: 1, High: 2}) {
		t.Errorf("got %v, %v", shorts, clips)
	}
	// A quarter of a step survives dither as the mean, and the error's power is ¼.
	dithered := make([]int16, 100000)
	Requantize(dithered, append(slices.Repeat([]int32{1 << 14}, len(dithered)-1), 0), Depth{From: 32, To: 16, Dither: true}, 0)
	var mean, power float64
	for _, v := range dithered {
		mean, power = mean+float64(v)/1e5, power+math.Pow(float64(v)-0.25, 2)/1e5
	}
	if math.Abs(mean-0.25) > 0.01 || math.Abs(power-0.25) > 0.01 || dithered[len(dithered)-1] != 0 {
		t.Errorf("mean %v, power %v", mean, power)
	}
}

func TestFades(t *testing.T) {
	in, out := slices.Repeat([]int16{1000}, 6), slices.Repeat([]int16{1000}, 6)
	FadeIn(in, 1, 0, 4)
	FadeOut(out, 1, 6, 4)
	if got := fmt.Sprint(in, out); got != "[0 250 500 750 1000 1000] [1000 1000 750 500 250 0]" {
		t.Error(got)
	}
}

func TestLimiter(t *testing.T) {
	in := make([]int16, 2*48000)
	Requantize(in, tone(48000, 440, 1, -12, 2), Depth{To: 16}, 0)
	in[0], in[48000], in[len(in)-1] = 32767, -32768, 30000
	limiter := NewLimiter[int16](Limit{Rate: 48000, Channels: 2, Bits: 16, Gain: factorOf(1), Ceiling: factorOf(0.5)})
	var out []int16
	for part := range slices.Chunk(in, 154) {
		out = limiter.Process(out, part)
	}
	out = limiter.Flush(out)
	if len(out) != len(in) || Peak(out, 16) != 0.5 || !slices.Equal(out[10000:47000], in[10000:47000]) || !limiter.Reduced() {
		t.Errorf("%d samples, peak %v", len(out), Peak(out, 16))
	}
}

func measure(rate int, weights []float64, samples []float64) Measures {
	meter := NewMeter[float64](rate, 0, weights)
	meter.Add(samples)
	return meter.Finish()
}

// Cases 1 to 6 of EBU Tech 3341, at a quarter of their lengths.
func TestLoudnessOfEBUTones(t *testing.T) {
	for _, rate := range []int{44100, 48000} {
		for i, c := range []struct {
			want  float64
			parts [][2]float64 // seconds, dBFS
		}{
			{-23, [][2]float64{{20, -23}}},
			{-33, [][2]float64{{20, -33}}},
			{-23, [][2]float64{{10, -36}, {60, -23}, {10, -36}}},
			{-23, [][2]float64{{10, -72}, {10, -36}, {60, -23}, {10, -36}, {10, -72}}},
			{-23, [][2]float64{{20, -26}, {20.1, -20}, {20, -26}}},
		} {
			var samples []float64
			for _, part := range c.parts {
				samples = append(samples, tone(rate, 1000, part[0]/4, part[1], 2)...)
			}
			if got := measure(rate, []float64{1, 1}, samples).Loudness.LUFS(); math.Abs(got-c.want) > 0.1 {
				t.Errorf("case %d at %d Hz: %.2f LUFS", i+1, rate, got)
			}
		}
	}
	surround := tone(48000, 1000, 5, 0, 5)
	for i := range surround {
		surround[i] *= math.Pow(10, [...]float64{-28, -28, -24, -30, -30}[i%5]/20)
	}
	if got := measure(48000, []float64{1, 1, 1, 1.41, 1.41}, surround).Loudness.LUFS(); math.Abs(got+23) > 0.1 {
		t.Errorf("case 6: %.2f LUFS", got)
	}
	if got := measure(48000, []float64{1}, tone(48000, 1000, 0.39, 0, 1)).Loudness.LUFS(); !math.IsInf(got, -1) {
		t.Errorf("under 400 ms: %v", got)
	}
}

// Cases 15 to 19 of EBU Tech 3341, which allows −0.4 to +0.2 dB.
func TestTruePeakOfEBUTones(t *testing.T) {
	for _, c := range [][3]float64{{4, 0, 0.5}, {4, 45, 0.5}, {6, 60, 0.5}, {8, 67.5, 0.5}, {4, 45, 1.41}} {
		samples := make([]float64, 9600)
		for i := range samples {
			samples[i] = c[2] * math.Sin(2*math.Pi*(float64(i)/c[0]+c[1]/360))
		}
		FadeIn(samples, 1, 0, 480)
		FadeOut(samples, 1, 9600, 480)
		if off := decibels(measure(48000, []float64{1}, samples).TruePeak / c[2]); off < -0.4 || off > 0.2 {
			t.Errorf("%v: off by %.2f dB", c, off)
		}
	}
}

func resample(from, to, chunk int, samples []float64) (out []float64) {
	resampler := NewResampler[float64](from, to, 1, 0)
	for part := range slices.Chunk(samples, chunk) {
		out = resampler.Process(out, part)
	}
	return resampler.Flush(out)
}

func TestResampler(t *testing.T) {
	for _, rates := range [][2]int{{44100, 48000}, {48000, 44100}, {96000, 8000}, {8000, 96000}, {44100, 44101}, {48001, 11025}, {384000, 4000}} {
		from, to := rates[0], rates[1]
		nyquist := float64(min(from, to)) / 2
		for _, share := range []float64{0.05, 0.9, 1.001, 1.07} {
			if share*nyquist >= float64(from)/2 {
				continue
			}
			in := tone(from, share*nyquist, 0.2, 0, 1)
			out := resample(from, to, 5000, in)
			if len(out) != int(math.Round(float64(len(in)*to)/float64(from))) || !slices.Equal(out, resample(from, to, 333, in)) {
				t.Fatalf("%v: %d frames from %d, or they depend on the grouping", rates, len(out), len(in))
			}
			// What is left after taking out the same tone, undelayed, is the error.
			ideal := tone(to, share*nyquist, 0.2, 0, 1)
			var along, norm, rest float64
			for i := to / 20; i < to*3/20 && share < 1; i++ {
				along, norm = along+out[i]*ideal[i], norm+ideal[i]*ideal[i]
			}
			gain := along / max(norm, 1)
			for i := to / 20; i < to*3/20; i++ {
				rest += (out[i] - gain*ideal[i]) * (out[i] - gain*ideal[i]) * 2 / float64(to/10)
			}
			if noise := decibels(math.Sqrt(rest)); noise > -110 || share < 1 && math.Abs(decibels(gain)) > 0.05 {
				t.Errorf("%v at %v of Nyquist: gain %.3f dB, error %.1f dB", rates, share, decibels(gain), noise)
			}
		}
	}
}
