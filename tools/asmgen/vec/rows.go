package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

func rowKernels() {
	accumulateRows("accumulateRowsU8", 1, func(upper, lower, weights Vec) []Vec {
		var products []Vec
		zero := Zero()
		for _, pairs := range []Vec{Op(VPUNPCKLBW, upper, lower), Op(VPUNPCKHBW, upper, lower)} {
			products = append(products, Op(VPMADDWD, Op(VPUNPCKLBW, pairs, zero), weights), Op(VPMADDWD, Op(VPUNPCKHBW, pairs, zero), weights))
		}
		return products
	})
	accumulateRows("accumulateRowsU16", 2, func(upper, lower, weights Vec) []Vec {
		// The multiplication is signed, so samples are moved down by 32768, whose product is taken off.
		least := Lanes(2, -1<<15)
		upper, lower = Op3(VPXOR, upper, least), Op3(VPXOR, lower, least)
		offset := Op(VPMADDWD, weights, least)
		product := func(pairs Vec) Vec { return Op(VPSUBD, Op(VPMADDWD, pairs, weights), offset) }
		return []Vec{product(Op(VPUNPCKLWD, upper, lower)), product(Op(VPUNPCKHWD, upper, lower))}
	})
	transpose(1, VPUNPCKLBW, VPUNPCKHBW)
	transpose(2, VPUNPCKLWD, VPUNPCKHWD)
	transpose(4, VPUNPCKLDQ, VPUNPCKHDQ)
}

// accumulateRows takes a block of two rows at a time. The products have the first half of
// the block's samples in their lower halves, in order, and the rest in their upper halves.
func accumulateRows(name string, size int, multiply func(upper, lower, weights Vec) []Vec) {
	Begin(name, "func(sums, src *byte, n, stride int, weights *int16, rows int)")
	sums, src, stride := Pointer("sums"), Pointer("src"), Int("stride")
	weights, rows := Pointer("weights"), Int("rows")
	Loop("block", Int("n"), 32, func(i reg.Register) {
		totals := make([]Vec, 4/size)
		for k := range totals {
			totals[k] = Zero()
		}
		add := func(upper, lower, weights Vec) {
			for k, product := range multiply(upper, lower, weights) {
				VPADDD(product, totals[k], totals[k])
			}
		}
		row, second := operand.Mem{Base: GP64()}, GP64()
		LEAQ(At(src, i, 1), row.Base)
		MOVQ(operand.U32(1), second)
		JMP(operand.LabelRef("next"))

		Label("pair")
		add(Get(row), Get(At(row, stride, 1)), Unary(VPBROADCASTD, At(weights, second, 2).Offset(-2)))
		LEAQ(At(row, stride, 2), row.Base)
		ADDQ(operand.U8(2), second)
		Label("next")
		CMPQ(second, rows)
		JB(operand.LabelRef("pair"))
		JA(operand.LabelRef("store"))

		// A last row on its own is paired with itself, at no weight.
		last := Get(row)
		add(last, last, Op(VPSRLD, Unary(VPBROADCASTW, At(weights, second, 2).Offset(-2)), operand.U8(16)))

		Label("store")
		at := At(sums, i, 4/size)
		for _, halves := range []uint8{0x20, 0x31} {
			for k := 0; k < len(totals); k += 2 {
				inOrder := YMM()
				VPERM2I128(operand.U8(halves), totals[k+1], totals[k], inOrder)
				VMOVDQU(Op(VPADDD, inOrder, at), at)
				at = at.Offset(32)
			}
		}
	})
	End()
}

// transpose turns two squares of 16 bytes a row at once, one in each half of the registers.
// Interleaving the upper rows with the lower ones parts the left columns from the right.
func transpose(size int, left, right func(...operand.Op)) {
	Begin(fmt.Sprint("transpose", 8*size), "func(dst *byte, dstStride int, src *byte, srcStride, tiles int)")
	dst, dstStride := Pointer("dst"), Int("dstStride")
	src, srcStride := Pointer("src"), Int("srcStride")
	tiles, half := Int("tiles"), 8/size
	quarter, threeQuarters := GP64(), GP64() // of the way down the two squares
	IMUL3Q(operand.U8(half), srcStride, quarter)
	IMUL3Q(operand.U8(3*half), srcStride, threeQuarters)

	var finish func(rows []Vec)
	finish = func(rows []Vec) {
		if len(rows) == 1 {
			VMOVDQU(rows[0], dst)
			ADDQ(dstStride, dst.Base)
			return
		}
		var lefts, rights []Vec
		for i, upper := range rows[:len(rows)/2] {
			lower := rows[len(rows)/2+i]
			lefts, rights = append(lefts, Op(left, upper, lower)), append(rights, Op(right, upper, lower))
		}
		finish(lefts)
		finish(rights)
	}
	both := func(first, second operand.Mem) Vec {
		v := YMM()
		VBROADCASTI128(first, v)
		VINSERTI128(operand.U8(1), second, v, v)
		return v
	}

	Label("tile")
	// Each side loads the rows anew, since sixteen of them would leave no register to work in.
	for _, side := range []func(...operand.Op){left, right} {
		row := operand.Mem{Base: GP64()}
		MOVQ(src.Base, row.Base)
		rows := make([]Vec, half)
		for i := range rows {
			rows[i] = Op(side, both(row, At(row, quarter, 2)), both(At(row, quarter, 1), At(row, threeQuarters, 1)))
			ADDQ(srcStride, row.Base)
		}
		finish(rows)
	}
	ADDQ(operand.U8(16), src.Base)
	DECQ(tiles)
	JNZ(operand.LabelRef("tile"))
	End()
}
