package vec

import "github.com/satkit-go/satkit/numeric"

// WeighByAlpha copies pixels whose last channel is a straight alpha, and multiplies each
// colour by that alpha, exactly. Sums of such pixels go back through [NarrowByAlpha].
// It panics unless W is wider than T, and the slices hold whole pixels.
func WeighByAlpha[W ~uint16 | ~uint32, T Level](dst []W, src []T, channels int) {
	checkPixels(len(dst), len(src), channels)
	if sizeOf[W]() <= sizeOf[T]() {
		panic("vec: products that do not fit their type")
	}
	if channels == 4 { // the usual case, without the inner loop
		for i := 0; i < len(src); i += 4 {
			to, from := (*[4]W)(dst[i:]), (*[4]T)(src[i:])
			alpha := W(from[3])
			to[0], to[1], to[2], to[3] = W(from[0])*alpha, W(from[1])*alpha, W(from[2])*alpha, alpha
		}
		return
	}
	for last := channels - 1; last < len(src); last += channels {
		alpha := W(src[last])
		for i := last - channels + 1; i < last; i++ {
			dst[i] = W(src[i]) * alpha
		}
		dst[last] = alpha
	}
}

// NarrowByAlpha makes pixels with straight alpha from weighted sums of those of
// [WeighByAlpha]. Alpha is its sum ÷ 2^shift, and each colour is its sum ÷ alpha's sum, so
// a flat colour stays as it is whatever alpha does. Both are rounded to nearest with ties
// upward, and saturated. A pixel whose alpha is 0 is all zeros. The shift is at most 30.
func NarrowByAlpha[T Level, S Sum](dst []T, sums []S, channels int, shift uint) {
	checkPixels(len(dst), len(sums), channels)
	if shift > 30 {
		panic("vec: a shift above 30")
	}
	half := uint64(1) << shift >> 1
	for last := channels - 1; last < len(dst); last += channels {
		weight := uint64(max(sums[last], 0))
		alpha := numeric.SaturateCast[T]((weight + half) >> shift)
		dst[last] = alpha
		for i := last - channels + 1; i < last; i++ {
			dst[i] = 0
			if alpha > 0 {
				dst[i] = numeric.SaturateCast[T]((uint64(max(sums[i], 0)) + weight/2) / weight)
			}
		}
	}
}

func checkPixels(dstLength, srcLength, channels int) {
	checkLengths(dstLength, srcLength)
	if channels < 1 || dstLength%channels != 0 {
		panic("vec: a slice that does not hold whole pixels")
	}
}
