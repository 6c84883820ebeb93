package vec

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/kerneltest"
	"github.com/satkit-go/satkit/numeric"
)

func compareInteger[T numeric.Integer](t *testing.T) {
	name := fmt.Sprintf("%T", T(0))
	compare(t, "add/"+name, binary(AddSat[T]))
	compare(t, "sub/"+name, binary(SubSat[T]))
	compare(t, "mul/"+name, binary(MulSat[T]))
	compare(t, "peak/"+name, func(_, a, _ []T, seed uint64) Clips {
		quiet := slices.Clone(a)
		for i := range quiet {
			quiet[i] >>= (seed + uint64(i)) % 37
		}
		return Clips{int64(Peak(a)), int64(Peak(quiet))}
	})
	compareCast[int8, T](t)
	compareCast[uint8, T](t)
	compareCast[int16, T](t)
	compareCast[uint16, T](t)
	compareCast[int32, T](t)
	compareCast[uint32, T](t)
}

func compareCast[To, From numeric.Integer](t *testing.T) {
	if sizeOf[From]() != 2*sizeOf[To]() {
		return
	}
	compare(t, fmt.Sprintf("cast/%T/%T", To(0), From(0)), func(dst []To, a, _ []From, _ uint64) Clips {
		SaturateCast(dst, a)
		return Clips{}
	})
}

func compareLevel[T Level](t *testing.T) {
	name, white := fmt.Sprintf("/%T", T(0)), uint64(^T(0))
	compare(t, "offset"+name, func(dst, a, _ []T, seed uint64) Clips { return Offset(dst, a, int(seed%(2*white+9))-int(white)-4) })
	compare(t, "difference"+name, binary(Difference[T]))
	compare(t, "multiply"+name, binary(Multiply[T]))
	compare(t, "screen"+name, binary(Screen[T]))
	compare(t, "blend"+name, binary(func(dst, a, b []T) {
		weights := slices.Clone(b)
		slices.Reverse(weights)
		Blend(dst, a, b, weights)
	}))
}

func compareMix[T Sample](t *testing.T) {
	name := fmt.Sprintf("/%T", T(0))
	compare(t, "accumulate"+name, func(sums []int32, a, _ []T, seed uint64) Clips {
		Accumulate(sums, a, int32(seed))
		return Clips{}
	})
	compare(t, "narrow"+name, func(dst []T, sums, _ []int32, seed uint64) Clips { return Narrow(dst, sums, uint(seed%31)) })
}

func anyFactor(seed uint64) numeric.Factor {
	factor, _ := numeric.NewFactor(math.Ldexp(float64(seed>>40%7)*(1+float64(seed>>50%2)*float64(seed>>52)/4096), int(seed%45)-18))
	return factor
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	for _, check := range []func(*testing.T){
		compareInteger[int8], compareInteger[int16], compareInteger[int32], compareInteger[int64],
		compareInteger[uint8], compareInteger[uint16], compareInteger[uint32], compareInteger[uint64],
		compareLevel[uint8], compareLevel[uint16], compareMix[uint8], compareMix[uint16], compareMix[int16],
	} {
		check(t)
	}
	compare(t, "q15", binary(func(dst, a, b []int16) { MulQ15(AsQ15(dst), AsQ15(a), AsQ15(b)) }))
	compare(t, "dot", func(_, a, b []int16, _ uint64) Clips { return Clips{Low: DotQ15(AsQ15(a), AsQ15(b)).Rep()} })
	compare(t, "scale16", func(dst, a, _ []int16, seed uint64) Clips { return Scale16(dst, a, anyFactor(seed)) })
	compare(t, "scale32", func(dst, a, _ []int32, seed uint64) Clips {
		return Scale32(dst, a, anyFactor(seed), 2+int(seed>>20%31))
	})
	compare(t, "lookup", func(dst, a, _ []uint8, seed uint64) Clips {
		var results [256]uint8
		_, _ = rand.NewChaCha8([32]byte{byte(seed)}).Read(results[:])
		return Lookup(dst, a, NewTable(results, uint8(seed>>8), uint8(seed>>16)), int(seed>>24%3)*2)
	})
}

