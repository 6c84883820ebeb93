package vec_test

import (
	"fmt"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// An FM discriminator: each sample times the conjugate of the one before has the
// change of phase as its angle.
func ExampleMulConjQ15() {
	signal := vec.AsComplexQ15([]int16{30000, 0, 0, 30000, -21213, 21213, 0, 30000})
	turns := make([]numeric.ComplexQ15, len(signal)-1)
	vec.MulConjQ15(turns, signal[1:], signal[:len(turns)])
	for _, turn := range turns {
		fmt.Printf("%.3f\n", turn.Phase())
	}
	// Output:
	// 1.571
	// 0.785
	// -0.785
}
