package numeric_test

import (
	"fmt"

	"github.com/satkit-go/satkit/numeric"
)

func ExampleComplex() {
	z := numeric.FromComplex[numeric.ComplexQ15](0.375 + 0.5i)
	w := numeric.FromComplex[numeric.ComplexQ15](-1i)
	fmt.Println(z.MulSat(w), z.AbsSat())
	fmt.Printf("%.4f\n", w.Phase())

	// The square of −1 − i is 2i, which saturates.
	corner := numeric.FromComplex[numeric.ComplexQ15](-1 - 1i)
	fmt.Println(corner.MulSat(corner))
	// Output:
	// (0.5-0.375i) 0.625
	// -1.5708
	// (0+0.999969482421875i)
}
