//go:build (!amd64 && !arm64) || purego

package jpeg

func detect() kernels { return kernels{} }
