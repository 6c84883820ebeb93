package vec

import (
	"unsafe"

	"github.com/satkit-go/satkit/numeric"
)

// Backend names the kernels in use: "avx2", "neon" or "go".
// GODEBUG=cpu.avx2=off and GODEBUG=cpu.asimd=off choose "go".
func Backend() string {
	if simd.name == "" {
		return "go"
	}
	return simd.name
}

// A kernel takes n bytes of its narrowest operand, a multiple of blockBytes above 0.
// The plain Go loop beside each call finishes the rest, or does it all.
const blockBytes = 32

type (
	binaryKernel func(dst, a, b *byte, n int)
	castKernel   func(dst, src *byte, n int)
	// A countingKernel also counts the bytes of src's elements below lo and above hi.
	// Values narrower than 32 bits are repeated to fill each argument.
	countingKernel func(dst, src *byte, n int, lo, hi, x, y, z uint32) (low, high int)
	// A transposeKernel takes a strip of tiles: see tileBytes. Its strides are in bytes.
	transposeKernel func(dst *byte, dstStride int, src *byte, srcStride, tiles int)
)

// kernels holds nil wherever a back end has nothing better than Go.
type kernels struct {
	name string

	add, sub, mul [kinds]binaryKernel
	cast          [kinds][kinds]castKernel // to, from
	mulQ15        binaryKernel
	dotQ15        func(a, b *byte, n int) int64
	peak          [kinds]func(src *byte, n int) uint32

	mulComplexQ15, mulConjQ15 binaryKernel
	dotComplexQ15             func(a, b *byte, n int) (re, im int64)

	offset, scale, narrow [kinds]countingKernel
	scaleDownI16          func(dst, src *byte, n int, gain uint32)
	accumulate            [kinds]func(sums, src *byte, n int, weight uint32)
	lookup                func(dst, src *byte, n int, lo, hi, keep uint32, table *byte) (low, high int)

	difference, multiply, screen binaryKernel
	blend                        func(dst, a, b, weights *byte, n int)
	convolve                     func(dst *float32, dstStep int, src *float32, srcStep int, taps *float32, tapCount, quads int)

	accumulateRows [kinds]func(sums, src *byte, n, stride int, weights *int16, rows int)
	transpose      [8 + 1]transposeKernel // by the size of an element

	widenFloats func(dst *float64, src *float32, n int)
	quantize    func(dst *int32, src *float64, n int, scale float64) (low, high int)
}

var simd = detect()

// The kinds of element.
const (
	u8 = iota
	i8
	u16
	i16
	u32
	i32
	u64
	i64
	kinds
)

func kindOf[T numeric.Integer]() int {
	kind := [...]int{1: u8, 2: u16, 4: u32, 8: u64}[unsafe.Sizeof(T(0))]
	if ^T(0) < 0 {
		kind++
	}
	return kind
}

func sizeOf[T numeric.Integer]() int { return int(unsafe.Sizeof(T(0))) }

// inBlocks is how many of n elements fill whole blocks.
func inBlocks[T numeric.Integer](n int) int { return n &^ (blockBytes/sizeOf[T]() - 1) }

func start[T numeric.Integer](s []T) *byte { return (*byte)(unsafe.Pointer(unsafe.SliceData(s))) }

// repeated fills 32 bits with copies of x.
func repeated[T numeric.Integer](x T) uint32 {
	switch sizeOf[T]() {
	case 1:
		return uint32(uint8(x)) * 0x01010101
	case 2:
		return uint32(uint16(x)) * 0x00010001
	}
	return uint32(x)
}

func checkLengths(a, b int) {
	if a != b {
		panic("vec: slices of different lengths")
	}
}

// runBinary returns what the kernel left undone.
func runBinary[T numeric.Integer](kernel binaryKernel, dst, a, b []T) (_, _, _ []T) {
	checkLengths(len(dst), len(a))
	checkLengths(len(dst), len(b))
	n := inBlocks[T](len(dst))
	if kernel == nil || n == 0 {
		return dst, a, b
	}
	kernel(start(dst), start(a), start(b), n*sizeOf[T]())
	return dst[n:], a[n:], b[n:]
}
