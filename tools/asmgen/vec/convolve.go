package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

// convolveKernel makes four results at a time, which share each load of the taps.
func convolveKernel() {
	Begin("convolve", "func(dst *float32, dstStep int, src *float32, srcStep int, taps *float32, tapCount, quads int)")
	dst := Pointer("dst")
	dstStep := Int("dstStep")
	srcStep := Int("srcStep")
	taps := Pointer("taps")
	tapCount := Int("tapCount")
	quads := Int("quads")
	windows := [4]operand.Mem{Pointer("src"), {Base: GP64()}, {Base: GP64()}, {Base: GP64()}}
	Label("quad")
	for k := 1; k < 4; k++ {
		LEAQ(At(windows[k-1], srcStep, 4), windows[k].Base)
	}
	sums := [4]Vec{Zero(), Zero(), Zero(), Zero()}
	Loop("tap", tapCount, 8, func(i reg.Register) {
		weights := Get(At(taps, i, 4))
		for k, sum := range sums {
			VADDPS(Op(VMULPS, weights, At(windows[k], i, 4)), sum, sum)
		}
	})
	results := Op3(VHADDPS, Op3(VHADDPS, sums[0], sums[1]), Op3(VHADDPS, sums[2], sums[3]))
	upper := XMM()
	VEXTRACTF128(operand.U8(1), results, upper)
	VADDPS(upper, results.AsX(), upper)
	for k := range 4 {
		VEXTRACTPS(operand.U8(k), upper, dst)
		LEAQ(At(dst, dstStep, 4), dst.Base)
	}
	LEAQ(At(windows[3], srcStep, 4), windows[0].Base)
	DECQ(quads)
	JNZ(operand.LabelRef("quad"))
	End()
}
