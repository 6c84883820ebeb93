package media

import "unsafe"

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
