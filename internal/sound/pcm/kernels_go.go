//go:build !amd64 || purego

package pcm

func detect() kernels { return kernels{} }
