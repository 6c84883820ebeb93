package numeric_test

import (
	"fmt"
	"log"

	"github.com/satkit-go/satkit/numeric"
)

type (
	Money = numeric.Fixed[int64, numeric.Centi]
	Units = numeric.Fixed[int32, numeric.Milli]
)

// An invoice whose lines are each rounded once, to the cent, and whose tax is on their sum.
func Example_invoice() {
	const commercial = numeric.NearestAway | numeric.Saturate
	fits := func(amount Money, ok bool) Money {
		if !ok {
			log.Fatal("the invoice is too large")
		}
		return amount
	}

	var net Money
	for _, line := range []struct{ item, quantity, price string }{
		{"cable, m", "12.5", "1.99"},
		{"plugs", "4", "3.45"},
		{"work, h", "1.75", "62.50"},
	} {
		amount := fits(numeric.MulWith[Money](numeric.MustParse[Money](line.price), numeric.MustParse[Units](line.quantity), commercial))
		net = fits(numeric.AddWith[Money](net, amount, commercial))
		fmt.Printf("%-9s %7v\n", line.item, amount)
	}
	tax := fits(numeric.MulWith[Money](net, numeric.MustParse[Units]("0.075"), commercial))
	total := fits(numeric.AddWith[Money](net, tax, commercial))
	fmt.Printf("%-9s %7v\n%-9s %7v\n", "tax", tax, "total", total)
	// Output:
	// cable, m    24.88
	// plugs       13.80
	// work, h    109.38
	// tax         11.10
	// total      159.16
}

func ExampleSplit() {
	fmt.Println(numeric.Split(numeric.MustParse[Money]("100.00"), 1, 1, 1))
	// Output: [33.34 33.33 33.33] <nil>
}

func ExampleFixed_Round() {
	price := numeric.MustParse[Money]("-12.25")
	fmt.Println(price.Round(1, numeric.NearestAway|numeric.Saturate))
	fmt.Println(price.Floor(0))
	fmt.Println(price.Ceil(-1))
	// Output:
	// -12.30 true
	// -13.00 true
	// -10.00 true
}
