package numeric

import (
	"fmt"
	"testing"
)

func TestFormatAgreesWithFloats(t *testing.T) {
	for _, rep := range append(probes[int32](false), 0x2000, 0x6000, -0x28000) {
		x := FromRep[Fixed[int32, Frac16]](rep)
		for _, layout := range []string{"%f", "%.2f", "%.0f", "%+12.3f", "%-12.1f|", "%012.2f", "% .20f", "%e", "%.2E", "%.4g", "%.3v"} {
			if got, want := fmt.Sprintf(layout, x), fmt.Sprintf(layout, x.Float()); got != want {
				t.Errorf("%s of %v: got %q, want %q", layout, x, got, want)
			}
		}
	}
	if got := fmt.Sprintf("%v %6s %.1f %.1e %d", FromRep[Fixed[int, Centi]](150), FromRep[Fixed[int, hundreds]](3), FromRep[Fixed[int, Centi]](15), FromRep[Fixed[int, Centi]](115), Q15{}); got != "1.50    300 0.2 1.2e+00 %!d(numeric.Fixed=0)" {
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
