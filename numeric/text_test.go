package numeric

import (
	"encoding/json"
	"errors"
	"math/big"
	"strconv"
	"strings"
	"testing"
)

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

// spelled is the oracle for String.
func spelled(r *big.Rat, unit power) (text string, ends bool) {
	places, ends := r.FloatPrec()
	switch {
	case unit.radix == 10:
		places = max(0, -unit.exponent)
	case !ends:
		places = len(unit.rat().Denom().String()) + 1
	}
	return r.FloatString(places), ends
}

func TestTextAgainstBigAndBack(t *testing.T) {
	forEachKind(t, func(t *testing.T, k kind) {
		for _, rep := range k.reps {
			x, back := k.pointerTo(rep), k.pointerTo(big.NewInt(7))
			want, ends := spelled(k.worth(rep), k.unit)
			appended, _ := x.AppendText([]byte("x="))
			text, _ := x.MarshalText()
			data, err := json.Marshal(x)
			if x.String() != want || string(text) != want || string(appended) != "x="+want || string(data) != want || err != nil {
				t.Fatalf("%s: got %s, %s, %s and %s, %v; want %s", k.name, x, text, appended, data, err, want)
			}
			if err := json.Unmarshal(data, back); err != nil || !sameNumber(back, x) {
				t.Fatalf("%s: %s came back as %v, %v", k.name, data, back, err)
			}
			if back := k.pointerTo(big.NewInt(7)); back.UnmarshalJSON([]byte(`"`+want+`"`)) != nil || !sameNumber(back, x) {
				t.Fatalf("%s: the string %q came back as %v", k.name, want, back)
			}
			checkDynamicText(t, dynamicOf(x.value()), want, ends)
		}
	})
}

func checkDynamicText(t *testing.T, d Dynamic, want string, ends bool) {
	t.Helper()
	data, err := json.Marshal(d)
	if !ends {
		if !errors.Is(err, ErrInexact) {
			t.Fatalf("%v does not end, but gave %s, %v", d, data, err)
		}
		return
	}
	var back Dynamic
	if err := errors.Join(err, json.Unmarshal(data, &back)); err != nil || string(data) != want || Compare(back, d) != 0 || back.String() != want {
		t.Fatalf("%s was written as %s and came back as %v, %v", want, data, back, err)
	}
}

func TestDynamicTextHasOneLimitBothWays(t *testing.T) {
	ten := func(exponent int) Dynamic { return dynamic(-1, power{10, exponent}) }
	checkDynamicText(t, ten(9999), "-1"+strings.Repeat("0", 9999), true)
	checkDynamicText(t, ten(-9999), "-0."+strings.Repeat("0", 9998)+"1", true)
	for _, d := range []Dynamic{ten(10000), ten(-10000), ten(-1 << 20), dynamic(1, power{3, 1 << 20}), Constant(1).Scale(-10000), Constant(1).Shl(1 << 20)} {
		if text, err := d.AppendText([]byte("x=")); !errors.Is(err, strconv.ErrRange) || string(text) != "x=" {
			t.Errorf("exponent %d: got %.20s, %v", d.Exponent(), text, err)
		}
	}
	nines := strings.Repeat("9", 1e6)
	for _, text := range []string{"1e10000", "1e-10000", "0e99999999999", "1e" + nines, "1e-" + nines, nines, "0." + nines, nines[:10001]} {
		if d := Constant(7); !errors.Is(d.UnmarshalText([]byte(text)), strconv.ErrRange) || d != Constant(7) {
			t.Errorf("%.20s: got %v", text, d)
		}
	}
}

func TestJSONOfTheWideTypes(t *testing.T) {
	var got struct {
		Wide    [2]Fixed128[Centi]
		Dynamic [3]Dynamic
	}
	got.Wide[1], got.Dynamic[2] = FromRep128[Fixed128[Centi]](0, 7), Constant(7)
	if err := json.Unmarshal([]byte(`{"Wide":["1e30",null],"Dynamic":["-1.50",25e2,null]}`), &got); err != nil {
		t.Fatal(err)
	}
	if data, _ := json.Marshal(got); string(data) != `{"Wide":[1000000000000000000000000000000.00,0.07],"Dynamic":[-1.50,2500,7]}` {
		t.Errorf("got %s", data)
	}
	if err := json.Unmarshal([]byte(`{}`), new(Dynamic)); !errors.Is(err, strconv.ErrSyntax) {
		t.Errorf("an object gave %v", err)
	}
}

func TestTextAllocatesNothing(t *testing.T) {
	checkTextAllocations[int64, Centi](t)
	checkTextAllocations[int64, deci25](t)
	checkTextAllocations[int32, hundreds](t)
	checkTextAllocations[int16, Frac15](t)
	checkTextAllocations[int64, Frac32](t)
	checkTextAllocations[uint64, frac63](t)
	checkTextAllocations[int8, times8](t)
	checkTextAllocations[int64, ternary37](t)
	checkTextAllocations[int32, samples](t)
	checkTextAllocations[int64, inches](t)
}

func checkTextAllocations[R Integer, S Scale](t *testing.T) {
	buffer := make([]byte, 0, 128)
	for _, rep := range probes[R](false) {
		x, wide := Fixed[R, S]{rep: rep}, FromRep128[Fixed128[S]](int64(rep)>>20, 1)
		text := x.String()
		if n := testing.AllocsPerRun(5, func() {
			x, _ = Parse[Fixed[R, S]](text)
			data, _ := x.AppendText(buffer)
			_, _ = x.UnmarshalText(data), x.UnmarshalJSON(data)
			data, _ = wide.AppendText(buffer)
			if powerOf[S]().radix == 10 {
				_ = wide.UnmarshalJSON(data)
			}
		}); n != 0 {
			t.Errorf("%T: %s allocates %v times", x, text, n)
		}
	}
}
