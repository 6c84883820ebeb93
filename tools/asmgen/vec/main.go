// Command vec generates the AVX2 kernels of package numeric/vec.
package main

import . "github.com/mmcloughlin/avo/build"

func main() {
	// The declarations serve the NEON kernels too.
	ConstraintExpr("amd64,!purego arm64,!purego")
	binaryKernels()
	castKernels()
	reductionKernels()
	countingKernels()
	lookupKernel()
	mixKernels()
	rowKernels()
	convolveKernel()
	floatKernels()
	complexKernels()
	Generate()
}
