package numeric_test

import (
	"fmt"

	"github.com/satkit-go/satkit/numeric"
)

func ExampleAddSat() {
	var white uint8 = 255
	fmt.Println(white+4, numeric.AddSat(white, 4))
	// Output: 3 255
}

func ExampleSaturateCast() {
	fmt.Println(numeric.SaturateCast[int16](40000), numeric.SaturateCast[uint8](-5))
	// Output: 32767 0
}

func ExampleFixed_MulSat() {
	minusOne := numeric.Min[numeric.Q15]()
	fmt.Println(minusOne.Mul(minusOne), minusOne.MulSat(minusOne))
	// Output: -1 0.999969482421875
}

func ExampleFraction() {
	third := numeric.Fraction[int32](1, 3)
	fmt.Println(third, third.Exponent())
	// Output: 0.333333333022892475128173828125 -31
}

func ExampleMulWith() {
	type money = numeric.Fixed[int64, numeric.Centi]
	price, _ := numeric.Parse[money]("19.99")
	rate, _ := numeric.Parse[numeric.Fixed[int32, numeric.Milli]]("0.075")
	fmt.Println(numeric.MulWith[money](price, rate, numeric.NearestEven|numeric.Saturate))
	// Output: 1.50 true
}

// The magnitude example of P0037.
func ExampleFixed_Sqrt() {
	type coordinate = numeric.Fixed[uint16, numeric.Binary[[numeric.Exp0 - 12]byte]]
	type wide = numeric.Fixed[uint32, numeric.Binary[[numeric.Exp0 - 24]byte]]
	var total wide
	for _, n := range []int{1, 4, 9} {
		x := numeric.FromInt[coordinate](n)
		total = total.Add(numeric.MulTo[wide](x, x))
	}
	fmt.Printf("%.16f\n", total.Sqrt())
	// Output: 9.8994948863983154
}

func ExampleDynamic() {
	a := numeric.FromFloat[numeric.Fixed[int16, numeric.Binary[[numeric.Exp0 - 5]byte]]](1.5).Dynamic()
	b := numeric.FromFloat[numeric.Fixed[int16, numeric.Binary[[numeric.Exp0 - 3]byte]]](2.5).Dynamic()
	fmt.Println(a.Div(b), a.Div(b).Exponent(), a.Mod(b))
	// Output: 0.5 -2 0.25
}

func ExampleFromFloatWith() {
	fmt.Println(numeric.FromFloatWith[numeric.Q15](0.1, numeric.Nearest|numeric.Saturate))
	fmt.Println(numeric.FromFloatWith[numeric.Q15](1.0, numeric.Nearest|numeric.Saturate))
	// Output:
	// 0.100006103515625 true
	// 0.999969482421875 false
}

func ExampleRatio() {
	type seconds = numeric.Fixed[int64, numeric.Ratio[[1]byte, [44100]byte]]
	length := numeric.FromRep[seconds](66150) // samples
	fmt.Println(numeric.ConvertWith[numeric.Fixed[int32, numeric.Milli]](length, numeric.Nearest|numeric.Saturate))
	// Output: 1.500 true
}

func ExampleFixed128() {
	most := numeric.Max[numeric.Fixed[int64, numeric.Centi]]()
	fmt.Println(numeric.MulWith128[numeric.Fixed128[numeric.Centi]](most, numeric.Int(1000), numeric.Saturate))
	// Output: 92233720368547758070.00 true
}
