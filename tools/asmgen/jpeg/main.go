// Command jpeg generates the AVX2 kernels of package internal/picture/jpeg.
// The Go twins there say what each computes.
package main

import . "github.com/mmcloughlin/avo/build"

func main() {
	ConstraintExpr("!purego")
	inverseDCT()
	forwardDCT()
	decodePairs()
	shrinkTo4()
	measureBlocks()
	toRGB()
	fromRGB()
	resampling()
	Generate()
}
