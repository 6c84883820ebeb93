//go:build !amd64 || purego

package flac

func detect() kernels { return kernels{} }
