package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

// basisOf4 is the sum of two neighbours in basis, scaled so that runs of it keep the wave's strength.
func basisOf4(k, x int) int64 {
	sum := func(x int) int64 { return basis(k, 2*x) + basis(k, 2*x+1) }
	var whole, kept int64
	for i := range 4 {
		whole += basis(k, 2*i)*basis(k, 2*i) + basis(k, 2*i+1)*basis(k, 2*i+1)
		kept += sum(i) * sum(i)
	}
	return sum(x) * whole / kept
}

// shrinkPass is inversePass for four samples, from the frequencies under 4.
func shrinkPass(in pairs, shift int) (lines []Vec) {
	lines = make([]Vec, 4)
	flat := Op(VPADDD, dot(in[0], basisOf4(0, 0), 0), Lanes(4, 1<<(shift-1)))
	for x := range 2 {
		even := Op(VPADDD, flat, dot(in[1], basisOf4(2, x), 0))
		odd := dot(in[2], basisOf4(1, x), basisOf4(3, x))
		lines[x] = Op(VPSRAD, Op(VPADDD, even, odd), operand.U8(shift))
		lines[3-x] = Op(VPSRAD, Op(VPSUBD, even, odd), operand.U8(shift))
	}
	return lines
}

// shrinkTo4 takes two blocks at a time, whose eight columns fill the second pass.
func shrinkTo4() {
	Begin("shrinkTo4AVX2", "func(dst *byte, stride int, blocks, quant *int16, count int)")
	blocks, quant, count := Pointer("blocks"), Pointer("quant"), Int("count")
	rows, advance := eightRows(Pointer("dst"))
	Label("pair")
	var columns []Vec
	for block := range 2 {
		var in pairs
		for i := range 3 {
			in[i] = Op(VPMULLW, Get(blocks.Offset(128*block+32*i)), quant.Offset(32*i))
		}
		columns = append(columns, shrinkPass(in, 9)...)
	}
	out := shrinkPass(transposed(packRows([8]Vec(columns))), 20)
	storeFourRows(rows[:4], Op(VPACKSSDW, out[0], out[1]), Op(VPACKSSDW, out[2], out[3]))
	advance()
	ADDQ(operand.U32(256), blocks.Base)
	SUBQ(operand.U8(2), count)
	JNZ(operand.LabelRef("pair"))
	End()
}

func measureBlocks() {
	Begin("measureBlocksAVX2", "func(energies *uint32, blocks, quant *int16, count int)")
	energies, blocks, quant := Pointer("energies"), Pointer("blocks"), Pointer("quant")
	Loop("block", Int("count"), 1, func(i reg.Register) {
		sum := Zero()
		for part := range 4 {
			coefficients := Op(VPMULLW, Get(blocks.Offset(32*part)), quant.Offset(32*part))
			VPADDD(Op(VPMADDWD, coefficients, coefficients), sum, sum)
		}
		sum = Op(VPADDD, sum, Op(VPERMQ, sum, operand.U8(0x4E)))
		sum = Op(VPADDD, sum, Op(VPSHUFD, sum, operand.U8(0x4E)))
		sum = Op(VPADDD, sum, Op(VPSHUFD, sum, operand.U8(0xB1)))
		VMOVD(sum.AsX(), At(energies, i, 4))
		ADDQ(operand.U32(128), blocks.Base)
	})
	End()
}
