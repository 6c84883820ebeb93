//go:build !purego

package pcm

import "github.com/satkit-go/satkit/numeric/vec"

func detect() (k kernels) {
	if vec.Backend() != "go" {
		k = kernels{unpack24, pack24}
	}
	return k
}
