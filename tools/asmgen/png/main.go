// Command png generates the AVX2 row filters of package internal/picture/png.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

// A predictor works on bytes: to the left, above, and in the corner between.
type predictor func(a, b, c Vec) Vec

func main() {
	ConstraintExpr("amd64,!purego arm64,!purego")
	for _, filter := range []struct {
		name    string
		predict predictor
	}{
		{"None", func(_, _, _ Vec) Vec { return Zero() }},
		{"Sub", func(a, _, _ Vec) Vec { return a }},
		{"Up", func(_, b, _ Vec) Vec { return b }},
		{"Average", average},
		{"Paeth", paeth},
	} {
		apply("apply"+filter.name, filter.predict)
		if filter.name != "None" {
			undo("undo"+filter.name, filter.predict, filter.name == "Up")
		}
	}
	Generate()
}

// average takes back the rounding up of VPAVGB.
func average(a, b, _ Vec) Vec {
	return Op(VPSUBB, Op(VPAVGB, a, b), Op3(VPAND, Op3(VPXOR, a, b), Bytes(1)))
}

func choose(mask, ifSet, otherwise Vec) Vec {
	result := YMM()
	VPBLENDVB(mask, ifSet, otherwise, result)
	return result
}

// paeth stays in bytes. With the corner outside the two neighbours, the farther one
// wins; between them, an end wins if it is at least twice as far as the other.
func paeth(a, b, c Vec) Vec {
	low, high := Op(VPMINUB, a, b), Op(VPMAXUB, a, b)
	down, up := Op(VPSUBUSB, c, low), Op(VPSUBUSB, high, c)
	atLeastTwice := func(far, near Vec) Vec { return Op(VPCMPEQB, Op(VPMINUB, Op(VPSUBUSB, far, near), near), near) }
	return choose(atLeastTwice(up, down), high, choose(atLeastTwice(down, up), low, c))
}

// undo keeps the pixel to the left in a register; lanes past it hold nothing of use.
func undo(name string, predict predictor, independent bool) {
	Begin(name, "func(dst, src, above *byte, n, step int)")
	dst := Pointer("dst")
	src := Pointer("src")
	above := Pointer("above")
	n := Int("n")
	step := Int("step")
	i := GP64()
	if independent {
		MOVQ(operand.U32(32), step)
	}
	a, c := Zero(), Zero()
	XORQ(i, i)
	Label("pixel")
	// Narrow loads and stores cross fewer cache lines.
	load := func(from operand.Mem) Vec {
		if independent {
			return Get(At(from, i, 1))
		}
		v := YMM()
		VPBROADCASTQ(At(from, i, 1), v)
		return v
	}
	b := load(above)
	VPADDB(load(src), predict(a, b, c), a)
	VMOVDQA(b, c)
	if independent {
		VMOVDQU(a, At(dst, i, 1))
	} else {
		VMOVQ(a.AsX(), At(dst, i, 1))
	}
	ADDQ(step, i)
	CMPQ(i, n)
	JB(operand.LabelRef("pixel"))
	End()
}

func apply(name string, predict predictor) {
	Begin(name, "func(dst, row, above *byte, n, step int) int")
	dst, row, above, left, corner, step := Pointer("dst"), Pointer("row"), Pointer("above"), Pointer("row"), Pointer("above"), Int("step")
	SUBQ(step, left.Base)
	SUBQ(step, corner.Base)
	costs, zero := Zero(), Zero()
	Loop("loop", Int("n"), 32, func(i reg.Register) {
		residue := Op(VPSUBB, Get(At(row, i, 1)), predict(Get(At(left, i, 1)), Get(At(above, i, 1)), Get(At(corner, i, 1))))
		VMOVDQU(residue, At(dst, i, 1))
		VPADDQ(Op3(VPSADBW, Unary(VPABSB, residue), zero), costs, costs)
	})
	costs = Op(VPADDQ, costs, Op(VPERMQ, costs, operand.U8(0x4E)))
	cost := GP64()
	VMOVQ(Op(VPADDQ, costs, Op3(VPSRLDQ, costs, operand.U8(8))).AsX(), cost)
	Store(cost, ReturnIndex(0))
	End()
}
