// Command inline uses what must compile without a call. TestInlining reads its assembly.
package main

import "github.com/satkit-go/satkit/numeric"

type q16 = numeric.Fixed[int32, numeric.Frac16]

func scalars[T numeric.Integer](a, b T) T {
	return numeric.AddSat(a, b) ^ numeric.SubSat(a, b) ^ numeric.MulSat(a, b) ^ numeric.DivSat(a, b) ^
		numeric.NegSat(a) ^ numeric.AbsSat(a) ^ numeric.ShlSat(a, uint(b)) ^
		T(numeric.SaturateCast[int16](a)) ^ numeric.SaturateFloat[T](float64(a)*1.5)
}

func q15(a, b numeric.Q15) [11]numeric.Q15 {
	return [...]numeric.Q15{
		a.Add(b), a.Sub(b), a.Mul(b), a.Div(b), a.Neg(), a.AddSat(b), a.SubSat(b), a.MulSat(b), a.DivSat(b), a.NegSat(), a.AbsSat(),
	}
}

func mixed(a numeric.Q15, b q16) [4]q16 {
	return [...]q16{numeric.MulTo[q16](a, b), numeric.AddTo[q16](a, b), numeric.SubTo[q16](a, b), numeric.Convert[q16](a)}
}

func complexQ15(z, w numeric.ComplexQ15) [14]numeric.ComplexQ15 {
	return [...]numeric.ComplexQ15{
		z.Add(w), z.Sub(w), z.Neg(), z.Conj(), z.Mul(w), z.Div(w), z.MulReal(w.Re),
		z.AddSat(w), z.SubSat(w), z.NegSat(), z.ConjSat(), z.MulSat(w), z.DivSat(w), z.MulRealSat(w.Re),
	}
}

func main() {
	println(scalars[int8], scalars[int16], scalars[int32], scalars[int64], q15, mixed, complexQ15)
	println(scalars[uint8], scalars[uint16], scalars[uint32], scalars[uint64])
}
