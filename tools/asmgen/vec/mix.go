package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

func accumulate(name string, size int, widen func(...operand.Op)) {
	Begin(name, "func(sums, src *byte, n int, weight uint32)")
	sums, src, weight := Pointer("sums"), Pointer("src"), Broadcast("weight")
	Loop("loop", Int("n"), 32, func(i reg.Register) {
		for part := range 4 / size {
			at := At(sums, i, 4/size).Offset(32 * part)
			VMOVDQU(Op(VPADDD, Op(VPMULLD, Unary(widen, At(src, i, 1).Offset(8*size*part)), weight), at), at)
		}
	})
	End()
}

func narrow(name string, size int, pack func(next func() Vec) Vec) {
	Begin(name, countingSignature)
	dst := Pointer("dst")
	src := Pointer("src")
	clips := newCounter(4, false)
	right := Broadcast("z")
	half := Op(VPSRLD, Op(VPSLLVD, Get(Lanes(4, 1)), right), operand.U8(1))
	Loop("loop", Int("n"), 32, func(i reg.Register) {
		at := At(src, i, 4/size)
		VMOVDQU(pack(func() Vec {
			sums := Get(at)
			at = at.Offset(32)
			clips.count(sums)
			// Adding the half first could overflow.
			return Op(VPADDD, Op(VPSRAVD, sums, right), Op(VPSRLVD, Op(VPADDD, Op3(VPAND, sums, half), half), right))
		}), At(dst, i, 1))
	})
	clips.end()
}

func mixKernels() {
	accumulate("accumulateU8", 1, VPMOVZXBD)
	accumulate("accumulateI16", 2, VPMOVSXWD)
	narrow("narrowI16", 2, func(next func() Vec) Vec { return InOrder(Op(VPACKSSDW, next(), next())) })
	narrow("narrowU16", 2, func(next func() Vec) Vec { return InOrder(Op(VPACKUSDW, next(), next())) })
	narrow("narrowU8", 1, func(next func() Vec) Vec {
		bytes := Op(VPACKUSWB, Op(VPACKSSDW, next(), next()), Op(VPACKSSDW, next(), next()))
		return Op(VPERMD, Get(Lanes(4, 0, 4, 1, 5, 2, 6, 3, 7)), bytes)
	})

	Begin("blendU8", "func(dst, a, b, weights *byte, n int)")
	dst := Pointer("dst")
	a := Pointer("a")
	b := Pointer("b")
	weights := Pointer("weights")
	zero := Zero()
	Loop("loop", Int("n"), 32, func(i reg.Register) {
		from := Get(At(a, i, 1))
		to := Get(At(b, i, 1))
		toward := Get(At(weights, i, 1))
		away := not(toward)
		VMOVDQU(byHalves(VPACKUSWB, func(unpack func(...operand.Op)) Vec {
			product := func(x, y Vec) Vec { return Op(VPMULLW, Op(unpack, x, zero), Op(unpack, y, zero)) }
			return over255(Op(VPADDW, product(from, away), product(to, toward)))
		}), At(dst, i, 1))
	})
	End()
}
