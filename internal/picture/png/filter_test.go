package png

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/satkit-go/satkit/internal/kerneltest"
)

// slowPaeth is section 9.4 as it is written.
func slowPaeth(a, b, c int) int {
	distance := func(v int) int { return max(a+b-c-v, v-(a+b-c)) }
	if distance(a) <= distance(b) && distance(a) <= distance(c) {
		return a
	}
	if distance(b) <= distance(c) {
		return b
	}
	return c
}

func TestPaethOnEveryInput(t *testing.T) {
	row, above, dst := newLine(512), newLine(512), make([]byte, 512)
	for pair := range 1 << 16 {
		b, c := pair>>8, pair&255
		for a := range 256 {
			row.bytes()[2*a] = byte(a)
			above.bytes()[2*a] = byte(c)
			above.bytes()[2*a+1] = byte(b)
		}
		filter(filterPaeth, dst, row, above, 1)
		for a := range 256 {
			if want := byte(slowPaeth(a, b, c)); -dst[2*a+1] != want || predict(filterPaeth, byte(a), byte(b), byte(c)) != want {
				t.Fatalf("%d, %d, %d: got %d, want %d", a, b, c, -dst[2*a+1], want)
			}
		}
	}
}

func TestFiltersMatchTheirTwinsAndUndo(t *testing.T) {
	installed, random := simd, rand.NewChaCha8([32]byte{})
	defer func() { simd = installed }()
	arenas := [3]kerneltest.Arena{kerneltest.NewArena(t, 4096), kerneltest.NewArena(t, 4096), kerneltest.NewArena(t, 4096)}
	guarded := func(i, n int) line {
		l := kerneltest.AtEnd[byte](arenas[i], n+2*margin)
		clear(l)
		return l
	}
	for n := 1; n <= 257; n++ {
		for kind := range byte(filterTypes) {
			for _, step := range []int{1, 2, 3, 4, 6, 8} {
				row, above, filtered := newLine(n), guarded(0, n), guarded(1, n)
				_, _ = random.Read(row.bytes())
				_, _ = random.Read(above.bytes())
				simd = kernels{}
				want := make([]byte, n)
				wantCost := filter(kind, want, row, above, step)
				for _, simd = range []kernels{{}, installed} {
					cost := filter(kind, filtered.bytes(), row, above, step)
					back := guarded(2, n)
					unfilter(kind, back, filtered, above, step)
					if cost != wantCost || !bytes.Equal(filtered.bytes(), want) || !bytes.Equal(back.bytes(), row.bytes()) {
						t.Fatalf("filter %d, %d bytes, step %d", kind, n, step)
					}
				}
			}
		}
	}
}

func newLine(n int) line { return make(line, lineBytes(n)) }
