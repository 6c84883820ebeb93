package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

type binaryStep func(a Vec, b operand.Mem) Vec

// binary does 128 bytes a turn while it can, and then 32.
func binary(name string, prepare func() binaryStep) {
	Begin(name, "func(dst, a, b *byte, n int)")
	dst := Pointer("dst")
	a := Pointer("a")
	b := Pointer("b")
	n := Int("n")
	step := prepare()
	for _, stage := range []struct {
		label, next string
		size        int
	}{{"four", "one", 128}, {"one", "done", 32}} {
		Label(stage.label)
		CMPQ(n, operand.U32(stage.size))
		JB(operand.LabelRef(stage.next))
		for at := 0; at < stage.size; at += 32 {
			VMOVDQU(step(Get(a.Offset(at)), b.Offset(at)), dst.Offset(at))
		}
		for _, pointer := range []operand.Mem{dst, a, b} {
			ADDQ(operand.U32(stage.size), pointer.Base)
		}
		SUBQ(operand.U32(stage.size), n)
		JMP(operand.LabelRef(stage.label))
	}
	Label("done")
	End()
}

func single(instruction func(...operand.Op)) func() binaryStep {
	return func() binaryStep { return func(a Vec, b operand.Mem) Vec { return Op(instruction, a, b) } }
}

func inRegisters(step func(a, b Vec) Vec) func() binaryStep {
	return func() binaryStep { return func(a Vec, b operand.Mem) Vec { return step(a, Get(b)) } }
}

func not(a Vec) Vec { return Op3(VPXOR, a, Bytes(0xFF)) }

// limit32 is the limit with the sign of each lane.
func limit32(sign Vec) Vec {
	return Op3(VPXOR, Op(VPSRAD, sign, operand.U8(31)), Lanes(4, 1<<31-1))
}

// choose32 takes ifSet in the lanes whose top bit in mask is set.
func choose32(mask, ifSet, otherwise Vec) Vec {
	result := YMM()
	VBLENDVPS(mask, ifSet, otherwise, result)
	return result
}

func binaryKernels() {
	binary("addU8", single(VPADDUSB))
	binary("addI8", single(VPADDSB))
	binary("addU16", single(VPADDUSW))
	binary("addI16", single(VPADDSW))
	binary("addU32", inRegisters(func(a, b Vec) Vec { return Op(VPADDD, Op(VPMINUD, not(a), b), a) }))
	binary("addI32", func() binaryStep {
		greatest := Get(Lanes(4, 1<<31-1))
		return func(a Vec, from operand.Mem) Vec {
			b := Get(from)
			sum := Op(VPADDD, a, b)
			// The sum is less than a exactly when b is negative, unless it overflowed.
			return choose32(Op3(VPXOR, Op(VPCMPGTD, a, sum), b), Op(VPADDD, Op(VPSRLD, a, operand.U8(31)), greatest), sum)
		}
	})
	binary("subU8", single(VPSUBUSB))
	binary("subI8", single(VPSUBSB))
	binary("subU16", single(VPSUBUSW))
	binary("subI16", single(VPSUBSW))
	binary("subU32", inRegisters(func(a, b Vec) Vec { return Op(VPSUBD, Op(VPMAXUD, a, b), b) }))
	binary("subI32", inRegisters(func(a, b Vec) Vec {
		difference := Op(VPSUBD, a, b)
		return choose32(Op3(VPXOR, Op(VPCMPGTD, b, a), difference), limit32(a), difference)
	}))
	productKernels()
	binary("differenceU8", inRegisters(func(a, b Vec) Vec { return Op3(VPOR, Op(VPSUBUSB, a, b), Op(VPSUBUSB, b, a)) }))
	binary("multiplyU8", inRegisters(multiplyLevels))
	binary("screenU8", inRegisters(func(a, b Vec) Vec { return not(multiplyLevels(not(a), not(b))) }))
}

// byHalves widens bytes to words for step, and packs its results.
func byHalves(pack func(...operand.Op), step func(unpack func(...operand.Op)) Vec) Vec {
	return Op(pack, step(VPUNPCKLBW), step(VPUNPCKHBW))
}

// over255 divides words up to 255², rounding to nearest.
func over255(words Vec) Vec { return Op(VPMULHUW, Op(VPADDW, words, Lanes(2, 128)), Lanes(2, 257)) }

func multiplyLevels(a, b Vec) Vec {
	zero := Zero()
	return byHalves(VPACKUSWB, func(unpack func(...operand.Op)) Vec {
		return over255(Op(VPMULLW, Op(unpack, a, zero), Op(unpack, b, zero)))
	})
}

// products32 gives the halves of each 64-bit product.
func products32(multiply func(...operand.Op), a, b Vec) (high, low Vec) {
	even := Op(multiply, a, b)
	odd := Op(multiply, Op(VPSRLQ, a, operand.U8(32)), Op(VPSRLQ, b, operand.U8(32)))
	return interleave32(Op(VPSRLQ, even, operand.U8(32)), odd), interleave32(even, Op(VPSLLQ, odd, operand.U8(32)))
}

func interleave32(evenLanes, oddLanes Vec) Vec {
	result := YMM()
	VPBLENDD(operand.U8(0xAA), oddLanes, evenLanes, result)
	return result
}

func productKernels() {
	binary("mulU8", inRegisters(func(a, b Vec) Vec {
		zero := Zero()
		return byHalves(VPACKUSWB, func(unpack func(...operand.Op)) Vec {
			return Op(VPMINUW, Op(VPMULLW, Op(unpack, a, zero), Op(unpack, b, zero)), Lanes(2, 255))
		})
	}))
	binary("mulI8", inRegisters(func(a, b Vec) Vec {
		zero := Zero()
		return byHalves(VPACKSSWB, func(unpack func(...operand.Op)) Vec { return Op(VPMULHW, Op(unpack, zero, a), Op(unpack, zero, b)) })
	}))
	binary("mulU16", inRegisters(func(a, b Vec) Vec {
		return Op3(VPOR, Op(VPMULLW, a, b), not(Op(VPCMPEQW, Op(VPMULHUW, a, b), Zero())))
	}))
	binary("mulI16", inRegisters(func(a, b Vec) Vec {
		low, high := Op(VPMULLW, a, b), Op(VPMULHW, a, b)
		return Op(VPACKSSDW, Op(VPUNPCKLWD, low, high), Op(VPUNPCKHWD, low, high))
	}))
	binary("mulU32", inRegisters(func(a, b Vec) Vec {
		high, low := products32(VPMULUDQ, a, b)
		return Op3(VPOR, low, not(Op(VPCMPEQD, high, Zero())))
	}))
	binary("mulI32", inRegisters(func(a, b Vec) Vec {
		high, low := products32(VPMULDQ, a, b)
		return choose32(Op(VPCMPEQD, high, Op(VPSRAD, low, operand.U8(31))), low, limit32(high))
	}))
	binary("mulQ15", func() binaryStep {
		least := Get(Lanes(2, -1<<15))
		return func(a Vec, b operand.Mem) Vec {
			// Only −1 × −1 gives −1, by wrapping.
			product := Op(VPMULHRSW, a, b)
			return Op3(VPXOR, product, Op(VPCMPEQW, product, least))
		}
	})
}
