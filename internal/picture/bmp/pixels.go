package bmp

import (
	"encoding/binary"
	"math/bits"
)

func swapRedAndBlue(dst, src []byte, size int) {
	copy(dst, src)
	for i := 0; i+2 < len(dst) && i+2 < len(src); i += size {
		dst[i], dst[i+2] = src[i+2], src[i]
	}
}

// readFields scales each mask's field of a pixel to the full range of T.
func readFields[T uint8 | uint16](dst []T, src []byte, size int, masks []uint32) {
	for c, mask := range masks {
		shift := bits.TrailingZeros32(mask) % 32
		top := uint64(max(mask>>shift, 1))
		for x := range len(dst) / len(masks) {
			var pixel [4]byte
			copy(pixel[:], src[x*size:][:size])
			field := uint64(binary.LittleEndian.Uint32(pixel[:]) & mask >> shift)
			if top != uint64(^T(0)) {
				field = (field*uint64(^T(0)) + top/2) / top
			}
			dst[x*len(masks)+c] = T(field)
		}
	}
}

// spareBits watches the bits of a pixel that no mask covers. Some programs put alpha
// there, though the header says that there is none.
type spareBits struct {
	mask           uint32
	anySet, anyOff bool
}

func (s *spareBits) watch(src []byte, width, size int) {
	for x := 0; s.mask != 0 && x < width; x++ {
		pixel := uint32(binary.LittleEndian.Uint16(src[x*size:]))
		if size == 4 {
			pixel = binary.LittleEndian.Uint32(src[x*size:])
		}
		s.anySet = s.anySet || pixel&s.mask != 0
		s.anyOff = s.anyOff || pixel&s.mask != s.mask
	}
}

// holdData reports whether they were neither all zeros nor all ones.
func (s *spareBits) holdData() bool { return s.anySet && s.anyOff }
