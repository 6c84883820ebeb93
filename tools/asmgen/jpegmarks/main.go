// Command jpegmarks generates the AVX2 kernels of marks.go in package internal/picture/jpeg.
// The Go twins there say what each computes.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

func main() {
	ConstraintExpr("!purego")
	markBlocks()
	markChanges()
	Generate()
}

// spread copies the low byte or word of an argument to every lane of that size.
func spread(instruction func(...operand.Op), name string) Vec {
	return Unary(instruction, Broadcast(name).AsX())
}

func markBlocks() {
	Begin("markBlocksAVX2", "func(marks *uint64, blocks *int16, count int, wanted uint32, shuffles *byte)")
	marks, blocks, shuffles := Pointer("marks"), Pointer("blocks"), Pointer("shuffles")
	wanted, zero := spread(VPBROADCASTW, "wanted"), Zero()
	Loop("block", Int("count"), 1, func(index reg.Register) {
		magnitudes := func(quarter int) Vec { return Op3(VPAND, Unary(VPABSW, blocks.Offset(32*quarter)), wanted) }
		var sources [4]Vec
		for i := range 2 {
			sources[2*i] = Op(VPACKSSWB, magnitudes(2*i), magnitudes(2*i+1))
			sources[2*i+1] = Op(VPERMQ, sources[2*i], operand.U8(0x4E))
		}
		for half := range 2 {
			gathered, mask := zero, GP32()
			for i, source := range sources {
				gathered = Op3(VPOR, gathered, Op(VPSHUFB, source, shuffles.Offset(32*(4*half+i))))
			}
			VPMOVMSKB(Op(VPCMPEQB, gathered, zero), mask)
			NOTL(mask)
			MOVL(mask, At(marks.Offset(4*half), index, 8))
		}
		ADDQ(operand.U32(128), blocks.Base)
	})
	End()
}

func markChanges() {
	Begin("markChangesAVX2", "func(changed, lowest, before, after *byte, count int, flip, rise, highest uint32)")
	changed, lowest, before, after := Pointer("changed"), Pointer("lowest"), Pointer("before"), Pointer("after")
	flip, rise, highest := spread(VPBROADCASTB, "flip"), spread(VPBROADCASTB, "rise"), spread(VPBROADCASTB, "highest")
	Loop("samples", Int("count"), 32, func(index reg.Register) {
		was, is := Op3(VPXOR, flip, At(before, index, 1)), Op3(VPXOR, flip, At(after, index, 1))
		differs := Op3(VPOR, Op3(VPXOR, Op(VPADDUSB, was, rise), is), Op(VPSUBUSB, was, highest))
		VMOVDQU(Op3(VPOR, differs, At(changed, index, 1)), At(changed, index, 1))
		VMOVDQU(Op(VPMINUB, was, At(lowest, index, 1)), At(lowest, index, 1))
	})
	End()
}
