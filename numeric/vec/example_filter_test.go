package vec_test

import (
	"fmt"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// A Q15 FIR filter that sharpens edges. Each sum is exact and is rounded once, and the
// overshoot at the step saturates.
func Example_q15Filter() {
	taps := vec.AsQ15([]int16{-4096, 20480, 20480, -4096}) // −⅛, ⅝, ⅝, −⅛
	input := vec.AsQ15([]int16{0, 0, 0, 30000, 30000, 30000, 30000})

	output, clipped := make([]numeric.Q15, len(input)-len(taps)+1), 0
	for i := range output {
		sum := vec.DotQ15(input[i:i+len(taps)], taps)
		var fits bool
		if output[i], fits = numeric.ConvertWith[numeric.Q15](sum, numeric.Nearest|numeric.Saturate); !fits {
			clipped++
		}
	}
	fmt.Println(vec.Reps(output), clipped)
	// Output: [-3750 15000 32767 30000] 1
}
