package filters

import (
	"fmt"
	"slices"
	"testing"
)

func ExampleRemoveOffsets() {
	stereo, sums := []int16{32767, 10, -32768, 30, -32768, 20}, make([]float64, 2)
	AddChannelSums(sums, stereo, 16)
	clips := RemoveOffsets(stereo, stereo, []float64{sums[0] / 3, sums[1] / 3}, 16)
	fmt.Println(stereo, clips)
	// Output: [32767 -10 -21845 10 -21845 0] {0 1}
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
