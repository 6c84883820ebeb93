package numeric

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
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

func TestParse(t *testing.T) {
	type money = Fixed[int16, Centi]
	for text, want := range map[string]int16{"1.5": 150, "-.5": -50, "+3.": 300, "1e2": 10000, "125E-3": 12, "0.135": 14, "-327.68": -32768, "1e-999999999999999999999": 0, "0e999999999": 0} {
		if got, err := Parse[money](text); got.Rep() != want || err != nil {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for want, texts := range map[error][]string{
		strconv.ErrSyntax: {"", ".", "-", "1,5", "1.2.3", " 1", "0x10", "1_0", "NaN", "1e", "e1", ".-5", "1/2", "1e1.5"},
		strconv.ErrRange:  {"327.68", "327.675", "-327.69", "1e999999999999999999999"},
	} {
		for _, text := range texts {
			if got, err := Parse[money](text); !errors.Is(err, want) || got.Rep() != 0 {
				t.Errorf("%q: got %v, %v", text, got, err)
			}
		}
	}
}

func TestJSON(t *testing.T) {
	prices := [3]Fixed[int64, Centi]{2: FromRep[Fixed[int64, Centi]](7)}
	if err := json.Unmarshal([]byte(`[92233720368547758.07,"-0.5",null]`), &prices); err != nil {
		t.Fatal(err)
	}
	if got, _ := json.Marshal(prices); string(got) != `[92233720368547758.07,-0.50,0.07]` {
		t.Errorf("got %s", got)
	}
	if err := json.Unmarshal([]byte(`[1e30]`), &prices); !errors.Is(err, strconv.ErrRange) {
		t.Errorf("got %v", err)
	}
}
