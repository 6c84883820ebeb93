package numeric

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

type cents = Fixed[int64, Centi]

// storedNumber is a pointer to a number.
type storedNumber interface {
	Number
	fmt.Stringer
	json.Marshaler
	json.Unmarshaler
	sql.Scanner
	driver.Valuer
	MarshalText() ([]byte, error)
	AppendBinary([]byte) ([]byte, error)
	AppendText([]byte) ([]byte, error)
	UnmarshalText([]byte) error
	MarshalBinary() ([]byte, error)
	UnmarshalBinary([]byte) error
}

func (k kind) pointerTo(rep *big.Int) storedNumber {
	x := reflect.ValueOf(k.of(rep))
	pointer := reflect.New(x.Type())
	pointer.Elem().Set(x)
	return pointer.Interface().(storedNumber)
}

func sameNumber(a, b storedNumber) bool { return worthOf(a).Cmp(worthOf(b)) == 0 }

func worthOf(n Number) *big.Rat { return n.value().in(ones).rat() }

var decimalSyntax = regexp.MustCompile(`^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?([0-9]+))?$`)

// checkParse compares with big.Rat, where the exponent is small enough for that.
func (k kind) checkParse(t *testing.T, text string) {
	t.Helper()
	got := k.pointerTo(big.NewInt(7))
	err := got.UnmarshalText([]byte(text))
	parts := decimalSyntax.FindStringSubmatch(text)
	if (parts == nil) != errors.Is(err, strconv.ErrSyntax) {
		t.Fatalf("%s: %q: got %v", k.name, text, err)
	}
	if parts == nil || len(parts[3]) > 4 {
		return
	}
	steps, _ := new(big.Rat).SetString(text)
	want := rounded(steps.Quo(steps, k.step), NearestEven)
	var wantErr error
	if !k.holds(want) {
		want, wantErr = big.NewInt(7), strconv.ErrRange
	}
	if !errors.Is(err, wantErr) || !sameNumber(got, k.pointerTo(want)) {
		t.Fatalf("%s: %q: got %v, %v; want %v steps, %v", k.name, text, got, err, want, wantErr)
	}
	if k.isFixed() {
		k.checkParseFunctions(t, text, want, wantErr, steps.IsInt())
	}
}

func (k kind) checkParseFunctions(t *testing.T, text string, want *big.Int, wantErr error, exact bool) {
	t.Helper()
	check := func(name string, wantErr error) {
		want := want
		if wantErr != nil {
			want = new(big.Int)
		}
		got := k.call(name, text)
		if err, _ := got[1].(error); !errors.Is(err, wantErr) || got[0] != k.of(want) {
			t.Fatalf("%s: %s of %q: got %v; want %v steps, %v", k.name, name, text, got, want, wantErr)
		}
	}
	check("Parse", wantErr)
	if wantErr != nil {
		k.expectPanic(t, "MustParse", text)
	} else {
		k.expect(t, "MustParse", text)(k.of(want))
	}
	if wantErr == nil && !exact {
		wantErr = ErrInexact
	}
	check("ParseExact", wantErr)
}

func TestParseAgainstBigAroundValuesAndTies(t *testing.T) {
	forEachKind(t, func(t *testing.T, k kind) {
		random := rand.New(rand.NewPCG(12, 1))
		needed := len(k.step.Denom().String())
		for _, rep := range k.fewReps() {
			for halves := int64(-1); halves <= 1; halves++ {
				point := new(big.Rat).Mul(big.NewRat(halves, 2), k.step)
				point.Add(point, k.worth(rep))
				for _, places := range []int{random.IntN(needed + 3), 4*needed + random.IntN(40)} {
					digits := rounded(new(big.Rat).Mul(point, power{10, places}.rat()), Down)
					k.checkParse(t, fmt.Sprintf("%ve-%d", new(big.Int).Add(digits, big.NewInt(random.Int64N(3)-1)), places))
					k.checkParse(t, point.FloatString(places))
				}
			}
		}
	})
}

func TestParseAgainstBigInEverySpelling(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 2))
	digits := func() string {
		text := make([]byte, random.IntN(1<<random.IntN(7)))
		alphabet := []string{"0123456789", "0000000005", "9999999999"}[random.IntN(3)]
		for i := range text {
			text[i] = alphabet[random.IntN(10)]
		}
		return string(text)
	}
	for _, k := range allKinds() {
		for range 60 {
			text := []string{"", "-", "+"}[random.IntN(3)] + digits() + "." + digits()
			k.checkParse(t, text)
			k.checkParse(t, fmt.Sprintf("%sE%+d", text, random.IntN(100)-50))
		}
		for _, text := range []string{"1e999", "-1e-999", "0e999", "-0", "18446744073709551615", "18446744073709551616", "340282366920938463463374607431768211455.5"} {
			k.checkParse(t, text)
		}
	}
}

