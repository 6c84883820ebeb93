// Command outside is built in a module of its own, as a user's program would be.
package main

import (
	"fmt"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/numeric"
)

func main() {
	pixels := []uint8{100, 250}
	clips := filters.NewCurve[uint8](filters.Brighten(40)).Apply(pixels, pixels, 1)
	fmt.Println(numeric.AddSat[uint8](250, 40), pixels, clips.High)
}
