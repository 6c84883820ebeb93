//go:build !purego

package flac

import "github.com/satkit-go/satkit/numeric/vec"

func detect() (k kernels) {
	if vec.Backend() != "go" {
		k = kernels{correlateAVX2, residualsAVX2}
	}
	return k
}
