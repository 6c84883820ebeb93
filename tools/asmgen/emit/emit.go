// Package emit holds what the kernel generators share: loading arguments, making
// constants, and loops. Operands are in Go's order, with the destination last.
package emit

import (
	"encoding/binary"
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Vec is a vector register.
type Vec = reg.VecVirtual

// Begin starts a kernel that keeps none of its pointers.
func Begin(name, signature string) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

// End returns, leaving no upper halves to slow the SSE code of the caller.
func End() {
	build.VZEROUPPER()
	build.RET()
}

// Int loads a 64-bit argument.
func Int(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// Pointer loads a pointer argument.
func Pointer(name string) operand.Mem { return operand.Mem{Base: Int(name)} }

// Broadcast loads a 32-bit argument into every lane.
func Broadcast(name string) Vec {
	v := build.YMM()
	build.VMOVD(build.Load(build.Param(name), build.GP32()), v.AsX())
	build.VPBROADCASTD(v.AsX(), v)
	return v
}

// Op runs an instruction of three operands as result = a op b.
func Op(instruction func(...operand.Op), a, b operand.Op) Vec {
	result := build.YMM()
	instruction(b, a, result)
	return result
}

// Op3 is Op for an instruction that has only that form.
func Op3(instruction func(b, a, result operand.Op), a, b operand.Op) Vec {
	result := build.YMM()
	instruction(b, a, result)
	return result
}

// Unary runs an instruction as result = op a.
func Unary(instruction func(...operand.Op), a operand.Op) Vec {
	result := build.YMM()
	instruction(a, result)
	return result
}

// Get loads 32 bytes.
func Get(from operand.Op) Vec {
	v := build.YMM()
	build.VMOVDQU(from, v)
	return v
}

// Zero returns a register of zeros.
func Zero() Vec {
	v := build.YMM()
	build.VPXOR(v, v, v)
	return v
}

var constants = map[string]operand.Mem{}

// Bytes returns 32 bytes of read-only data: the pattern, repeated.
func Bytes(pattern ...byte) operand.Mem {
	var data [32]byte
	for i := range data {
		data[i] = pattern[i%len(pattern)]
	}
	key := string(data[:])
	if _, ok := constants[key]; !ok {
		constants[key] = build.GLOBL(fmt.Sprint("constant", len(constants)), build.RODATA|build.NOPTR)
		for i := 0; i < len(data); i += 8 {
			build.DATA(i, operand.U64(binary.LittleEndian.Uint64(data[i:])))
		}
	}
	return constants[key]
}

// Lanes is Bytes for a pattern of values of size bytes each.
func Lanes(size int, pattern ...int64) operand.Mem {
	var data []byte
	for _, value := range pattern {
		data = append(data, binary.LittleEndian.AppendUint64(nil, uint64(value))[:size]...)
	}
	return Bytes(data...)
}

// At is base + index × scale.
func At(base operand.Mem, index reg.Register, scale int) operand.Mem {
	return base.Idx(index, uint8(scale))
}

// Loop runs body for index = 0, step, … under n, which is a multiple of step above 0.
func Loop(label string, n reg.Register, step int, body func(index reg.Register)) {
	index := build.GP64()
	build.XORQ(index, index)
	build.Label(label)
	body(index)
	build.ADDQ(operand.U32(step), index)
	build.CMPQ(index, n)
	build.JB(operand.LabelRef(label))
}

// InOrder undoes the interleaving of halves that a pack instruction leaves.
func InOrder(packed Vec) Vec { return Op(build.VPERMQ, packed, operand.U8(0xD8)) }
