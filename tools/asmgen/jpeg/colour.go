package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

// gather builds a register from three, by where each of a half's 16 bytes comes from.
func gather(from [3]Vec, source func(i int) (register, index int)) Vec {
	var parts [3]Vec
	for r := range from {
		selector := make([]byte, 16)
		for i := range selector {
			selector[i] = 0x80
			if register, index := source(i); register == r {
				selector[i] = byte(index)
			}
		}
		parts[r] = Op(VPSHUFB, from[r], Bytes(selector...))
	}
	return Op3(VPOR, Op3(VPOR, parts[0], parts[1]), parts[2])
}

// convert widens three planes of bytes for step, and packs its three results.
func convert(step func(unpack func(...operand.Op)) [3]Vec) (packed [3]Vec) {
	low, high := step(VPUNPCKLBW), step(VPUNPCKHBW)
	for i := range packed {
		packed[i] = Op(VPACKUSWB, low[i], high[i])
	}
	return packed
}

func toRGB() {
	Begin("toRGBAVX2", "func(rgb, y, cb, cr *byte, pixels int)")
	rgb := Pointer("rgb")
	y := Pointer("y")
	cb := Pointer("cb")
	cr := Pointer("cr")
	zero := Zero()
	Loop("loop", Int("pixels"), 32, func(i reg.Register) {
		lumas := Get(At(y, i, 1))
		blues := Op3(VPXOR, Get(At(cb, i, 1)), Bytes(0x80))
		reds := Op3(VPXOR, Get(At(cr, i, 1)), Bytes(0x80))
		planes := convert(func(unpack func(...operand.Op)) [3]Vec {
			luma := Op(unpack, lumas, zero)
			blue := Op(unpack, zero, blues)
			red := Op(unpack, zero, reds)
			times := func(v Vec, right uint8, q15 int64) Vec {
				return Op(VPMULHRSW, Op(VPSRAW, v, operand.U8(right)), Lanes(2, q15))
			}
			green := Op(VPMULHRSW, Op(VPADDW, times(blue, 1, -11277), times(red, 1, -23401)), Lanes(2, 1<<8))
			return [3]Vec{Op(VPADDW, luma, times(red, 7, 22970)), Op(VPADDW, luma, green), Op(VPADDW, luma, times(blue, 7, 29032))}
		})
		for part := range 3 {
			bytes := gather(planes, func(i int) (int, int) { return (16*part + i) % 3, (16*part + i) / 3 })
			VMOVDQU(bytes.AsX(), rgb.Offset(16*part))
			VEXTRACTI128(operand.U8(1), bytes, rgb.Offset(48+16*part))
		}
		ADDQ(operand.U8(96), rgb.Base)
	})
	End()
}

func fromRGB() {
	Begin("fromRGBAVX2", "func(y, cb, cr, rgb *byte, pixels int)")
	rgb := Pointer("rgb")
	outputs := [3]operand.Mem{Pointer("y"), Pointer("cb"), Pointer("cr")}
	zero := Zero()
	Loop("loop", Int("pixels"), 32, func(i reg.Register) {
		var parts, planes [3]Vec
		for part := range parts {
			parts[part] = YMM()
			VMOVDQU(rgb.Offset(16*part), parts[part].AsX())
			VINSERTI128(operand.U8(1), rgb.Offset(48+16*part), parts[part], parts[part])
		}
		for colour := range planes {
			planes[colour] = gather(parts, func(i int) (int, int) { return (3*i + colour) / 16, (3*i + colour) % 16 })
		}
		for plane, bytes := range convert(func(unpack func(...operand.Op)) [3]Vec {
			r := Op(unpack, zero, planes[0])
			g := Op(unpack, zero, planes[1])
			b := Op(unpack, zero, planes[2])
			times := func(v Vec, weight int64) Vec { return Op(VPMULHUW, v, Lanes(2, weight)) }
			finish := func(v Vec, bias int64) Vec { return Op(VPSRLW, Op(VPADDW, v, Lanes(2, bias)), operand.U8(8)) }
			chroma := func(full, x, y Vec) Vec {
				return finish(Op(VPSUBW, Op(VPSRLW, full, operand.U8(1)), Op(VPADDW, x, y)), 0x807F)
			}
			return [3]Vec{
				finish(Op(VPADDW, Op(VPADDW, times(r, 19595), times(g, 38470)), times(b, 7471)), 129),
				chroma(b, times(r, 11059), times(g, 21709)), chroma(r, times(g, 27439), times(b, 5329)),
			}
		}) {
			VMOVDQU(bytes, At(outputs[plane], i, 1))
		}
		ADDQ(operand.U8(96), rgb.Base)
	})
	End()
}

func resampling() {
	Begin("doubleAVX2", "func(dst, src *byte, pixels int)")
	dst, src := Pointer("dst"), Pointer("src")
	Loop("loop", Int("pixels"), 32, func(i reg.Register) {
		v := InOrder(Get(At(src, i, 1)))
		VMOVDQU(Op(VPUNPCKLBW, v, v), At(dst, i, 2))
		VMOVDQU(Op(VPUNPCKHBW, v, v), At(dst, i, 2).Offset(32))
	})
	End()

	Begin("smoothAVX2", "func(dst, near, far *byte, pixels int)")
	dst, near, far := Pointer("dst"), Pointer("near"), Pointer("far")
	Loop("loop", Int("pixels"), 16, func(i reg.Register) {
		triple := func(v Vec) Vec { return Op(VPMULLW, v, Lanes(2, 3)) }
		column := func(offset int) Vec {
			return Op(VPADDW, triple(Unary(VPMOVZXBW, At(near, i, 1).Offset(offset))), Unary(VPMOVZXBW, At(far, i, 1).Offset(offset)))
		}
		middle := triple(column(0))
		side := func(offset int, bias int64) Vec {
			return Op(VPSRLW, Op(VPADDW, Op(VPADDW, middle, column(offset)), Lanes(2, bias)), operand.U8(4))
		}
		VMOVDQU(Op3(VPOR, side(-1, 8), Op(VPSLLW, side(1, 7), operand.U8(8))), At(dst, i, 2))
	})
	End()

	Begin("halveAVX2", "func(dst, upper, lower *byte, pixels int)")
	dst, upper, lower := Pointer("dst"), Pointer("upper"), Pointer("lower")
	Loop("loop", Int("pixels"), 32, func(i reg.Register) {
		mean := func(offset int) Vec {
			sums := func(row operand.Mem) Vec { return Op(VPMADDUBSW, Get(At(row, i, 2).Offset(offset)), Bytes(1)) }
			return Op(VPSRLW, Op(VPADDW, Op(VPADDW, sums(upper), sums(lower)), Lanes(2, 1, 2)), operand.U8(2))
		}
		VMOVDQU(InOrder(Op(VPACKUSWB, mean(0), mean(32))), At(dst, i, 1))
	})
	End()
}
