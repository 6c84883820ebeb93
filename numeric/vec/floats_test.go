package vec

import (
	"fmt"
	"math"
	"testing"
	"unsafe"
)

func ExampleNarrowFloats() {
	singles := make([]float32, 5)
	clips := NarrowFloats(singles, []float64{0.1, 1e39, -1e300, math.Inf(1), math.NaN()})
	fmt.Println(singles, clips)
	// Output: [0.1 3.4028235e+38 -3.4028235e+38 +Inf NaN] {1 1}
}

func ExampleQuantize() {
	shorts := make([]int32, 6)
	clips := Quantize(shorts, []float64{0.5, -1, 1, -1.5 / 32768, math.Inf(-1), math.NaN()}, 16)
	fmt.Println(shorts, clips)
	// Output: [16384 -32768 32767 -1 -32768 0] {1 1}
}

func TestFloatKernels(t *testing.T) {
	compare(t, "WidenFloats", func(dst []uint64, a, _ []uint32, _ uint64) Clips {
		for i := range a { // CPUs may differ in the bits of a NaN
			if math.IsNaN(float64(math.Float32frombits(a[i]))) {
				a[i] = math.Float32bits(float32(math.Inf(-1)))
			}
		}
		WidenFloats(floatsOf[float64](dst), floatsOf[float32](a))
		return Clips{}
	})
	compare(t, "Quantize", func(dst []int32, a, b []int64, seed uint64) Clips {
		bits, floats := 1+int(seed%32), make([]float64, len(a))
		for i := range floats { // any bits, the range twice over, and halves of steps
			floats[i] = [...]float64{math.Float64frombits(uint64(a[i])), math.Ldexp(float64(a[i]), -62), math.Ldexp(float64(a[i]>>(62-bits)), -bits)}[uint64(b[i])%3]
		}
		return Quantize(dst, floats, bits)
	})
}

func floatsOf[F float32 | float64, U uint32 | uint64](words []U) []F {
	return unsafe.Slice((*F)(unsafe.Pointer(unsafe.SliceData(words))), len(words))
}
