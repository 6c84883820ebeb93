package media

import (
	"encoding/binary"
	"slices"
	"unsafe"
)

// Sample is a type that blocks of bytes are viewed as.
type Sample interface {
	~uint8 | ~int8 | ~uint16 | ~int16 | ~uint32 | ~int32 | ~int64 | ~float32 | ~float64
}

// View returns the same memory as samples of another type, in the machine's
// byte order, which satkit's tools take to be little-endian. The slice must be
// aligned for To, as one from make is.
func View[To, From Sample](samples []From) []To {
	size := uintptr(len(samples)) * unsafe.Sizeof(From(0))
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(samples))), size/unsafe.Sizeof(To(0)))
}

// Sized returns a slice of n elements, reusing buffer if it has room. The contents
// are unspecified, and a new slice of bytes is aligned for any View.
func Sized[T Sample](buffer []T, n int) []T {
	if cap(buffer) >= n {
		return buffer[:n]
	}
	return make([]T, n, (max(n, 16)+7)&^7)
}

// SwapBytes reverses each group of size bytes, in place.
func SwapBytes(data []byte, size int) {
	if size == 2 {
		for ; len(data) >= 8; data = data[8:] {
			v := binary.LittleEndian.Uint64(data)
			binary.LittleEndian.PutUint64(data, v>>8&0x00FF00FF00FF00FF|v&0x00FF00FF00FF00FF<<8)
		}
	}
	for ; size > 1 && len(data) >= size; data = data[size:] {
		slices.Reverse(data[:size])
	}
}
