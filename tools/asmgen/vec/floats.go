package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

// The predicates of VCMPPD, and the mode of VROUNDPD.
const (
	equal    = operand.U8(0)
	less     = operand.U8(1)
	downward = operand.U8(9)
)

func doubles(value float64) Vec { return Get(Lanes(8, int64(math.Float64bits(value)))) }

func floatKernels() {
	Begin("widenFloats", "func(dst *float64, src *float32, n int)")
	dst, src := Pointer("dst"), Pointer("src")
	Loop("loop", Int("n"), 4, func(i reg.Register) {
		VMOVUPD(Unary(VCVTPS2PD, At(src, i, 4)), At(dst, i, 8))
	})
	End()
	quantize()
}

func quantize() {
	Begin("quantize", "func(dst *int32, src *float64, n int, scale float64) (low, high int)")
	dst, src := Pointer("dst"), Pointer("src")
	scale, half := Unary(VBROADCASTSD, Load(Param("scale"), XMM())), doubles(0.5)
	least, greatest := Op(VSUBPD, Zero(), scale), Op(VSUBPD, scale, doubles(1))
	holds := func(a Vec, predicate operand.U8, b Vec) Vec {
		mask := YMM()
		VCMPPD(predicate, b, a, mask)
		return mask
	}
	low, high := Zero(), Zero() // a lane that holds is −1
	Loop("loop", Int("n"), 4, func(i reg.Register) {
		v := Op(VADDPD, Op(VMULPD, scale, At(src, i, 8)), half)
		VROUNDPD(downward, v, v)
		v = Op(VANDPD, v, holds(v, equal, v))
		VPSUBQ(holds(v, less, least), low, low)
		VPSUBQ(holds(greatest, less, v), high, high)
		narrow := XMM()
		VCVTTPD2DQY(Op(VMINPD, Op(VMAXPD, v, least), greatest), narrow)
		VMOVDQU(narrow, At(dst, i, 4))
	})
	for i, lanes := range []Vec{low, high} {
		upper, total := XMM(), GP64()
		VEXTRACTI128(operand.U8(1), lanes, upper)
		VPADDQ(lanes.AsX(), upper, upper)
		VPSRLDQ(operand.U8(8), upper, lanes.AsX())
		VPADDQ(lanes.AsX(), upper, upper)
		VMOVQ(upper, total)
		Store(total, ReturnIndex(i))
	}
	End()
}
