package filters

import "math"

// fillSinc makes taps a low-pass filter under a Kaiser window. It gives the signal
// at offset (0 to 1) past tap len/2 − 1. Cutoff is a share of the Nyquist rate.
func fillSinc(taps []float32, offset, cutoff, beta float64) {
	half := float64(len(taps) / 2)
	scale := cutoff / besselI0(beta)
	for i := range taps {
		x := float64(i) - (half - 1) - offset
		tap := scale * besselI0(beta*math.Sqrt(max(0, 1-x*x/(half*half))))
		if angle := math.Pi * cutoff * x; angle != 0 {
			tap *= math.Sin(angle) / angle
		}
		taps[i] = float32(tap)
	}
}

func besselI0(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-12*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

// appendChannel appends one channel of interleaved samples. What is not finite
// becomes 0, so that one bad sample cannot spread.
func appendChannel[T Sound](plane []float32, samples []T, channel, channels int) []float32 {
	at := len(plane)
	plane = append(plane, make([]float32, len(samples)/channels)...)
	for i, added := 0, plane[at:]; i < len(added); i++ {
		if v := samples[i*channels+channel]; !isFloat[T]() || math.Abs(float64(v)) < 1e30 {
			added[i] = float32(v)
		}
	}
	return plane
}