func TestParseSyntaxOfEveryShortText(t *testing.T) {
	k := fixedKind[int16, Centi]()
	var extend func(text string)
	extend = func(text string) {
		k.checkParse(t, text)
		for _, next := range "5.+-e_" {
			if len(text) < 6 {
				extend(text + string(next))
			}
		}
	}
	extend("")
	for _, text := range []string{"1,5", " 1", "1 ", "0x10", "NaN", "Inf", "1/2", "1:", "1e:", "1e/", "１", "1\x00", "1p2"} {
		k.checkParse(t, text)
	}
}

func TestParseCountsTheLastOfAMillionDigits(t *testing.T) {
	zeros, nines := strings.Repeat("0", 1e6), strings.Repeat("9", 1e6)
	// Half of 3⁻⁴ is 1/162, and 0.00617283950617… repeats these nine digits.
	tie := "0.0" + strings.Repeat("061728395", 111111)
	for _, c := range []struct {
		in   kind
		text string
		want int64
		err  error
	}{
		{fixedKind[int64, Centi](), "0.125" + zeros, 12, nil},
		{fixedKind[int64, Centi](), "0.125" + zeros + "1", 13, nil},
		{fixedKind[int64, Centi](), "0.134" + nines, 13, nil},
		{fixedKind[int64, Centi](), "1" + zeros + "e-1000000", 100, nil},
		{fixedKind[int64, Centi](), "0." + zeros + "1e1000001", 100, nil},
		{fixedKind[int64, Centi](), "1e" + zeros + "2", 10000, nil},
		{fixedKind[int64, Centi](), "1e-" + nines, 0, nil},
		{fixedKind[int64, Centi](), "0e" + nines, 0, nil},
		{fixedKind[int64, Centi](), "1e" + nines, 0, strconv.ErrRange},
		{fixedKind[int64, Centi](), nines, 0, strconv.ErrRange},
		{fixedKind[int64, frac200](), nines, 0, strconv.ErrRange},
		{fixedKind[int64, times2e70](), "590295810358705651712." + zeros, 0, nil},
		{fixedKind[int64, times2e70](), "590295810358705651712." + zeros + "1", 1, nil},
		{fixedKind[uint8, ternary4](), tie, 0, nil},
		{fixedKind[uint8, ternary4](), tie + "1", 1, nil},
		{fixedKind[int8, sevenNinth](), "-0.3" + strings.Repeat("8", 1e6), 0, nil},
		{fixedKind[int8, sevenNinth](), "-0.3" + strings.Repeat("8", 1e6) + "9", -1, nil},
	} {
		got := c.in.pointerTo(new(big.Int))
		err := json.Unmarshal([]byte(c.text), got)
		if !errors.Is(err, c.err) || !sameNumber(got, c.in.pointerTo(big.NewInt(c.want))) || len(fmt.Sprint(err)) > 100 {
			t.Errorf("%s: %.30s…: got %v, %.200v", c.in.name, c.text, got, err)
		}
	}
}

func TestParseErrorsQuoteTheStart(t *testing.T) {
	for text, want := range map[string]string{
		"1,5":                   `numeric: parsing "1,5": invalid syntax`,
		"1.005":                 `numeric: parsing "1.005": value would be rounded`,
		strings.Repeat("1", 99): `numeric: parsing "` + strings.Repeat("1", 48) + `"...: value out of range`,
	} {
		if _, err := ParseExact[cents](text); fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if !panics(func() { MustParse[cents]("1,5") }) || MustParse[cents]("1.015").Rep() != 102 {
		t.Error("MustParse must round, and panic on an error")
	}
}

func FuzzParse(f *testing.F) {
	types := allKinds()
	for i, text := range []string{"-1.25", "+.5e-3", "1e99999", "0.00617283950617283950618", "9223372036854775807.5", "1..2"} {
		f.Add(text, uint8(9*i))
	}
	f.Fuzz(func(t *testing.T, text string, pick uint8) {
		types[int(pick)%len(types)].checkParse(t, text)
		if d := new(Dynamic); d.UnmarshalText([]byte(text)) == nil {
			if want, ok := new(big.Rat).SetString(text); ok && worthOf(d).Cmp(want) != 0 {
				t.Errorf("%q: got the Dynamic %v", text, d)
			}
		}
	})
}

func BenchmarkParseMillionDigits(b *testing.B) {
	digits := strings.Repeat("3", 1e6)
	for name, c := range map[string]struct {
		in   kind
		text string
	}{
		"decimal":  {fixedKind[int64, Centi](), "0." + digits},
		"exponent": {fixedKind[int64, Centi](), "1e-" + digits},
		"ternary":  {fixedKind[uint8, ternary4](), "0." + digits},
		"finest":   {fixedKind[int8, leastPower](), "0." + digits + "e-615"},
	} {
		b.Run(name, func(b *testing.B) {
			x, text := c.in.pointerTo(new(big.Int)), []byte(c.text)
			for b.Loop() {
				if err := x.UnmarshalText(text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
