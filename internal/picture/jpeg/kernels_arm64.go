//go:build !purego

package jpeg

import "github.com/satkit-go/satkit/numeric/vec"

//go:noescape
func inverseDCTNEON(dst *byte, stride int, blocks, quant *block, count int, matrix *block)

//go:noescape
func forwardDCTNEON(dst *block, nonzero *uint64, src *byte, stride int, reciprocals *[64]int32, count int, matrix *block, order *[64]uint8)

//go:noescape
func shrinkTo4NEON(dst *byte, stride int, blocks, quant *block, count int, matrix *block)

//go:noescape
func measureBlocksNEON(energies *uint32, blocks, quant *block, count int)

//go:noescape
func toRGBNEON(rgb, y, cb, cr *byte, pixels int)

//go:noescape
func fromRGBNEON(y, cb, cr, rgb *byte, pixels int)

func detect() kernels {
	if vec.Backend() == "go" {
		return kernels{}
	}
	var inverse, forward, shrinking block
	for i := range 64 {
		inverse[i] = int16(basis[laneOrder[i/8]][i%8])
		forward[i] = int16(basis[i%8][i/8])
		if k, x := laneOrder[i/8], i%8; k < 4 && x < 4 {
			shrinking[i] = int16(basisOf4[k][x])
		}
	}
	return kernels{
		inverseDCT: func(dst *byte, stride int, blocks, quant *block, count int) {
			inverseDCTNEON(dst, stride, blocks, quant, count, &inverse)
		},
		forwardDCT: func(dst *block, nonzero *uint64, src *byte, stride int, reciprocals *[64]int32, count int) {
			forwardDCTNEON(dst, nonzero, src, stride, reciprocals, count, &forward, &forwardPlace)
		},
		shrinkTo4: func(dst *byte, stride int, blocks, quant *block, count int) {
			shrinkTo4NEON(dst, stride, blocks, quant, count, &shrinking)
		},
		measureBlocks: measureBlocksNEON, toRGB: toRGBNEON, fromRGB: fromRGBNEON,
	}
}
