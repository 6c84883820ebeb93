//go:build (!amd64 && !arm64) || purego

package png

func detect() kernels { return kernels{} }
