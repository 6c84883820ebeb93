package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

// Each 32-bit lane holds one complex number: a + bi in z, and c + di in w.

func swapParts(z Vec) Vec {
	return Op(VPSHUFB, z, Bytes(2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13))
}

// complexProduct gives ac − bd, which always fits, and ad + bc, which wraps if it is 2³¹.
func complexProduct(z, w Vec) (re, im Vec) {
	// −d may not fit, so this takes ac + b × (−d − 1), and adds b.
	short := Op(VPMADDWD, z, Op3(VPXOR, w, Lanes(2, 0, -1)))
	return Op(VPADDD, short, Op(VPSRAD, z, operand.U8(16))), Op(VPMADDWD, z, swapParts(w))
}

// roundedProduct leaves each part in 32 bits, not yet clamped.
func roundedProduct(z, w Vec) (re, im Vec) {
	re, im = complexProduct(z, w)
	half, places := Lanes(4, 1<<14), operand.U8(15)
	// Taking a half away, and adding 1 after the shift, brings 2³¹ back into range.
	return Op(VPSRAD, Op(VPADDD, re, half), places), Op(VPADDD, Op(VPSRAD, Op(VPSUBD, im, half), places), Lanes(4, 1))
}

func packParts(re, im Vec) Vec {
	return Op(VPSHUFB, Op(VPACKSSDW, re, im), Bytes(0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15))
}

func complexKernels() {
	binary("mulComplexQ15", inRegisters(func(z, w Vec) Vec { return packParts(roundedProduct(z, w)) }))
	binary("mulConjQ15", inRegisters(func(z, w Vec) Vec {
		im, re := roundedProduct(swapParts(z), w)
		return packParts(re, im)
	}))

	Begin("dotComplexQ15", "func(a, b *byte, n int) (re, im int64)")
	a, b, n := Pointer("a"), Pointer("b"), Int("n")
	reSum, imSum := newPairSum(), newPairSum()
	Loop("loop", n, 32, func(i reg.Register) {
		re, im := complexProduct(Get(At(a, i, 1)), Get(At(b, i, 1)))
		reSum.add(re)
		imSum.add(im)
	})
	Store(reSum.total(n), Return("re"))
	Store(imSum.total(n), Return("im"))
	End()
}
