package vec

// Convolve sets dst[i×dstStep], for each i under n, to the dot product of taps and
// the samples from src[i×srcStep] on. It is the inner loop of a polyphase filter.
// The number of taps is a multiple of 8 above 0, and both steps are above 0.
// Products are not fused and are summed in one fixed order, on every back end.
// dst must not overlap src.
func Convolve(dst []float32, dstStep int, src []float32, srcStep int, taps []float32, n int) {
	if n <= 0 {
		return
	}
	if len(taps) == 0 || len(taps)%8 != 0 || dstStep < 1 || srcStep < 1 ||
		len(dst) == 0 || len(src) < len(taps) || n-1 > (len(dst)-1)/dstStep || n-1 > (len(src)-len(taps))/srcStep {
		panic("vec: a convolution that does not fit its slices")
	}
	if simd.convolve == nil {
		for i := range n {
			dst[i*dstStep] = dot(taps, src[i*srcStep:])
		}
		return
	}
	if n < 4 {
		// With steps of 0 the kernel gives one result four times, still faster than Go.
		for i := range n {
			simd.convolve(&dst[i*dstStep], 0, &src[i*srcStep], 0, &taps[0], len(taps), 1)
		}
		return
	}
	simd.convolve(&dst[0], dstStep, &src[0], srcStep, &taps[0], len(taps), n/4)
	if last := n - 4; n%4 != 0 {
		simd.convolve(&dst[last*dstStep], dstStep, &src[last*srcStep], srcStep, &taps[0], len(taps), 1)
	}
}

func dot(taps, src []float32) float32 {
	var a, b, c, d, e, f, g, h float32
	for i := 0; i < len(taps); i += 8 {
		t, s := (*[8]float32)(taps[i:]), (*[8]float32)(src[i:])
		// The conversions forbid a fused multiply and add.
		a += float32(t[0] * s[0])
		b += float32(t[1] * s[1])
		c += float32(t[2] * s[2])
		d += float32(t[3] * s[3])
		e += float32(t[4] * s[4])
		f += float32(t[5] * s[5])
		g += float32(t[6] * s[6])
		h += float32(t[7] * s[7])
	}
	return ((a + b) + (c + d)) + ((e + f) + (g + h))
}
