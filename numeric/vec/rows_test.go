package vec

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/kerneltest"
	"github.com/satkit-go/satkit/numeric"
)

func checkAccumulateRows[S Sum, T numeric.Integer](t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	arenas := [3]kerneltest.Arena{kerneltest.NewArena(t, 4096), kerneltest.NewArena(t, 16384), kerneltest.NewArena(t, 64)}
	for n := 1; n <= 257; n++ {
		for placing := range 3 {
			rows, stride := 1+random.IntN(9), n+random.IntN(4)
			sums, src, weights := place[S](arenas[0], n, placing), place[T](arenas[1], (rows-1)*stride+n, placing), place[int16](arenas[2], rows, placing)
			fill(random, sums)
			fill(random, src)
			fill(random, weights)
			want := slices.Clone(sums)
			for i := range n * rows {
				want[i%n] += S(weights[i/n]) * S(src[i/n*stride+i%n])
			}
			if AccumulateRows(sums, src, stride, weights); !slices.Equal(sums, want) {
				t.Fatalf("%T, %d rows of %d:\n got %v\nwant %v", src, rows, n, sums, want)
			}
		}
	}
}

func TestAccumulateRowsIsExact(t *testing.T) {
	checkAccumulateRows[int32, uint8](t)
	checkAccumulateRows[int32, uint16](t)
	checkAccumulateRows[int32, int16](t)
	checkAccumulateRows[int64, uint8](t)
	checkAccumulateRows[int64, uint32](t)
}

func checkTranspose[T numeric.Integer](t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	arenas := [2]kerneltest.Arena{kerneltest.NewArena(t, 48<<10), kerneltest.NewArena(t, 48<<10)}
	sides := []int{1, 3, 4, 8, 15, 16, 17, 32, 35, 64, 69}
	for i := range len(sides) * len(sides) {
		columns, rows := sides[i%len(sides)], sides[i/len(sides)]
		dstStride, srcStride, placing := rows+random.IntN(3), columns+random.IntN(3), random.IntN(3)
		dst, src := place[T](arenas[0], (columns-1)*dstStride+rows, placing), place[T](arenas[1], (rows-1)*srcStride+columns, placing)
		fill(random, dst)
		fill(random, src)
		want := slices.Clone(dst)
		for at := range columns * rows {
			want[at/rows*dstStride+at%rows] = src[at%rows*srcStride+at/rows]
		}
		if Transpose(dst, dstStride, src, srcStride, columns, rows); !slices.Equal(dst, want) {
			t.Fatalf("%T, %d by %d:\n got %v\nwant %v", src, columns, rows, dst, want)
		}
	}
}

func TestTransposeMovesEveryElementAndNoOther(t *testing.T) {
	checkTranspose[uint8](t)
	checkTranspose[int16](t)
	checkTranspose[uint32](t)
	checkTranspose[int64](t)
}

func TestRowsAndPixelsMustFit(t *testing.T) {
	for name, call := range map[string]func(){
		"a short last row":  func() { AccumulateRows(make([]int32, 32), make([]uint8, 63), 32, []int16{1, 1}) },
		"a backward stride": func() { AccumulateRows(make([]int32, 32), make([]uint8, 64), -32, []int16{1, 1}) },
		"a short source":    func() { Transpose(make([]uint8, 1024), 32, make([]uint8, 1023), 32, 32, 32) },
		"a short result":    func() { Transpose(make([]uint8, 1023), 32, make([]uint8, 1024), 32, 32, 32) },
		"half a pixel":      func() { WeighByAlpha(make([]uint16, 6), make([]uint8, 6), 4) },
		"narrow products":   func() { WeighByAlpha(make([]uint16, 4), make([]uint16, 4), 4) },
	} {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("%s: no panic", name)
				}
			}()
			call()
		}()
	}
}

func TestAlphaWeighsAndComesBack(t *testing.T) {
	for _, channels := range []int{2, 4} {
		pixels := make([]uint16, 1000*channels)
		fill(rand.New(rand.NewPCG(5, 1)), pixels)
		weighed, sums, got := make([]uint32, len(pixels)), make([]int64, len(pixels)), make([]uint16, len(pixels))
		WeighByAlpha(weighed, pixels, channels)
		AccumulateRows(sums, weighed, 0, []int16{1 << 14})
		NarrowByAlpha(got, sums, channels, 14)
		for pixel := range slices.Chunk(pixels, channels) {
			if pixel[channels-1] == 0 {
				clear(pixel)
			}
		}
		if !slices.Equal(got, pixels) {
			t.Errorf("%d channels: the pixels changed", channels)
		}
	}
	// Alpha overshoots, undershoots and rounds to nothing; then colour overshoots, undershoots and ties.
	sums, got := []int32{100 * 1200, 1200, 50, -4, 50, 1, 999 * 8, 8, -9, 8, 12, 8}, make([]uint8, 12)
	if NarrowByAlpha(got, sums, 2, 2); !slices.Equal(got, []uint8{100, 255, 0, 0, 0, 0, 255, 2, 0, 2, 2, 2}) {
		t.Error(got)
	}
}
