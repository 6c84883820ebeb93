//go:build !purego

package jpeg

import (
	"golang.org/x/sys/cpu"

	"github.com/satkit-go/satkit/numeric/vec"
)

func detect() kernels {
	if vec.Backend() == "go" {
		return kernels{}
	}
	found := kernels{
		inverseDCT: func(dst *byte, stride int, blocks, quant *block, count int) {
			inverseDCTAVX2(dst, stride, &blocks[0], &quant[0], count)
		},
		forwardDCT: func(dst *block, nonzero *uint64, src *byte, stride int, reciprocals *[64]int32, count int) {
			forwardDCTAVX2(&dst[0], nonzero, src, stride, &reciprocals[0], count)
		},
		shrinkTo4: func(dst *byte, stride int, blocks, quant *block, count int) {
			shrinkTo4AVX2(dst, stride, &blocks[0], &quant[0], count)
		},
		measureBlocks: func(energies *uint32, blocks, quant *block, count int) {
			measureBlocksAVX2(energies, &blocks[0], &quant[0], count)
		},
		toRGB: toRGBAVX2, fromRGB: fromRGBAVX2, double: doubleAVX2, smooth: smoothAVX2, halve: halveAVX2,
	}
	if cpu.X86.HasBMI2 {
		found.decodePairs = decodePairsBMI2
	}
	return found
}
