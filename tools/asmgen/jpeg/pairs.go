package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	. "github.com/satkit-go/satkit/tools/asmgen/emit"
)

// The constants of sequential.go, and the bytes of a packedPair.
const (
	pairBits, endsBlock = 11, 128

	pairLength, pairToFirst, pairUnseen, pairFirst, pairSecond, pairToSecond = 0, 1, 2, 3, 5, 7
)

// decodePairs uses no vectors. It has half the instructions of the compiler's loop, which may not use BMI2.
func decodePairs() {
	Begin("decodePairsBMI2", "func(dst *int16, k uint, pairs *uint64, places, data *byte, at uint) (last, end uint)")
	dst, k, pairs := Pointer("dst"), Int("k"), Pointer("pairs")
	places, data, at := Pointer("places"), Pointer("data"), Int("at")
	window, index := GP64(), GP64()
	peek := func() {
		part := reg.RCX
		MOVQ(at, window)
		SHRQ(operand.U8(3), window)
		MOVQ(At(data, window, 1), window)
		BSWAPQ(window)
		MOVQ(at, part)
		ANDQ(operand.U8(7), part)
		SHLXQ(part, window, window)
	}
	load := func(instruction func(_, _ operand.Op), from operand.Mem) reg.GPVirtual {
		value := GP64()
		instruction(from, value)
		return value
	}
	field := func(offset int) operand.Mem { return At(pairs, index, 8).Offset(offset) }
	findFirst := func(place reg.GPVirtual) {
		MOVBQZX(field(pairToFirst), place)
		ADDQ(k, place)
		MOVBQZX(At(places, place, 1), place)
	}
	peek()
	MOVQ(window, index)
	SHRQ(operand.U8(64-pairBits), index)

	// Each pair is stored a turn late, so that the next lookup need not wait to learn where the
	// stores go. The first turn stores what is there already.
	var late struct{ places, values [2]reg.GPVirtual }
	for i := range 2 {
		late.places[i], late.values[i] = load(MOVBQZX, At(places, k, 1)), GP64()
		MOVWQZX(At(dst, late.places[i], 2), late.values[i])
	}
	store := func() {
		for i := range 2 {
			MOVW(late.values[i].As16(), At(dst, late.places[i], 2))
		}
	}

	Label("pair")
	MOVBQZX(field(pairLength), reg.RCX)
	reach := load(MOVBQZX, field(pairToSecond))
	store()
	ADDQ(k, reach)
	CMPQ(reach, operand.U8(63))
	JAE(operand.LabelRef("stop"))
	ROLQ(reg.CL, window)
	ADDQ(reg.RCX, at)
	findFirst(late.places[0])
	MOVBQZX(At(places, reach, 1), late.places[1])
	MOVWQZX(field(pairFirst), late.values[0])
	MOVBQZX(field(pairUnseen), late.values[1])
	ANDQ(window, late.values[1])
	ADDW(field(pairSecond), late.values[1].As16())
	MOVQ(window, index)
	SHRQ(operand.U8(64-pairBits), index)
	peek()
	MOVQ(reach, k)
	JMP(operand.LabelRef("pair"))

	Label("stop")
	SUBQ(operand.U32(endsBlock), reach)
	CMPQ(reach, operand.U8(63))
	JAE(operand.LabelRef("return"))
	findFirst(late.places[0])
	MOVW(load(MOVWQZX, field(pairFirst)).As16(), At(dst, late.places[0], 2))
	ADDQ(reg.RCX, at)
	MOVQ(operand.U32(endsBlock), k)
	Label("return")
	Store(k, Return("last"))
	Store(at, Return("end"))
	RET()
}
