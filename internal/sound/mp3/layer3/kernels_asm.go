//go:build (amd64 || arm64) && !purego

package layer3

import "github.com/satkit-go/satkit/numeric/vec"

func detect() kernels {
	if vec.Backend() == "go" {
		return kernels{}
	}
	return kernels{combineSIMD, applyWindowSIMD, midSideSIMD, crossBordersSIMD}
}
