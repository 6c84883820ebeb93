package jpeg

import "github.com/satkit-go/satkit/numeric"

// inKernel is how many of so many pixels a kernel does, if there is one.
func inKernel(present bool, pixels int) int {
	if !present {
		return 0
	}
	return pixels &^ (kernelPixels - 1)
}

// toRGB fills rgb from full-width planes, by the equations of JFIF (ITU-T T.871,
// section 7) with Q15 coefficients.
func toRGB(rgb, y, cb, cr []byte) {
	pixels := len(rgb) / 3
	y, cb, cr = y[:pixels], cb[:pixels], cr[:pixels]
	done := inKernel(simd.toRGB != nil, pixels)
	if done > 0 {
		simd.toRGB(&rgb[0], &y[0], &cb[0], &cr[0], done)
	}
	for i := done; i < pixels; i++ {
		luma, blue, red := int32(y[i]), int32(cb[i])-128, int32(cr[i])-128
		green := roundShift(roundShift(blue<<7*-11277, 15)+roundShift(red<<7*-23401, 15), 7)
		rgb[3*i] = numeric.SaturateCast[uint8](luma + roundShift(2*red*22970, 15))
		rgb[3*i+1] = numeric.SaturateCast[uint8](luma + green)
		rgb[3*i+2] = numeric.SaturateCast[uint8](luma + roundShift(2*blue*29032, 15))
	}
}

// fromRGB is the inverse. Each term keeps 8 fraction bits and is rounded down,
// which the constants at the end make up for.
func fromRGB(y, cb, cr, rgb []byte) {
	pixels := len(rgb) / 3
	y, cb, cr = y[:pixels], cb[:pixels], cr[:pixels]
	done := inKernel(simd.fromRGB != nil, pixels)
	if done > 0 {
		simd.fromRGB(&y[0], &cb[0], &cr[0], &rgb[0], done)
	}
	for i := done; i < pixels; i++ {
		r, g, b := int32(rgb[3*i]), int32(rgb[3*i+1]), int32(rgb[3*i+2])
		y[i] = byte((r*19595>>8 + g*38470>>8 + b*7471>>8 + 129) >> 8)
		cb[i] = byte((b<<7 - r*11059>>8 - g*21709>>8 + 0x807F) >> 8)
		cr[i] = byte((r<<7 - g*27439>>8 - b*5329>>8 + 0x807F) >> 8)
	}
}

// double repeats each sample of src.
func double(dst, src []byte) {
	dst = dst[:2*len(src)]
	done := inKernel(simd.double != nil, len(src))
	if done > 0 {
		simd.double(&dst[0], &src[0], done)
	}
	for i := done; i < len(src); i++ {
		dst[2*i], dst[2*i+1] = src[i], src[i]
	}
}

// smooth doubles a row by a triangle filter: three parts of the nearer sample to one
// of the farther, both across and between the two rows.
func smooth(dst, near, far []byte) {
	last := len(near) - 1
	dst, far = dst[:2*len(near)], far[:len(near)]
	done := inKernel(simd.smooth != nil, max(0, last-1)) // from sample 1, since it reads both neighbours
	if done > 0 {
		simd.smooth(&dst[2], &near[1], &far[1], done)
	}
	column := func(i int) int { return 3*int(near[i]) + int(far[i]) }
	for i := 0; i <= last; i = max(i, done) + 1 {
		dst[2*i] = byte((3*column(i) + column(max(i-1, 0)) + 8) >> 4)
		dst[2*i+1] = byte((3*column(i) + column(min(i+1, last)) + 7) >> 4)
	}
}

// halve averages squares of four. Ties go down and up in turn, so that no tint builds up.
func halve(dst, upper, lower []byte) {
	upper, lower = upper[:2*len(dst)], lower[:2*len(dst)]
	done := inKernel(simd.halve != nil, len(dst))
	if done > 0 {
		simd.halve(&dst[0], &upper[0], &lower[0], done)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = byte((int(upper[2*i]) + int(upper[2*i+1]) + int(lower[2*i]) + int(lower[2*i+1]) + 1 + i%2) >> 2)
	}
}
