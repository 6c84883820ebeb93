package vec_test

import (
	"fmt"

	"github.com/satkit-go/satkit/numeric/vec"
)

// A filter with negative lobes overshoots at an edge. Here it saturates, and does not wrap.
func ExampleAccumulateRows() {
	rows := []uint8{
		0, 255, 80,
		255, 0, 80,
		255, 0, 80,
	}
	sums, sharpened := make([]int32, 3), make([]uint8, 3)
	vec.AccumulateRows(sums, rows, 3, []int16{-1, 6, -1})
	vec.Narrow(sharpened, sums, 2)
	fmt.Println(sharpened)
	// Output: [255 0 80]
}
