// Command inlinecomplex uses what must compile without a call. TestComplexInlining reads its assembly.
package main

import "github.com/satkit-go/satkit/numeric"

func q15(z, w numeric.ComplexQ15) [14]numeric.ComplexQ15 {
	return [...]numeric.ComplexQ15{
		z.Add(w), z.Sub(w), z.Neg(), z.Conj(), z.Mul(w), z.Div(w), z.MulReal(w.Re),
		z.AddSat(w), z.SubSat(w), z.NegSat(), z.ConjSat(), z.MulSat(w), z.DivSat(w), z.MulRealSat(w.Re),
	}
}

func main() { println(q15) }
