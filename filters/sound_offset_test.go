package filters

import (
	"fmt"
	"slices"
	"testing"
)

func ExampleRemoveOffsets() {
	stereo, sums := []float64{0.75, -0.25, 0.25, 0}, make([]float64, 2)
	AddChannelSums(sums, stereo, 0)
	RemoveOffsets(stereo, []float64{sums[0] / 2, sums[1] / 2})
	fmt.Println(stereo)
	// Output: [0.25 -0.125 -0.25 0.125]
}

// More frames than a 32-bit lane could sum, and some that fill no row.
func TestChannelSumsDoNotWrap(t *testing.T) {
	const frames = 64<<17 + 5
	sums := make([]float64, 3)
	AddChannelSums(sums, slices.Repeat([]int16{-32768, 0, 16384}, frames), 16)
	if !slices.Equal(sums, []float64{-frames, 0, frames / 2.0}) {
		t.Errorf("got %v", sums)
	}
}
