package pcm

import (
	"math"
	"testing"
)

func TestCompressGivesTheNearestCode(t *testing.T) {
	distance := func(a int16, b int) int { return max(int(a)-b, b-int(a)) }
	for _, law := range []*Law{ALaw, MuLaw} {
		for sample := math.MinInt16; sample <= math.MaxInt16; sample++ {
			var code [1]byte
			law.Compress(code[:], []int16{int16(sample)})
			for _, other := range law.values {
				if distance(other, sample) < distance(law.values[code[0]], sample) {
					t.Fatalf("%d becomes %d, not %d", sample, law.values[code[0]], other)
				}
			}
		}
	}
}
