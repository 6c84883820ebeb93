package filters

import "github.com/satkit-go/satkit/numeric"

// Share is how much of one channel goes into another, from 0 to 1.
type Share = numeric.Fixed[int32, numeric.Binary[[numeric.Exp0 - 30]byte]]

// Remix makes frames of len(matrix) channels: channel c is the sum of each source
// channel s times matrix[c][s]. A row must add up to 1 at most, so nothing clips.
// dst must not overlap src.
func Remix[T Sound](dst, src []T, matrix [][]Share) {
	from := len(matrix[0])
	for frame := range len(src) / from {
		samples := src[frame*from:][:from]
		for c, row := range matrix {
			if isFloat[T]() {
				sum := 0.0
				for s, share := range row {
					if share.Rep() != 0 {
						sum += float64(float64(samples[s]) * share.Float())
					}
				}
				dst[frame*len(matrix)+c] = T(sum)
				continue
			}
			sum := int64(1 << 29)
			for s, share := range row {
				sum += int64(samples[s]) * int64(share.Rep())
			}
			dst[frame*len(matrix)+c] = T(sum >> 30)
		}
	}
}
