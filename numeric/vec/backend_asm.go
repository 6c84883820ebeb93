//go:build (amd64 || arm64) && !purego

package vec

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

func detect() kernels {
	var name string
	switch {
	case cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT:
		name = "avx2"
	// Every arm64 CPU has NEON, but only on Linux is it sure to be reported.
	case runtime.GOARCH == "arm64" && (cpu.ARM64.HasASIMD || runtime.GOOS != "linux"):
		name = "neon"
	default:
		return kernels{}
	}
	return kernels{
		name: name,
		add:  [kinds]binaryKernel{addU8, addI8, addU16, addI16, addU32, addI32},
		sub:  [kinds]binaryKernel{subU8, subI8, subU16, subI16, subU32, subI32},
		mul:  [kinds]binaryKernel{mulU8, mulI8, mulU16, mulI16, mulU32, mulI32},
		cast: [kinds][kinds]castKernel{
			u8:  {u16: castU8U16, i16: castU8I16},
			i8:  {i16: castI8I16},
			u16: {u32: castU16U32, i32: castU16I32},
			i16: {i32: castI16I32},
			u32: {u64: castU32U64},
			i32: {i64: castI32I64},
		},
		widenFloats:  widenFloats,
		quantize:     quantize,
		mulQ15:       mulQ15,
		dotQ15:       dotQ15,
		peak:         [kinds]func(*byte, int) uint32{i16: peakI16, i32: peakI32},
		offset:       [kinds]countingKernel{u8: offsetU8, u16: offsetU16},
		scale:        [kinds]countingKernel{i16: scaleI16, i32: scaleI32},
		narrow:       [kinds]countingKernel{u8: narrowU8, u16: narrowU16, i16: narrowI16},
		scaleDownI16: scaleDownI16,
		accumulate:   [kinds]func(*byte, *byte, int, uint32){u8: accumulateU8, i16: accumulateI16},
		lookup:       lookupU8,
		difference:   differenceU8,
		multiply:     multiplyU8,
		screen:       screenU8,
		blend:        blendU8,
		convolve:     convolve,

		accumulateRows: [kinds]func(*byte, *byte, int, int, *int16, int){u8: accumulateRowsU8, u16: accumulateRowsU16},
		transpose:      [...]transposeKernel{1: transpose8, 2: transpose16, 4: transpose32, 8: nil},

		mulComplexQ15: mulComplexQ15,
		mulConjQ15:    mulConjQ15,
		dotComplexQ15: dotComplexQ15,
	}
}
