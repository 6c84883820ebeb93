package numeric

import (
	"fmt"
	"math/big"
	"regexp"
	"testing"
)

func TestFormatAgainstBig(t *testing.T) {
	layouts := []struct {
		layout string
		shape  *regexp.Regexp
		digits int // places for f, and else significant ones
		fixed  bool
	}{
		{"%.0f", regexp.MustCompile(`^-?\d+$`), 0, true},
		{"%.1f", regexp.MustCompile(`^-?\d+\.\d$`), 1, true},
		{"%f", regexp.MustCompile(`^-?\d+\.\d{6}$`), 6, true},
		{"%+.30f", regexp.MustCompile(`^[-+]\d+\.\d{30}$`), 30, true},
		{"%.1e", regexp.MustCompile(`^-?\d\.\de[-+]\d\d+$`), 2, false},
		{"%.25E", regexp.MustCompile(`^-?\d\.\d{25}E[-+]\d\d+$`), 26, false},
		{"%.4g", regexp.MustCompile(`^-?\d+(\.\d*[1-9])?(e[-+]\d\d+)?$`), 4, false},
	}
	forEachKind(t, func(t *testing.T, k kind) {
		for _, x := range k.values {
			text, _ := spelled(x.exact, k.unit)
			if got := fmt.Sprintf("%v %[1]s %[1]g", x.Number); got != text+" "+text+" "+text {
				t.Fatalf("got %s, want %s each time", got, text)
			}
			whole := wholeDigits(x.exact)
			for _, l := range layouts {
				places := l.digits
				if !l.fixed {
					places -= whole
				}
				printed, want := fmt.Sprintf(l.layout, x.Number), toDecimalPlaces(x.exact, places, NearestEven)
				if got, ok := new(big.Rat).SetString(printed); !ok || got.Cmp(want) != 0 || !l.shape.MatchString(printed) {
					t.Fatalf("%s of %s: got %s, want %v", l.layout, text, printed, want)
				}
			}
		}
	})
}

// wholeDigits is the least n with |r| < 10ⁿ, for an r that is not 0.
func wholeDigits(r *big.Rat) int {
	magnitude := new(big.Rat).Abs(r)
	n := len(magnitude.Num().String()) - len(r.Denom().String()) - 1
	for magnitude.Cmp(powerOracle(10, n)) >= 0 {
		n++
	}
	return n
}

func TestFormatAgreesWithFloats(t *testing.T) {
	for _, rep := range append(probes[int32](false), 0x2000, 0x6000, -0x28000) {
		x := FromRep[Fixed[int32, Frac16]](rep)
		for _, layout := range []string{"%f", "%.2f", "%.0f", "%+12.3f", "%-12.1f|", "%012.2f", "% .20f", "%e", "%.2E", "%.4g", "%.3v"} {
			if got, want := fmt.Sprintf(layout, x), fmt.Sprintf(layout, x.Float()); got != want {
				t.Errorf("%s of %v: got %q, want %q", layout, x, got, want)
			}
		}
	}
	if got := fmt.Sprintf("%v %6s %.1f %.1e %d", FromRep[Fixed[int32, Centi]](150), FromRep[Fixed[int32, hundreds]](3), FromRep[Fixed[int32, Centi]](15), FromRep[Fixed[int32, Centi]](115), Q15{}); got != "1.50    300 0.2 1.2e+00 %!d(numeric.Fixed=0)" {
		t.Error(got)
	}
}

func TestFormatOfTheWideTypes(t *testing.T) {
	x := FromRep128[Fixed128[Centi]](-1<<63, 0)
	const want = "-1701411834604692317316873037158841057.28 -1701411834604692317316873037158841057.3 -1.70e+36"
	for _, n := range []Number{x, x.Dynamic()} {
		if got := fmt.Sprintf("%v %.1[1]f %.2[1]e", n); got != want {
			t.Errorf("%T: got %s", n, got)
		}
	}
}
