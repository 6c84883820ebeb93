package filters

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
)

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
		taps[i] = numeric.SaturateFloat32(tap)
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

// appendChannel appends one channel of interleaved samples, rounded to 24 bits. What
// is wild or not finite becomes 0, so that it cannot spread, and no sum overflows.
func appendChannel[T Sound](plane []float32, samples []T, channel, channels int) []float32 {
	at := len(plane)
	plane = append(plane, make([]float32, len(samples)/channels)...)
	for i, added := 0, plane[at:]; i < len(added); i++ {
		if v := samples[i*channels+channel]; !isFloat[T]() {
			added[i] = float32(int64(v))
		} else if isTame(float64(v)) {
			added[i] = numeric.SaturateFloat32(float64(v))
		}
	}
	return plane
}
