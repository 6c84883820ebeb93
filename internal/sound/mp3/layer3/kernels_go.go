//go:build (!amd64 && !arm64) || purego

package layer3

func detect() kernels { return kernels{} }
