package vec

// Level is a sample of a picture: 0 is black, and the greatest value is white.
type Level interface{ ~uint8 | ~uint16 }

// Offset sets each dst[i] to src[i] + delta, saturated, and counts what clipped.
func Offset[T Level](dst, src []T, delta int) Clips {
	white := int(^T(0))
	delta = min(max(delta, -white-1), white+1)
	kernel := simd.offset[kindOf[T]()]
	if delta < -white || delta > white {
		kernel = nil // every sample clips, which no pair of bounds in T can say
	}
	up, down := T(max(delta, 0)), T(max(-delta, 0))
	done, clips := runCounting(kernel, dst, src, down, ^up, repeated(up), repeated(down), 0)
	for i := done; i < len(dst); i++ {
		dst[i] = T(clips.clamp(int64(src[i])+int64(delta), 0, int64(white)))
	}
	return clips
}
