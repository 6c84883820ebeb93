// Package kerneltest gives kernel tests memory that faults when a kernel reads
// or writes outside it. Only tests import it.
package kerneltest

import (
	"testing"
	"unsafe"
)

// Arena is memory between two pages that cannot be touched.
type Arena []byte

// NewArena returns at least size bytes, freed when the test ends.
func NewArena(tb testing.TB, size int) Arena {
	tb.Helper()
	return mapGuarded(tb, size)
}

// AtStart returns n elements that begin right after the lower guard page.
func AtStart[T any](arena Arena, n int) []T { return at[T](arena, 0, n) }

// AtEnd returns n elements that end right before the upper guard page.
func AtEnd[T any](arena Arena, n int) []T {
	var element T
	return at[T](arena, len(arena)-n*int(unsafe.Sizeof(element)), n)
}

func at[T any](arena Arena, offset, n int) []T {
	if n == 0 {
		return nil
	}
	var element T
	room := arena[offset : offset+n*int(unsafe.Sizeof(element))]
	return unsafe.Slice((*T)(unsafe.Pointer(&room[0])), n)
}
