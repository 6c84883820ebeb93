//go:build (amd64 || arm64) && !purego

package png

import "github.com/satkit-go/satkit/numeric/vec"

func detect() (k kernels) {
	if vec.Backend() != "go" {
		k.unfilter = [...]func(dst, src, above *byte, n, step int){nil, undoSub, undoUp, undoAverage, undoPaeth}
		k.filter = [...]func(dst, row, above *byte, n, step int) int{applyNone, applySub, applyUp, applyAverage, applyPaeth}
	}
	return k
}
