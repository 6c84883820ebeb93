//go:build !unix

package kerneltest

import "testing"

// mapGuarded has no guard pages here; the same kernels meet them on Unix.
func mapGuarded(_ testing.TB, size int) []byte { return make([]byte, size) }
