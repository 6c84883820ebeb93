// Command layer3 generates the AVX2 kernels of package internal/sound/mp3/layer3.
// They round each product and each sum, in the order of their Go twins.
package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

const (
	slots       = 18
	taps        = 16
	floatBytes  = 4
	vectorBytes = 32
	rowBytes    = 32 * floatBytes
	rowVectors  = rowBytes / vectorBytes
)

func main() {
	ConstraintExpr("amd64,!purego arm64,!purego")
	combine()
	applyWindow()
	midSide()
	crossBorders()
	Generate()
}

func zeros(count int) (sums []Vec) {
	for range count {
		sums = append(sums, Zero())
	}
	return sums
}

func spread(from operand.Mem) Vec { return Unary(VBROADCASTSS, from) }

func addProduct(sum, a Vec, b operand.Op) { VADDPS(Op(VMULPS, a, b), sum, sum) }

func copyOf(from operand.Mem) operand.Mem {
	to := GP64()
	LEAQ(from, to)
	return operand.Mem{Base: to}
}

func repeat(label string, count int, body func()) {
	left := GP64()
	MOVQ(operand.U32(count), left)
	Label(label)
	body()
	DECQ(left)
	JNZ(operand.LabelRef(label))
}

// combine sums two slots at a time, in eight registers, so that each row is loaded once for both.
func combine() {
	Begin("combineSIMD", "func(dst, start, oddSigns, rows, weights *float32, stride, terms int)")
	dst, start, signs, rows := Pointer("dst"), Pointer("start"), Pointer("oddSigns"), Pointer("rows")
	weights, stride, terms := Pointer("weights"), Int("stride"), Int("terms")
	repeat("pair", slots/2, func() {
		even, odd := zeros(rowVectors), zeros(rowVectors)
		row, oddWeights := copyOf(rows), copyOf(At(weights, stride, floatBytes))
		Loop("term", terms, 1, func(k reg.Register) {
			evenWeight, oddWeight := spread(At(weights, k, floatBytes)), spread(At(oddWeights, k, floatBytes))
			for i := range rowVectors {
				values := Get(row.Offset(i * vectorBytes))
				addProduct(even[i], values, evenWeight)
				addProduct(odd[i], values, oddWeight)
			}
			ADDQ(operand.U32(rowBytes), row.Base)
		})
		for i := range rowVectors {
			at := i * vectorBytes
			VMOVUPS(Op(VADDPS, even[i], start.Offset(at)), dst.Offset(at))
			VMOVUPS(Op(VADDPS, Op(VMULPS, odd[i], signs.Offset(at)), start.Offset(rowBytes+at)), dst.Offset(rowBytes+at))
		}
		LEAQ(At(weights, stride, 2*floatBytes), weights.Base)
		ADDQ(operand.U32(2*rowBytes), dst.Base)
		ADDQ(operand.U32(2*rowBytes), start.Base)
	})
	End()
}

// applyWindow sums the values that are read backwards in rising order, and turns them at the end.
func applyWindow() {
	Begin("applyWindowSIMD", "func(dst, past, weights *float32)")
	dst, past, weights := Pointer("dst"), Pointer("past"), Pointer("weights")
	backwards := Get(Lanes(floatBytes, 7, 6, 5, 4, 3, 2, 1, 0))
	repeat("slot", slots, func() {
		low, highBack, high, lowBack := zeros(2), zeros(2), zeros(2), zeros(2)
		for tap := range taps {
			sums, first := [2][]Vec{low, highBack}, 16
			if tap%2 == 1 {
				sums, first = [2][]Vec{high, lowBack}, 0
			}
			for i := range rowVectors {
				direction, half := i/2, i%2
				values := past.Offset((taps-1-tap)*rowBytes + (first+direction)*floatBytes + half*vectorBytes)
				addProduct(sums[direction][half], Get(values), weights.Offset(tap*rowBytes+i*vectorBytes))
			}
		}
		for i, sums := range [][2]Vec{{low[0], lowBack[1]}, {low[1], lowBack[0]}, {high[0], highBack[1]}, {high[1], highBack[0]}} {
			VMOVUPS(Op(VADDPS, sums[0], Op(VPERMPS, backwards, sums[1])), dst.Offset(i*vectorBytes))
		}
		ADDQ(operand.U32(rowBytes), dst.Base)
		ADDQ(operand.U32(rowBytes), past.Base)
	})
	End()
}

func midSide() {
	Begin("midSideSIMD", "func(mid, side *float32)")
	mid, side := Pointer("mid"), Pointer("side")
	scale := Get(Lanes(floatBytes, int64(math.Float32bits(math.Sqrt2/2))))
	repeat("eight", slots*rowVectors, func() {
		a, b := Get(mid), Get(side)
		VMOVUPS(Op(VMULPS, Op(VADDPS, a, b), scale), mid)
		VMOVUPS(Op(VMULPS, Op(VSUBPS, a, b), scale), side)
		ADDQ(operand.U8(vectorBytes), mid.Base)
		ADDQ(operand.U8(vectorBytes), side.Base)
	})
	End()
}

// crossBorders leaves alone the last lane of a row, which is no border.
func crossBorders() {
	Begin("crossBordersSIMD", "func(lines, factors *float32)")
	lines, factors := Pointer("lines"), Pointer("factors")
	below, above := copyOf(lines.Offset((slots-1)*rowBytes)), lines.Offset(floatBytes)
	repeat("row", 8, func() {
		straight, across := spread(factors), spread(factors.Offset(floatBytes))
		for i := range rowVectors {
			at := i * vectorBytes
			a, b := Get(below.Offset(at)), Get(above.Offset(at))
			newA := Op(VSUBPS, Op(VMULPS, a, straight), Op(VMULPS, b, across))
			newB := Op(VADDPS, Op(VMULPS, b, straight), Op(VMULPS, a, across))
			if i == rowVectors-1 {
				VBLENDPS(operand.U8(0x80), a, newA, newA)
				VBLENDPS(operand.U8(0x80), b, newB, newB)
			}
			VMOVUPS(newA, below.Offset(at))
			VMOVUPS(newB, above.Offset(at))
		}
		ADDQ(operand.U8(2*floatBytes), factors.Base)
		SUBQ(operand.U32(rowBytes), below.Base)
		ADDQ(operand.U32(rowBytes), above.Base)
	})
	End()
}
