package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

// fold combines all lanes of v, of size bytes each, into its first.
func fold(combine func(...operand.Op), v Vec, size int) {
	other := XMM()
	VEXTRACTI128(operand.U8(1), v, other)
	combine(other, v.AsX(), v.AsX())
	for bytes := 8; bytes >= size; bytes /= 2 {
		VPSRLDQ(operand.U8(bytes), v.AsX(), other)
		combine(other, v.AsX(), v.AsX())
	}
}

func peak(name string, size int, abs, greater func(...operand.Op)) {
	Begin(name, "func(src *byte, n int) uint32")
	src, peaks := Pointer("src"), Zero()
	Loop("loop", Int("n"), 32, func(i reg.Register) { greater(Unary(abs, At(src, i, 1)), peaks, peaks) })
	fold(greater, peaks, size)
	result := GP32()
	VMOVD(peaks.AsX(), result)
	if size == 2 {
		MOVWLZX(result.As16(), result)
	}
	Store(result, ReturnIndex(0))
	End()
}

func reductionKernels() {
	peak("peakI16", 2, VPABSW, VPMAXUW)
	peak("peakI32", 4, VPABSD, VPMAXUD)

	Begin("dotQ15", "func(a, b *byte, n int) int64")
	a, b, n := Pointer("a"), Pointer("b"), Int("n")
	sum := newPairSum()
	Loop("loop", n, 32, func(i reg.Register) { sum.add(Op(VPMADDWD, Get(At(a, i, 1)), At(b, i, 1))) })
	Store(sum.total(n), ReturnIndex(0))
	End()
}

// pairBias makes a pair of 16-bit products unsigned, for it can be 2³¹.
const pairBias = 1<<31 - 1

// pairSum totals 32-bit lanes that each hold a pair of products, in 64 bits.
type pairSum struct{ even, odd, bias, lowHalf Vec }

func newPairSum() pairSum {
	return pairSum{Zero(), Zero(), Get(Lanes(4, pairBias)), Get(Lanes(8, 1<<32-1))}
}

func (s pairSum) add(pairs Vec) {
	biased := Op(VPADDD, pairs, s.bias)
	VPADDQ(Op3(VPAND, biased, s.lowHalf), s.even, s.even)
	VPADDQ(Op(VPSRLQ, biased, operand.U8(32)), s.odd, s.odd)
}

// total takes the number of bytes that were added.
func (s pairSum) total(bytes reg.Register) reg.Register {
	VPADDQ(s.odd, s.even, s.even)
	fold(VPADDQ, s.even, 8)
	sum, biases := GP64(), GP64()
	VMOVQ(s.even.AsX(), sum)
	MOVQ(bytes, biases)
	SHRQ(operand.U8(2), biases)
	IMUL3Q(operand.U32(pairBias), biases, biases)
	SUBQ(biases, sum)
	return sum
}
