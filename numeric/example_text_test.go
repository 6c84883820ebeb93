package numeric_test

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/satkit-go/satkit/numeric"
)

func ExampleParseExact() {
	type Money = numeric.Fixed[int64, numeric.Centi]
	fmt.Println(numeric.Parse[Money]("1.015"))
	_, err := numeric.ParseExact[Money]("1.015")
	fmt.Println(errors.Is(err, numeric.ErrInexact))
	// Output:
	// 1.02 <nil>
	// true
}

func ExampleFixed_UnmarshalBinary() {
	data, _ := numeric.MustParse[numeric.Fixed[int64, numeric.Centi]]("19.99").MarshalBinary()

	var finer numeric.Fixed[int32, numeric.Milli]
	err := finer.UnmarshalBinary(data)
	fmt.Println(finer, err)

	var binary numeric.Fixed[int32, numeric.Frac16]
	fmt.Println(binary.UnmarshalBinary(data))
	// Output:
	// 19.990 <nil>
	// numeric: decoding a number: value would be rounded
}

func ExampleDynamic_UnmarshalJSON() {
	var rate numeric.Dynamic
	err := json.Unmarshal([]byte("0.0750"), &rate)
	fmt.Println(rate.Rep(), rate.Radix(), rate.Exponent(), err)
	// Output: 750 10 -4 <nil>
}
