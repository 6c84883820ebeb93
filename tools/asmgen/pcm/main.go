// Command pcm generates the AVX2 kernels of package internal/sound/pcm. Each takes a
// multiple of 8 samples, and touches up to 4 bytes past the packed ones.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

const none = 0x80 // a shuffle's index for a zero

func main() {
	ConstraintExpr("!purego")

	Begin("unpack24", "func(dst *int32, packed *byte, n int)")
	dst, packed := Pointer("dst"), Pointer("packed")
	toTop := Get(Bytes(none, 0, 1, 2, none, 3, 4, 5, none, 6, 7, 8, none, 9, 10, 11))
	Loop("loop", Int("n"), 8, func(i reg.Register) {
		v := YMM()
		VMOVDQU(packed, v.AsX())
		VINSERTI128(operand.U8(1), packed.Offset(12), v, v)
		VMOVDQU(Op(VPSRAD, Op(VPSHUFB, v, toTop), operand.U8(8)), At(dst, i, 4))
		ADDQ(operand.U8(24), packed.Base)
	})
	End()

	Begin("pack24", "func(packed *byte, src *int32, n int)")
	packed, src := Pointer("packed"), Pointer("src")
	together := Get(Bytes(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, none, none, none, none))
	Loop("loop", Int("n"), 8, func(i reg.Register) {
		v := Op(VPSHUFB, Get(At(src, i, 4)), together)
		VMOVDQU(v.AsX(), packed)
		VEXTRACTI128(operand.U8(1), v, packed.Offset(12))
		ADDQ(operand.U8(24), packed.Base)
	})
	End()
	Generate()
}
