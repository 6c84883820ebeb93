package pcm

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/satkit-go/satkit/internal/kerneltest"
	"github.com/satkit-go/satkit/internal/sound"
)

func TestPacking24Bits(t *testing.T) {
	installed, random := simd, rand.NewChaCha8([32]byte{})
	defer func() { simd = installed }()
	arenas := [3]kerneltest.Arena{kerneltest.NewArena(t, 2048), kerneltest.NewArena(t, 2048), kerneltest.NewArena(t, 2048)}
	for _, simd = range []kernels{{}, installed} {
		for n := range 258 {
			packed := kerneltest.AtEnd[byte](arenas[0], 3*n)
			samples := kerneltest.AtEnd[int32](arenas[1], n)
			back := kerneltest.AtEnd[byte](arenas[2], 3*n)
			_, _ = random.Read(packed)
			Unpack(samples, packed, sound.S24)
			for i, got := range samples {
				if want := int32(int8(packed[3*i+2]))*65536 + int32(packed[3*i+1])*256 + int32(packed[3*i]); got != want {
					t.Fatalf("sample %d of %d is %d, want %d", i, n, got, want)
				}
			}
			Pack(back, samples, sound.S24)
			if !bytes.Equal(back, packed) {
				t.Fatalf("%d samples do not pack as they were", n)
			}
		}
	}
}
