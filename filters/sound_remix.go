package filters

import (
	"math/bits"

	"github.com/satkit-go/satkit/numeric"
)

// shareBits is the fraction of a Share.
const shareBits = 30

// Share is how much of one channel goes into another, from 0 to 1.
type Share = numeric.Fixed[int32, numeric.Binary[[numeric.Exp0 - 30]byte]]

// Remix makes frames of len(matrix) channels: channel c is the sum of each source
// channel s times matrix[c][s], rounded once, to nearest with ties upward. A row that
// adds up to 1 at most cannot clip. Past that, as with shares that were rounded up,
// results saturate at the range of T, uncounted. dst must not overlap src.
func Remix[T Sound](dst, src []T, matrix [][]Share) {
	for c, row := range matrix {
		if len(src) < len(row) {
			return
		}
		if isFloat[T]() {
			remixFloats(any(dst[c:]).([]float64), len(matrix), any(src).([]float64), row)
		} else {
			remixIntegers(dst[c:], len(matrix), src, row)
		}
	}
}

// remixIntegers sets every stride-th sample of dst.
func remixIntegers[T Sound](dst []T, stride int, src []T, row []Share) {
	var total int64
	for _, share := range row {
		total += numeric.AbsSat(int64(share.Rep()))
	}
	// A row under 2 cannot overflow the sum. A heavier one gives up low bits of its shares.
	dropped := max(bits.Len64(uint64(total))-shareBits-1, 0)
	right, shares := uint(shareBits-dropped)&63, make([]int64, len(row))
	for s, share := range row {
		shares[s] = int64(share.Rep()) >> dropped
	}
	half := int64(1) << right >> 1
	for at, from := 0, 0; from+len(shares) <= len(src); at, from = at+stride, from+len(shares) {
		sum, frame := half, src[from:from+len(shares)]
		for s, share := range shares {
			sum += int64(frame[s]) * share
		}
		dst[at] = numeric.SaturateBits[T](sum>>right, 32)
	}
}

func remixFloats(dst []float64, stride int, src []float64, row []Share) {
	var uncounted Clips
	for at := 0; len(src) >= len(row); at, src = at+stride, src[len(row):] {
		sum := 0.0
		for s, v := range src[:len(row)] {
			if isFinite(v) {
				sum += float64(v * (float64(row[s].Rep()) / (1 << shareBits)))
			}
		}
		dst[at] = fitFloat(sum, &uncounted)
	}
}
