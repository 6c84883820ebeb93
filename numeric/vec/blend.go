package vec

// only8 gives the kernel for 8-bit levels, and nil for deeper ones.
func only8[T Level](kernel binaryKernel) binaryKernel {
	if sizeOf[T]() == 1 {
		return kernel
	}
	return nil
}

// overWhite is n ÷ white, rounded to nearest. White is odd, so there are no ties.
func overWhite[T Level](n uint32) T { return T((n + uint32(^T(0))/2) / uint32(^T(0))) }

// Difference sets each dst[i] to |a[i] − b[i]|, which cannot overflow.
func Difference[T Level](dst, a, b []T) {
	dst, a, b = runBinary(only8[T](simd.difference), dst, a, b)
	for i := range dst {
		dst[i] = max(a[i], b[i]) - min(a[i], b[i])
	}
}

// Multiply sets each dst[i] to a[i] × b[i] ÷ white, rounded to nearest.
// It cannot overflow.
func Multiply[T Level](dst, a, b []T) {
	dst, a, b = runBinary(only8[T](simd.multiply), dst, a, b)
	for i := range dst {
		dst[i] = overWhite[T](uint32(a[i]) * uint32(b[i]))
	}
}

// Screen is [Multiply] on the negatives of a and b, made positive again.
func Screen[T Level](dst, a, b []T) {
	dst, a, b = runBinary(only8[T](simd.screen), dst, a, b)
	for i := range dst {
		dst[i] = ^overWhite[T](uint32(^a[i]) * uint32(^b[i]))
	}
}

// Blend sets each dst[i] to the point weights[i] ÷ white of the way from a[i] to
// b[i], rounded to nearest. It cannot overflow.
func Blend[T Level](dst, a, b, weights []T) {
	checkLengths(len(dst), len(a))
	checkLengths(len(dst), len(b))
	checkLengths(len(dst), len(weights))
	done := 0
	if n := inBlocks[T](len(dst)); simd.blend != nil && n > 0 && sizeOf[T]() == 1 {
		simd.blend(start(dst), start(a), start(b), start(weights), n)
		done = n
	}
	for i := done; i < len(dst); i++ {
		dst[i] = overWhite[T](uint32(a[i])*uint32(^weights[i]) + uint32(b[i])*uint32(weights[i]))
	}
}
