package pcm

import (
	"encoding/binary"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/numeric/vec"
)

//go:generate go run -C ../../../tools/asmgen ./pcm -pkg pcm -out ../../internal/sound/pcm/kernels_amd64.s -stubs ../../internal/sound/pcm/stubs_amd64.go

// kernels holds nil where a back end has nothing better than Go.
type kernels struct {
	unpack24 func(dst *int32, packed *byte, n int)
	pack24   func(packed *byte, src *int32, n int)
}

var simd = detect()

// inKernel leaves two samples, which cover the bytes that a kernel touches past its own.
func inKernel(samples int) int { return max(0, samples-2) &^ 7 }

// Unpack gives each packed integer sample an int32, at its own depth.
func Unpack(dst []int32, packed []byte, encoding sound.Encoding) {
	switch encoding {
	case sound.U8:
		for i := range dst {
			dst[i] = int32(packed[i]) - 128
		}
	case sound.S16:
		for i, v := range media.View[int16](packed)[:len(dst)] {
			dst[i] = int32(v)
		}
	case sound.S24:
		if n := inKernel(min(len(dst), len(packed)/3)); simd.unpack24 != nil && n > 0 {
			simd.unpack24(&dst[0], &packed[0], n)
			dst, packed = dst[n:], packed[3*n:]
		}
		for ; len(dst) >= 4 && len(packed) >= 12; dst, packed = dst[4:], packed[12:] {
			word := func(at int) int32 { return int32(binary.LittleEndian.Uint32(packed[at : at+4 : 12])) }
			dst[0] = word(0) << 8 >> 8
			dst[1] = word(2) >> 8
			dst[2] = word(5) >> 8
			dst[3] = word(8) >> 8
		}
		for i := range dst {
			dst[i] = int32(packed[3*i]) | int32(packed[3*i+1])<<8 | int32(int8(packed[3*i+2]))<<16
		}
	default:
		copy(dst, media.View[int32](packed))
	}
}

// Pack is the inverse of Unpack.
func Pack(packed []byte, src []int32, encoding sound.Encoding) {
	switch encoding {
	case sound.U8:
		for i, v := range src {
			packed[i] = byte(v + 128)
		}
	case sound.S16:
		vec.SaturateCast(media.View[int16](packed)[:len(src)], src)
	case sound.S24:
		if n := inKernel(min(len(src), len(packed)/3)); simd.pack24 != nil && n > 0 {
			simd.pack24(&packed[0], &src[0], n)
			packed, src = packed[3*n:], src[n:]
		}
		for ; len(src) >= 4 && len(packed) >= 12; src, packed = src[4:], packed[12:] {
			binary.LittleEndian.PutUint64(packed, uint64(src[0]&0xFFFFFF)|uint64(src[1]&0xFFFFFF)<<24|uint64(src[2])<<48)
			binary.LittleEndian.PutUint32(packed[8:], uint32(src[2]>>16&0xFF|src[3]<<8))
		}
		for i, v := range src {
			packed[3*i] = byte(v)
			packed[3*i+1] = byte(v >> 8)
			packed[3*i+2] = byte(v >> 16)
		}
	default:
		copy(media.View[int32](packed), src)
	}
}
