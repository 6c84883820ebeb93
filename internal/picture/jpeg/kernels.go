package jpeg

// kernels holds nil wherever a back end has nothing better than Go. Each gives the
// same bits as the loop beside its call. Counts of pixels are multiples of 32.
type kernels struct {
	inverseDCT    func(dst *byte, stride int, blocks, quant *block, count int)
	forwardDCT    func(dst *block, nonzero *uint64, src *byte, stride int, reciprocals *[64]int32, count int)
	decodePairs   func(dst *int16, k uint, pairs *uint64, places, data *byte, at uint) (last, end uint)
	shrinkTo4     func(dst *byte, stride int, blocks, quant *block, count int) // an even count
	measureBlocks func(energies *uint32, blocks, quant *block, count int)
	toRGB         func(rgb, y, cb, cr *byte, pixels int)
	fromRGB       func(y, cb, cr, rgb *byte, pixels int)
	double        func(dst, src *byte, pixels int)
	smooth        func(dst, near, far *byte, pixels int)
	halve         func(dst, upper, lower *byte, pixels int)
}

var simd = detect()

const kernelPixels = 32
