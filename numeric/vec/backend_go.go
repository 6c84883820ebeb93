//go:build (!amd64 && !arm64) || purego

package vec

func detect() kernels { return kernels{} }
