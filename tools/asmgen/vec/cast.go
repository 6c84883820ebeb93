package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

// cast halves the size of elements: pack takes two registers, each after clamp.
func cast(name string, clamp func(Vec) Vec, pack func(...operand.Op)) {
	Begin(name, "func(dst, src *byte, n int)")
	dst, src := Pointer("dst"), Pointer("src")
	Loop("loop", Int("n"), 32, func(i reg.Register) {
		VMOVDQU(InOrder(Op(pack, clamp(Get(At(src, i, 2))), clamp(Get(At(src, i, 2).Offset(32))))), At(dst, i, 1))
	})
	End()
}

func castKernels() {
	unchanged := func(v Vec) Vec { return v }
	lowHalves := func(operands ...operand.Op) { VSHUFPS(operand.U8(0x88), operands[0], operands[1], operands[2]) }
	cast("castI8I16", unchanged, VPACKSSWB)
	cast("castU8I16", unchanged, VPACKUSWB)
	cast("castU8U16", func(v Vec) Vec { return Op(VPMINUW, v, Lanes(2, 0xFF)) }, VPACKUSWB)
	cast("castI16I32", unchanged, VPACKSSDW)
	cast("castU16I32", unchanged, VPACKUSDW)
	cast("castU16U32", func(v Vec) Vec { return Op(VPMINUD, v, Lanes(4, 0xFFFF)) }, VPACKUSDW)
	cast("castU32U64", func(v Vec) Vec {
		return Op3(VPOR, v, Op(VPCMPGTQ, Op(VPSRLQ, v, operand.U8(32)), Zero()))
	}, lowHalves)
	cast("castI32I64", func(v Vec) Vec {
		least, greatest := Get(Lanes(8, -1<<31)), Get(Lanes(8, 1<<31-1))
		return choose32(Op(VPCMPGTQ, least, v), least, choose32(Op(VPCMPGTQ, v, greatest), greatest, v))
	}, lowHalves)
}
