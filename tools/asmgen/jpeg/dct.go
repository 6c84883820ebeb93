package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

func basis(k, x int) int64 {
	scale := math.Sqrt2 / 2
	if k == 0 {
		scale = 0.5
	}
	return int64(math.Round(scale * math.Cos(float64((2*x+1)*k)*math.Pi/16) * (1 << 14)))
}

// pairs are four registers of eight pairs of words each.
type pairs [4]Vec

func dot(pair Vec, a, b int64) Vec { return Op(VPMADDWD, pair, Lanes(2, a, b)) }

// transposed takes rows packed two to a register. Register i of the result has the
// lanes 2i and 2i+1 of every row.
func transposed(packed pairs) (result pairs) {
	pick := func(selector uint8, a, b Vec) Vec {
		picked := YMM()
		VSHUFPS(operand.U8(selector), b, a, picked)
		return picked
	}
	for i, selector := range []uint8{0x88, 0xDD} {
		upper := pick(selector, packed[0], packed[1])
		lower := pick(selector, packed[2], packed[3])
		result[i], result[i+2] = YMM(), YMM()
		VINSERTI128(operand.U8(1), lower.AsX(), upper, result[i])
		VPERM2I128(operand.U8(0x31), lower, upper, result[i+2])
	}
	return result
}

func packRows(rows [8]Vec) (packed pairs) {
	for i := range packed {
		packed[i] = Op(VPACKSSDW, rows[2*i], rows[2*i+1])
	}
	return packed
}

// inversePass takes the frequencies (0, 4), (2, 6), (1, 3) and (5, 7).
func inversePass(in pairs, shift int) pairs {
	var rows [8]Vec
	for x := range 2 {
		flat := Op(VPADDD, dot(in[0], basis(0, x), basis(4, x)), Lanes(4, 1<<(shift-1)))
		tilted := dot(in[1], basis(2, x), basis(6, x))
		for i, even := range []Vec{Op(VPADDD, flat, tilted), Op(VPSUBD, flat, tilted)} {
			at := []int{x, 3 - x}[i]
			odd := Op(VPADDD, dot(in[2], basis(1, at), basis(3, at)), dot(in[3], basis(5, at), basis(7, at)))
			rows[at] = Op(VPSRAD, Op(VPADDD, even, odd), operand.U8(shift))
			rows[7-at] = Op(VPSRAD, Op(VPSUBD, even, odd), operand.U8(shift))
		}
	}
	return packRows(rows)
}

// eightRows gives the addresses of eight rows.
func eightRows(first operand.Mem) (rows [8]operand.Mem, advance func()) {
	stride, triple, fifth := Int("stride"), GP64(), operand.Mem{Base: GP64()}
	LEAQ(At(operand.Mem{Base: stride}, stride, 2), triple)
	LEAQ(At(first, stride, 4), fifth.Base)
	for i, base := range []operand.Mem{first, fifth} {
		copy(rows[4*i:], []operand.Mem{base, At(base, stride, 1), At(base, stride, 2), At(base, triple, 1)})
	}
	return rows, func() {
		ADDQ(operand.U8(8), first.Base)
		ADDQ(operand.U8(8), fifth.Base)
	}
}

// storeFourRows makes pixels of centred rows, packed two to a register.
func storeFourRows(rows []operand.Mem, first, second Vec) {
	centred := Op(VPERMD, Get(Lanes(4, 0, 4, 1, 5, 2, 6, 3, 7)), Op(VPACKSSWB, first, second))
	pixels, upper := Op3(VPXOR, centred, Bytes(0x80)), XMM()
	VEXTRACTI128(operand.U8(1), pixels, upper)
	VMOVQ(pixels.AsX(), rows[0])
	VMOVHPS(pixels.AsX(), rows[1])
	VMOVQ(upper, rows[2])
	VMOVHPS(upper, rows[3])
}

func inverseDCT() {
	Begin("inverseDCTAVX2", "func(dst *byte, stride int, blocks, quant *int16, count int)")
	blocks, quant, count := Pointer("blocks"), Pointer("quant"), Int("count")
	rows, advance := eightRows(Pointer("dst"))
	Label("block")
	var in pairs
	zero := Zero()
	for i := range in {
		in[i] = Op(VPMULLW, Get(blocks.Offset(32*i)), quant.Offset(32*i))
		VMOVDQU(zero, blocks.Offset(32*i))
	}
	out := inversePass(transposed(inversePass(in, 9)), 20)
	for half := range 2 {
		storeFourRows(rows[4*half:], out[2*half], out[2*half+1])
	}
	advance()
	ADDQ(operand.U32(128), blocks.Base)
	DECQ(count)
	JNZ(operand.LabelRef("block"))
	End()
}

