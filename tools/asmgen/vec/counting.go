package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

const countingSignature = "func(dst, src *byte, n int, lo, hi, x, y, z uint32) (low, high int)"

// counter counts the bytes of the elements outside the arguments lo and hi.
type counter struct {
	greater      func(...operand.Op)
	lo, hi, flip Vec // flip makes unsigned lanes signed, and is nil for signed ones
	low, high    reg.Register
}

func newCounter(size int, unsigned bool) *counter {
	greater := map[int]func(...operand.Op){1: VPCMPGTB, 2: VPCMPGTW, 4: VPCMPGTD}[size]
	c := &counter{greater: greater, lo: Broadcast("lo"), hi: Broadcast("hi"), low: GP64(), high: GP64()}
	XORQ(c.low, c.low)
	XORQ(c.high, c.high)
	if unsigned {
		c.flip = Get(Lanes(size, 1<<(8*size-1)))
		c.lo, c.hi = Op3(VPXOR, c.lo, c.flip), Op3(VPXOR, c.hi, c.flip)
	}
	return c
}

func (c *counter) count(v Vec) (below, above Vec) {
	if c.flip != nil {
		v = Op3(VPXOR, v, c.flip)
	}
	tally := func(mask Vec, total reg.Register) Vec {
		bits := GP64()
		VPMOVMSKB(mask, bits.As32())
		POPCNTQ(bits, bits)
		ADDQ(bits, total)
		return mask
	}
	return tally(Op(c.greater, c.lo, v), c.low), tally(Op(c.greater, v, c.hi), c.high)
}

func (c *counter) end() {
	Store(c.low, Return("low"))
	Store(c.high, Return("high"))
	End()
}

// counting maps each block of src to one of dst.
func counting(name string, size int, unsigned bool, prepare func() func(v, below, above Vec) Vec) {
	Begin(name, countingSignature)
	dst := Pointer("dst")
	src := Pointer("src")
	clips := newCounter(size, unsigned)
	step := prepare()
	Loop("loop", Int("n"), 32, func(i reg.Register) {
		v := Get(At(src, i, 1))
		below, above := clips.count(v)
		VMOVDQU(step(v, below, above), At(dst, i, 1))
	})
	clips.end()
}

func offset(name string, size int, add, sub func(...operand.Op)) {
	counting(name, size, true, func() func(v, _, _ Vec) Vec {
		up, down := Broadcast("x"), Broadcast("y")
		return func(v, _, _ Vec) Vec { return Op(sub, Op(add, v, up), down) }
	})
}

func countingKernels() {
	offset("offsetU8", 1, VPADDUSB, VPSUBUSB)
	offset("offsetU16", 2, VPADDUSW, VPSUBUSW)

	counting("scaleI16", 2, false, func() func(v, _, _ Vec) Vec {
		// One multiply-add of (sample, 1) and (mantissa, half) scales and rounds.
		factors := Op3(VPOR, Broadcast("x"), Op(VPSLLD, Broadcast("y"), operand.U8(16)))
		right := Broadcast("z")
		ones := Get(Lanes(2, 1))
		return func(v, _, _ Vec) Vec {
			scaled := func(unpack func(...operand.Op)) Vec {
				return Op(VPSRAVD, Op(VPMADDWD, Op(unpack, v, ones), factors), right)
			}
			return Op(VPACKSSDW, scaled(VPUNPCKLWD), scaled(VPUNPCKHWD))
		}
	})

	counting("scaleI32", 4, false, func() func(v, below, above Vec) Vec {
		mantissa := Broadcast("x")
		greatest := Broadcast("y")
		right := Op(VPSRLQ, Broadcast("z"), operand.U8(32))
		least := not(greatest)
		half := Op(VPSRLQ, Op(VPSLLVQ, Get(Lanes(8, 1)), right), operand.U8(1))
		return func(v, below, above Vec) Vec {
			// The shift is under 32, so the low half is right although no sign comes in.
			scaled := func(lanes Vec) Vec { return Op(VPSRLVQ, Op(VPADDQ, Op(VPMULDQ, lanes, mantissa), half), right) }
			both := interleave32(scaled(v), Op(VPSLLQ, scaled(Op(VPSRLQ, v, operand.U8(32))), operand.U8(32)))
			return choose32(below, least, choose32(above, greatest, both))
		}
	})

	Begin("scaleDownI16", "func(dst, src *byte, n int, gain uint32)")
	dst, src, gain := Pointer("dst"), Pointer("src"), Broadcast("gain")
	Loop("loop", Int("n"), 32, func(i reg.Register) { VMOVDQU(Op(VPMULHRSW, gain, At(src, i, 1)), At(dst, i, 1)) })
	End()
}

// lookupKernel shuffles each of the table's 16 rows. A shuffle gives 0 for a negative
// index, so an index that falls by 16 a row reaches every row up to its own, and the
// rows are stored as differences whose exclusive or is the result.
func lookupKernel() {
	TEXT("lookupU8", 0, "func(dst, src *byte, n int, lo, hi, keep uint32, table *byte) (low, high int)")
	Pragma("noescape")
	dst := Pointer("dst")
	src := Pointer("src")
	table := Pointer("table")
	rows := AllocLocal(16*32 + 32)
	aligned := operand.Mem{Base: GP64()}
	LEAQ(rows.Offset(31), aligned.Base)
	ANDQ(operand.I8(-32), aligned.Base)
	var previous Vec
	for row := range 16 {
		entries := YMM()
		VBROADCASTI128(table.Offset(16*row), entries)
		stored := entries
		if row%8 != 0 {
			stored = Op3(VPXOR, entries, previous)
		}
		VMOVDQU(stored, aligned.Offset(32*row))
		previous = entries
	}
	clips := newCounter(1, true)
	keep := Broadcast("keep")
	sixteen := Get(Bytes(16))
	Loop("loop", Int("n"), 32, func(i reg.Register) {
		v := Get(At(src, i, 1))
		clips.count(v)
		index := Op3(VPAND, v, Bytes(0x7F))
		halves := [2]Vec{Op(VPSHUFB, Get(aligned), index), Op(VPSHUFB, Get(aligned.Offset(256)), index)}
		for row := 1; row < 8; row++ {
			VPSUBB(sixteen, index, index)
			for h, half := range halves {
				VPXOR(Op(VPSHUFB, Get(aligned.Offset(256*h+32*row)), index), half, half)
			}
		}
		VPBLENDVB(v, halves[1], halves[0], halves[0])
		VPBLENDVB(keep, v, halves[0], halves[0])
		VMOVDQU(halves[0], At(dst, i, 1))
	})
	clips.end()
}
