// Package vec applies package numeric's arithmetic to slices, with AVX2 or NEON
// where the CPU has them. Every back end gives the same bits; the build tag purego
// leaves only plain Go.
//
// The slices of one call must have one length, or it panics. A destination may
// be the very same slice as a source of its type, but must not overlap one in
// any other way.
package vec

//go:generate go run -C ../../tools/asmgen ./vec -pkg vec -out ../../numeric/vec/kernels_amd64.s -stubs ../../numeric/vec/kernels_asm.go
