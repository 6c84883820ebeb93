package vec

import "github.com/satkit-go/satkit/numeric"

// Scale16 sets each dst[i] to src[i] times the Q15 form of factor, rounded to
// nearest with ties upward and saturated, and counts what clipped.
func Scale16(dst, src []int16, factor numeric.Factor) Clips {
	checkLengths(len(dst), len(src))
	gain, shift := factor.Q15()
	// From 2¹⁶ up, every sample but 0 clips.
	mantissa := int64(gain.Rep()) << (min(max(shift, 15), 17) - 15)
	right := 15 - min(shift, 15)
	var clips Clips
	done := inBlocks[int16](len(dst))
	switch {
	case simd.scaleDownI16 == nil || done == 0 || shift > 15:
		done = 0
	case shift == 0:
		simd.scaleDownI16(start(dst), start(src), 2*done, repeated(gain.Rep()))
	default:
		lo, hi := unclipped(mantissa, right, 16)
		done, clips = runCounting(simd.scale[i16], dst, src, int16(lo), int16(hi), uint32(mantissa), 1<<right>>1, uint32(right))
	}
	for i := done; i < len(dst); i++ {
		dst[i] = int16(clips.clamp((int64(src[i])*mantissa+1<<right>>1)>>(right&15), -1<<15, 1<<15-1))
	}
	return clips
}

// Scale32 sets each dst[i] to src[i] × factor, rounded to nearest with ties upward
// and saturated to a signed number of 2 to 32 bits, and counts what clipped.
func Scale32(dst, src []int32, factor numeric.Factor, bits int) Clips {
	if bits < 2 || bits > 32 {
		panic("vec: a depth outside 2 to 32 bits")
	}
	gain, shift := factor.Q31()
	greatest := int64(1)<<(bits-1) - 1
	lo, hi := unclipped(int64(gain.Rep()), 31-shift, bits)
	done, clips := runCounting(simd.scale[i32], dst, src, lo, hi, uint32(gain.Rep()), uint32(greatest), uint32(31-shift))
	for i := done; i < len(dst); i++ {
		dst[i] = int32(clips.clamp(factor.Apply(src[i]), ^greatest, greatest))
	}
	return clips
}

// unclipped is the range of samples for which sample × mantissa, rounded at
// right fraction bits, fits in so many bits.
func unclipped(mantissa int64, right uint, bits int) (lo, hi int32) {
	if mantissa == 0 {
		return numeric.Limits[int32]()
	}
	reach, half := int64(1)<<(bits-1)<<right, int64(1)<<right>>1
	return numeric.SaturateCast[int32](-(reach + half) / mantissa), numeric.SaturateCast[int32]((reach - half - 1) / mantissa)
}
