package vec

import (
	"math/rand/v2"
	"testing"

	"github.com/satkit-go/satkit/numeric"
)

// pairs drops an odd last part.
func pairs(parts []int16) []numeric.ComplexQ15 { return AsComplexQ15(parts[:len(parts)&^1]) }

func onPairs(function func(dst, a, b []numeric.ComplexQ15)) func(dst, a, b []int16) {
	return func(dst, a, b []int16) { function(pairs(dst), pairs(a), pairs(b)) }
}

func TestComplexKernelsMatchTheirTwins(t *testing.T) {
	compare(t, "mul", binary(onPairs(MulComplexQ15)))
	compare(t, "conj", binary(onPairs(MulConjQ15)))
	compare(t, "dot", func(_, a, b []int16, _ uint64) Clips {
		sum := DotComplexQ15(pairs(a), pairs(b))
		return Clips{sum.Re.Rep(), sum.Im.Rep()}
	})
}

func TestComplexKernelsAgainstTheFormulas(t *testing.T) {
	ends := []int16{-32768, -32767, -16384, -1, 0, 1, 16384, 32767}
	var z, w []int16
	for i := range 8 * 8 * 8 * 8 {
		z, w = append(z, ends[i%8], ends[i/8%8]), append(w, ends[i/64%8], ends[i/512])
	}
	noise := make([]int16, 20000)
	fill(rand.New(rand.NewPCG(1, 5)), noise)
	z, w = append(z, noise[:10000]...), append(w, noise[10000:]...)
	least := make([]int16, 1000)
	for i := range least {
		least[i] = -32768
	}
	check := func() {
		checkComplexKernels(t, z, w)
		checkComplexKernels(t, least, least)
	}
	check()
	inPlainGo(check)
}

func checkComplexKernels(t *testing.T, z, w []int16) {
	product, conjugate := make([]int16, len(z)), make([]int16, len(z))
	onPairs(MulComplexQ15)(product, z, w)
	onPairs(MulConjQ15)(conjugate, z, w)
	q15 := func(n int64) int16 { return int16(min(max((n+1<<14)>>15, -32768), 32767)) }
	var re, im int64
	for i := 0; i < len(z); i += 2 {
		a, b, c, d := int64(z[i]), int64(z[i+1]), int64(w[i]), int64(w[i+1])
		got := [4]int16{product[i], product[i+1], conjugate[i], conjugate[i+1]}
		if want := [4]int16{q15(a*c - b*d), q15(a*d + b*c), q15(a*c + b*d), q15(b*c - a*d)}; got != want {
			t.Fatalf("%s: %v and %v: got %v, want %v", Backend(), z[i:i+2], w[i:i+2], got, want)
		}
		re, im = re+a*c-b*d, im+a*d+b*c
	}
	if got := DotComplexQ15(pairs(z), pairs(w)); got.Re.Rep() != re || got.Im.Rep() != im {
		t.Errorf("%s: the dot product is %d, %d, want %d, %d", Backend(), got.Re.Rep(), got.Im.Rep(), re, im)
	}
}

func TestMisshapenComplexSlicesPanic(t *testing.T) {
	short, long := make([]numeric.ComplexQ15, 16), make([]numeric.ComplexQ15, 17)
	for name, work := range map[string]func(){
		"odd":  func() { AsComplexQ15(partsOf(long)[:len(long)]) },
		"mul":  func() { MulComplexQ15(short, short, long) },
		"conj": func() { MulConjQ15(short, long, short) },
		"dot":  func() { DotComplexQ15(short, long) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			work()
		})
	}
}
