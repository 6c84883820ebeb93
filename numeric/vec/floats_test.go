package vec

import (
	"fmt"
	"math"
)

func ExampleNarrowFloats() {
	singles := make([]float32, 5)
	clips := NarrowFloats(singles, []float64{0.1, 1e39, -1e300, math.Inf(1), math.NaN()})
	fmt.Println(singles, clips)
	// Output: [0.1 3.4028235e+38 -3.4028235e+38 +Inf NaN] {1 1}
}
