package flac

//go:generate go run -C ../../../tools/asmgen ./flac -pkg flac -out ../../internal/sound/flac/kernels_amd64.s -stubs ../../internal/sound/flac/stubs_amd64.go

// kernels holds nil where a back end has nothing better than Go. Each reads unrolled
// values of history before the n that it works on.
type kernels struct {
	// correlate gives the longest lag first.
	correlate func(sums *[unrolled + 1]float64, values *float64, n int)
	// residuals takes a multiple of residualLanes, and leaves each lane's bitwise or in all.
	residuals func(dst *uint64, samples *int64, weights *[32]int64, shift uint64, n int, all *[residualLanes]uint64)
}

const residualLanes = 4

var simd = detect()
