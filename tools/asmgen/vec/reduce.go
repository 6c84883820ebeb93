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
	even := Zero()
	odd := Zero()
	bias := Get(Lanes(4, 1<<31-1))
	lowHalf := Get(Lanes(8, 1<<32-1))
	Loop("loop", n, 32, func(i reg.Register) {
		Comment("A pair of products can be 2^31, so the bias makes each pair unsigned.")
		pairs := Op(VPADDD, Op(VPMADDWD, Get(At(a, i, 1)), At(b, i, 1)), bias)
		VPADDQ(Op3(VPAND, pairs, lowHalf), even, even)
		VPADDQ(Op(VPSRLQ, pairs, operand.U8(32)), odd, odd)
	})
	VPADDQ(odd, even, even)
	fold(VPADDQ, even, 8)
	sum := GP64()
	VMOVQ(even.AsX(), sum)
	SHRQ(operand.U8(2), n)
	IMUL3Q(operand.U32(1<<31-1), n, n)
	SUBQ(n, sum)
	Store(sum, ReturnIndex(0))
	End()
}
