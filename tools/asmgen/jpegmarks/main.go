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
	pick()
	markChanges()
	Generate()
}

// spread copies the low byte or word of an argument to every lane of that size.
func spread(instruction func(...operand.Op), name string) Vec {
	return Unary(instruction, Broadcast(name).AsX())
}

// inZigzag packs the quarters of a block to bytes, and returns the two halves of the zigzag.
func inZigzag(gathering operand.Mem, quarter func(i int) Vec) (halves [2]Vec) {
	var sources [4]Vec
	for i := range 2 {
		sources[2*i] = Op(VPACKSSWB, quarter(2*i), quarter(2*i+1))
		sources[2*i+1] = Op(VPERMQ, sources[2*i], operand.U8(0x4E))
	}
	for half := range halves {
		part := func(i int) Vec { return Op(VPSHUFB, sources[i], gathering.Offset(32*(4*half+i))) }
		halves[half] = Op3(VPOR, Op3(VPOR, part(0), part(1)), Op3(VPOR, part(2), part(3)))
	}
	return halves
}

// marksOf has a bit for each byte that is not zero.
func marksOf(isZero Vec) reg.GPVirtual {
	marks := GP64()
	VPMOVMSKB(isZero, marks.As32())
	NOTL(marks.As32())
	return marks
}

func markBlocks() {
	Begin("markBlocksAVX2", "func(marks *uint64, blocks *int16, count int, wanted uint32, gathering *byte)")
	marks, blocks, gathering := Pointer("marks"), Pointer("blocks"), Pointer("gathering")
	wanted, zero := spread(VPBROADCASTW, "wanted"), Zero()
	Loop("block", Int("count"), 1, func(index reg.Register) {
		magnitudes := func(i int) Vec { return Op3(VPAND, Unary(VPABSW, blocks.Offset(32*i)), wanted) }
		for i, half := range inZigzag(gathering, magnitudes) {
			MOVL(marksOf(Op(VPCMPEQB, half, zero)).As32(), At(marks.Offset(4*i), index, 8))
		}
		ADDQ(operand.U32(128), blocks.Base)
	})
	End()
}

func countingFrom(first int) operand.Mem {
	var numbers []byte
	for i := range 32 {
		numbers = append(numbers, byte(first+i))
	}
	return Bytes(numbers...)
}

// runs gives the zeros before each coefficient with a value, in one half of the zigzag, or at
// least 16. It also gives ends, which the next half takes as before: for each coefficient, the
// number after the last one with a value, up to itself and among its sixteen.
func runs(half int, isZero, before, first Vec) (zeros, ends Vec) {
	ends = Op3(VPANDN, isZero, countingFrom(32*half+1))
	for bytes := 1; bytes < 16; bytes *= 2 {
		ends = Op(VPMAXUB, ends, Op3(VPSLLDQ, ends, operand.U8(bytes)))
	}
	earlier, shifted := YMM(), YMM()
	VPERM2I128(operand.U8(0x21), ends, before, earlier)
	VPALIGNR(operand.U8(15), earlier, ends, shifted)
	starts := Op(VPMAXUB, Op(VPMAXUB, shifted, first), Op(VPSHUFB, earlier, Bytes(15)))
	return Op3(VPANDN, isZero, Op(VPSUBB, Get(countingFrom(32*half)), starts)), ends
}

func pick() {
	Begin("pickAVX2", "func(out *uint16, block *int16, gathering, squeezes *byte, first, shift, table uint32) (marked uint64, count int)")
	out, block, squeezes := Pointer("out"), Pointer("block"), Pointer("squeezes")
	shift := XMM()
	VMOVD(Load(Param("shift"), GP32()), shift)
	halves := inZigzag(Pointer("gathering"), func(i int) Vec {
		values := Get(block.Offset(32 * i))
		return Op3(VPSIGNW, Op(VPSRLW, Unary(VPABSW, values), shift), values)
	})
	first, table, zero := spread(VPBROADCASTB, "first"), spread(VPBROADCASTB, "table"), Zero()
	count, marked := GP64(), GP64()
	isZero := [2]Vec{Op(VPCMPEQB, halves[0], zero), Op(VPCMPEQB, halves[1], zero)}
	marks := [2]reg.GPVirtual{marksOf(isZero[0]), marksOf(isZero[1])}
	MOVQ(marks[1], marked)
	SHLQ(operand.U8(32), marked)
	ORQ(marks[0], marked)
	Store(marked, Return("marked"))
	XORQ(count, count)
	ends, excess := zero, Zero()
	for half, values := range halves {
		// Most blocks of a photo end early.
		rest := []reg.GPVirtual{marked, marks[1]}[half]
		TESTQ(rest, rest)
		JZ(operand.LabelRef("done"))
		var zeros Vec
		zeros, ends = runs(half, isZero[half], ends, first)
		VPOR(Op3(VPOR, Op(VPSUBUSB, zeros, Bytes(15)), Op(VPSUBUSB, Unary(VPABSB, values), Bytes(126))), excess, excess)
		highBytes := Op3(VPOR, zeros, table)
		tokens := [2]Vec{Op(VPUNPCKLBW, values, highBytes), Op(VPUNPCKHBW, values, highBytes)}
		for eighth := range 4 {
			eight, place := XMM(), GP64()
			source := tokens[eighth%2].AsX()
			if eighth >= 2 {
				VEXTRACTI128(operand.U8(1), tokens[eighth%2], eight)
				source = eight
			}
			MOVQ(marks[half], place)
			if eighth == 0 {
				SHLQ(operand.U8(4), place)
			} else {
				SHRQ(operand.U8(8*eighth-4), place)
			}
			ANDQ(operand.U32(0xFF<<4), place)
			VPSHUFB(At(squeezes, place, 1), source, eight)
			VMOVDQU(eight, At(out, count, 2))
			POPCNTQ(place, place)
			ADDQ(place, count)
		}
	}
	Label("done")
	none := GP64()
	MOVQ(operand.I32(-1), none)
	VPTEST(excess, excess)
	CMOVQNE(none, count)
	Store(count, Return("count"))
	End()
}

func markChanges() {
	Begin("markChangesAVX2", "func(changed, lowest, before, after *byte, count int, flip, rise, highest uint32)")
	changed, lowest, before, after := Pointer("changed"), Pointer("lowest"), Pointer("before"), Pointer("after")
	flip, rise, highest := spread(VPBROADCASTB, "flip"), spread(VPBROADCASTB, "rise"), spread(VPBROADCASTB, "highest")
	zero := Zero()
	Loop("samples", Int("count"), 32, func(index reg.Register) {
		was, is := Op3(VPXOR, flip, At(before, index, 1)), Op3(VPXOR, flip, At(after, index, 1))
		differs := Op3(VPOR, Op3(VPXOR, Op(VPADDUSB, was, rise), is), Op(VPSUBUSB, was, highest))
		VMOVDQU(Op3(VPOR, differs, At(changed, index, 1)), At(changed, index, 1))
		VMOVDQU(Op3(VPOR, Op(VPCMPEQB, was, zero), At(lowest, index, 1)), At(lowest, index, 1))
	})
	End()
}