func TestConvolve(t *testing.T) {
	random, arena := rand.New(rand.NewPCG(3, 4)), kerneltest.NewArena(t, 8192)
	for n := 1; n < 40; n++ {
		taps, step := make([]float32, 8+n%5*8), 1+n%7
		src := kerneltest.AtEnd[float32](arena, (n-1)*step+len(taps))
		for i := range src {
			src[i], taps[i%len(taps)] = random.Float32()-0.5, random.Float32()
		}
		got, want := make([]float32, 3*n-2), make([]float32, 3*n-2)
		Convolve(got, 3, src, step, taps, n)
		inPlainGo(func() { Convolve(want, 3, src, step, taps, n) })
		last := 0.0
		for i, tap := range taps {
			last += float64(tap) * float64(src[(n-1)*step+i])
		}
		if !slices.Equal(got, want) || math.Abs(float64(got[3*n-3])-last) > 1e-5 {
			t.Fatalf("%d results: got %v, want %v ending near %v", n, got, want, last)
		}
	}
}

func TestScale16OnEverySample(t *testing.T) {
	src, dst := make([]int16, 1<<16), make([]int16, 1<<16)
	for i := range src {
		src[i] = int16(i)
	}
	for _, f := range []float64{0, 0x1p-16, 0x1p-15, 0.001, 0.5, 0.70795, 0.99999, 1, 1.00002, 1.5, 1.9953, 2, 1000.3, 0x1p15, 0x1p16, 0x1p30} {
		factor, _ := numeric.NewFactor(f)
		clips, slack := Scale16(dst, src, factor), 1.0
		if mantissa, _ := math.Frexp(f); mantissa <= 0.5 || f == 1.5 {
			slack = 0
		}
		var want Clips
		for i, sample := range src {
			if exact := want.clamp(int64(math.Floor(float64(sample)*f+0.5)), -32768, 32767); math.Abs(float64(int64(dst[i])-exact)) > slack {
				t.Fatalf("%d × %v: got %d, want %d", sample, f, dst[i], exact)
			}
		}
		if math.Abs(float64(clips.Low-want.Low)) > slack || math.Abs(float64(clips.High-want.High)) > slack {
			t.Errorf("× %v: clips %v, want %v", f, clips, want)
		}
	}
}

func TestKnownResults(t *testing.T) {
	pixels := []uint8{215, 216, 0}
	if clips := Offset(pixels, pixels, 40); clips != (Clips{High: 1}) || !slices.Equal(pixels, []uint8{255, 255, 40}) {
		t.Errorf("offset: %v %v", pixels, clips)
	}
	if clips := Narrow(pixels, []int64{-2, 5, 1022}, 2); clips != (Clips{High: 1}) || !slices.Equal(pixels, []uint8{0, 1, 255}) {
		t.Errorf("narrow: %v %v", pixels, clips)
	}
	Screen(pixels, []uint8{0, 128, 255}, []uint8{7, 128, 9})
	if !slices.Equal(pixels, []uint8{7, 192, 255}) {
		t.Errorf("screen: %v", pixels)
	}
	quotients := []int8{-128, -7}
	DivSat(quotients, quotients, []int8{-1, 2})
	if !slices.Equal(quotients, []int8{127, -3}) {
		t.Errorf("div: %v", quotients)
	}
	if got := Peak([]int64{3, math.MinInt64}); got != 1<<63 {
		t.Errorf("peak: %v", got)
	}
}

func TestUnequalLengthsPanic(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	AddSat(make([]uint8, 64), make([]uint8, 64), make([]uint8, 65))
}

func TestQ15OnAllPairs(t *testing.T) {
	if testing.Short() {
		t.Skip("2³² pairs")
	}
	a := make([]int16, 1<<16)
	b := make([]int16, 1<<16)
	dst := make([]int16, 1<<16)
	for i := range a {
		a[i] = int16(i)
	}
	for _, y := range a {
		for i := range b {
			b[i] = y
		}
		MulQ15(AsQ15(dst), AsQ15(a), AsQ15(b))
		for i, got := range dst {
			if want := min((int32(int16(i))*int32(y)+1<<14)>>15, 32767); int32(got) != want {
				t.Fatalf("%d × %d: got %d, want %d", int16(i), y, got, want)
			}
		}
		if got := DotQ15(AsQ15(a), AsQ15(b)).Rep(); got != -32768*int64(y) {
			t.Fatalf("dot with %d: got %d", y, got)
		}
		if factor, err := numeric.NewFactor(float64(y) / 32768); err == nil {
			Scale16(b, a, factor)
			if !slices.Equal(b, dst) {
				t.Fatalf("scaling by %d differs from the product", y)
			}
		}
	}
}

func ExampleOffset() {
	pixels := []uint8{10, 170, 250}
	clips := Offset(pixels, pixels, 100)
	fmt.Println(pixels, clips.High)
	// Output: [110 255 255] 2
}