func rounded(v Vec, shift int) Vec {
	return Op(VPSRAD, Op(VPADDD, v, Lanes(4, 1<<(shift-1))), operand.U8(shift))
}

// forwardPass takes the samples (0, 1), (2, 3), (7, 6) and (5, 4).
func forwardPass(in pairs, finish func(k int, sum Vec) Vec) pairs {
	folded := [2][2]Vec{{Op(VPADDW, in[0], in[2]), Op(VPADDW, in[1], in[3])}, {Op(VPSUBW, in[0], in[2]), Op(VPSUBW, in[1], in[3])}}
	var rows [8]Vec
	for k := range rows {
		rows[k] = finish(k, Op(VPADDD, dot(folded[k%2][0], basis(k, 0), basis(k, 1)), dot(folded[k%2][1], basis(k, 2), basis(k, 3))))
	}
	return packRows(rows)
}

func forwardDCT() {
	Begin("forwardDCTAVX2", "func(dst *int16, nonzero *uint64, src *byte, stride int, reciprocals *int32, count int)")
	dst := Pointer("dst")
	nonzero := Pointer("nonzero")
	reciprocals := Pointer("reciprocals")
	count := Int("count")
	rows, advance := eightRows(Pointer("src"))
	Label("block")
	var in pairs
	for i, pair := range [4][2]int{{0, 1}, {2, 3}, {7, 6}, {5, 4}} {
		both := XMM()
		VMOVQ(rows[pair[0]], both)
		VMOVHPS(rows[pair[1]], both, both)
		VPSHUFB(Bytes(0, 8, 1, 9, 2, 10, 3, 11, 7, 15, 6, 14, 5, 13, 4, 12), both, both)
		in[i] = Op(VPSUBW, Unary(VPMOVZXBW, both), Lanes(2, 128))
	}
	down := forwardPass(in, func(_ int, sum Vec) Vec { return rounded(sum, 10) })
	out := forwardPass(transposed(down), func(u int, sum Vec) Vec {
		return rounded(Op(VPMULLD, rounded(sum, 15), reciprocals.Offset(32*u)), 20)
	})
	for i := range out {
		VMOVDQU(InOrder(out[i]), dst.Offset(32*i))
	}
	storeNonzero(nonzero, out)
	advance()
	ADDQ(operand.U32(128), dst.Base)
	ADDQ(operand.U8(8), nonzero.Base)
	DECQ(count)
	JNZ(operand.LabelRef("block"))
	End()
}

// storeNonzero shuffles the coefficients, as bytes, into zigzag order and takes a bit of each.
func storeNonzero(dst operand.Mem, packed pairs) {
	// Frequency (u, v) is in register u/4, half v/4, byte u%4×4 + v%4.
	var selectors [2][2][2][32]byte // word of the mask, register, halves swapped
	for i := range 256 {
		selectors[i/128][i/64%2][i/32%2][i%32] = 0x80
	}
	k := 0
	for diagonal := range 15 {
		for i := max(0, diagonal-7); i <= min(diagonal, 7); i++ {
			u, v := i, diagonal-i
			if diagonal%2 == 1 {
				u, v = v, u
			}
			selectors[k/32][u/4][v/4^k/16%2][k%32] = byte(u%4*4 + v%4)
			k++
		}
	}
	var sources [2][2]Vec
	for i := range sources {
		sources[i][0] = Op(VPACKSSWB, packed[2*i], packed[2*i+1])
		sources[i][1] = Op(VPERMQ, sources[i][0], operand.U8(0x4E))
	}
	for word := range selectors {
		gathered, mask := Zero(), GP32()
		for i := range 4 {
			VPOR(Op(VPSHUFB, sources[i/2][i%2], Bytes(selectors[word][i/2][i%2][:]...)), gathered, gathered)
		}
		VPMOVMSKB(Op(VPCMPEQB, gathered, Zero()), mask)
		NOTL(mask)
		MOVL(mask, dst.Offset(4*word))
	}
}
