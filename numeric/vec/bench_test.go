package vec

import (
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/satkit-go/satkit/numeric"
)

// benchBytes is the size of each operand: three fit in the first-level cache.
const benchBytes = 8192

func timeKernel[T numeric.Integer](b *testing.B, name string, run func(dst, x, y []T)) {
	n := benchBytes / sizeOf[T]()
	all := make([]T, 4*n)
	all = all[-uintptr(unsafe.Pointer(&all[0]))%4096/unsafe.Sizeof(all[0]):]
	fill(rand.New(rand.NewPCG(1, 2)), all)
	loop := func(b *testing.B) {
		b.SetBytes(benchBytes)
		for b.Loop() {
			run(all[:n], all[n:2*n], all[2*n:3*n])
		}
	}
	b.Run(name+"/vec", loop)
	inPlainGo(func() { b.Run(name+"/plain", loop) })
}

func BenchmarkKernel(b *testing.B) {
	quieter, _ := numeric.Decibels(-3)
	louder, _ := numeric.Decibels(6)
	table := NewTable([256]uint8{1, 2, 3}, 9, 200)
	timeKernel(b, "add-u8", AddSat[uint8])
	timeKernel(b, "add-i16", AddSat[int16])
	timeKernel(b, "sub-u8", SubSat[uint8])
	timeKernel(b, "sub-i16", SubSat[int16])
	timeKernel(b, "mul-q15", func(dst, x, y []int16) { MulQ15(AsQ15(dst), AsQ15(x), AsQ15(y)) })
	timeKernel(b, "mul-complex-q15", onPairs(MulComplexQ15))
	timeKernel(b, "mul-conj-q15", onPairs(MulConjQ15))
	timeKernel(b, "dot-complex-q15", func(_, x, y []int16) { DotComplexQ15(pairs(x), pairs(y)) })
	timeKernel(b, "scale-q15", func(dst, x, _ []int16) { Scale16(dst, x, quieter) })
	timeKernel(b, "scale-up-counting", func(dst, x, _ []int16) { Scale16(dst, x, louder) })
	timeKernel(b, "offset-counting", func(dst, x, _ []uint8) { Offset(dst, x, 40) })
	timeKernel(b, "table-counting", func(dst, x, _ []uint8) { Lookup(dst, x, table, 0) })
}
