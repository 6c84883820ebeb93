package numeric

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

type (
	cents      = Fixed[int64, Centi]
	leastPower = Binary[[Exp0 - 2048]byte]
	times2e70  = Binary[[Exp0 + 70]byte]
	ternary37  = Power[[3]byte, [Exp0 - 37]byte] // the last under 10¹⁸
	ternary40  = Power[[3]byte, [Exp0 - 40]byte] // the last in a word
	ternary90  = Power[[3]byte, [Exp0 - 90]byte]
	times27    = Power[[3]byte, [Exp0 + 3]byte]
	times3e50  = Power[[3]byte, [Exp0 + 50]byte]
	hexDigits3 = Power[[16]byte, [Exp0 - 3]byte]
	arcSeconds = Power[[60]byte, [Exp0 - 2]byte]
	sevenNinth = Ratio[[7]byte, [9]byte]
	threeTenth = Ratio[[3]byte, [10]byte]
)

// storedType is a Fixed or a Fixed128 without its type, so that one test serves all.
type storedType struct {
	name            string
	step            *big.Rat
	unit            power
	least, greatest *big.Int
	of              func(rep *big.Int) storedNumber
	parseExact      func(string) (*big.Int, error) // nil for a Fixed128
}

// storedNumber is a pointer to a number.
type storedNumber interface {
	Number
	fmt.Stringer
	json.Marshaler
	json.Unmarshaler
	AppendText([]byte) ([]byte, error)
	UnmarshalText([]byte) error
	MarshalBinary() ([]byte, error)
	UnmarshalBinary([]byte) error
}

func storedFixed[R Integer, S Scale]() storedType {
	least, greatest := Limits[R]()
	return storedType{
		fmt.Sprintf("%T×%v", least, stepOf[S]()), ratOf(Resolution[Fixed[R, S]]()), powerOf[S](), bigOf(least), bigOf(greatest),
		func(rep *big.Int) storedNumber { return &Fixed[R, S]{rep: wrap[R](rep)} },
		func(text string) (*big.Int, error) {
			x, err := ParseExact[Fixed[R, S]](text)
			return bigOf(x.rep), err
		},
	}
}

// storedAt has one R beside the Fixed128, because each Fixed is slow to compile.
func storedAt[R Integer, S Scale]() []storedType {
	limit := new(big.Int).Lsh(big.NewInt(1), 127)
	wide := storedType{
		fmt.Sprintf("128×%v", stepOf[S]()), ratOf(Resolution[Fixed[R, S]]()), powerOf[S](), new(big.Int).Neg(limit), limit.Sub(limit, big.NewInt(1)),
		func(rep *big.Int) storedNumber {
			x := FromRep128[Fixed128[S]](wrap[int64](new(big.Int).Rsh(rep, 64)), wrap[uint64](rep))
			return &x
		}, nil,
	}
	return []storedType{wide, storedFixed[R, S]()}
}

func storedTypes() (all []storedType) {
	for _, types := range [][]storedType{
		storedAt[uint64, Unit](), storedAt[int16, Frac15](), storedAt[int64, frac63](), storedAt[uint64, frac64](), storedAt[int64, frac200](), storedAt[int64, times8](), storedAt[int64, times2e70](),
		storedAt[int64, Centi](), storedAt[uint64, deci25](), storedAt[int32, hundreds](), storedAt[uint16, hexDigits3](), storedAt[int32, arcSeconds](),
		storedAt[int8, ternary4](), storedAt[int64, ternary37](), storedAt[uint64, ternary40](), storedAt[int32, ternary90](), storedAt[uint16, times27](), storedAt[uint64, times3e50](),
		storedAt[int64, samples](), storedAt[uint64, inches](), storedAt[int16, dozens](), storedAt[int8, sevenNinth](), storedAt[uint16, threeTenth](),
		{storedFixed[uint8, Milli](), storedFixed[uint32, Frac32](), storedFixed[int, Micro](), storedFixed[int8, leastPower]()},
	} {
		all = append(all, types...)
	}
	return all
}

// reps are the ends of the range, those around zero, and seeded ones of any size.
func (s storedType) reps(random *rand.Rand) []*big.Int {
	reps := []*big.Int{s.least, s.greatest, big.NewInt(0), big.NewInt(1), big.NewInt(81), big.NewInt(int64(s.least.Sign()))}
	for range 4 {
		rep := uint128{random.Uint64(), random.Uint64()}.big()
		rep.Rsh(rep, 128-random.UintN(uint(s.greatest.BitLen()+1)))
		if s.least.Sign() < 0 && random.IntN(2) == 0 {
			rep.Neg(rep)
		}
		reps = append(reps, rep)
	}
	return reps
}

func (s storedType) worth(rep *big.Int) *big.Rat {
	return new(big.Rat).Mul(new(big.Rat).SetInt(rep), s.step)
}

func (s storedType) holds(rep *big.Int) bool {
	return rep.Cmp(s.least) >= 0 && rep.Cmp(s.greatest) <= 0
}

func sameNumber(a, b storedNumber) bool { return worthOf(a).Cmp(worthOf(b)) == 0 }

func worthOf(n Number) *big.Rat { return n.value().in(ones).rat() }

var decimalSyntax = regexp.MustCompile(`^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?([0-9]+))?$`)

// checkParse compares with big.Rat, where the exponent is small enough for that.
func (s storedType) checkParse(t *testing.T, text string) {
	t.Helper()
	got := s.of(big.NewInt(7))
	err := got.UnmarshalText([]byte(text))
	parts := decimalSyntax.FindStringSubmatch(text)
	if (parts == nil) != errors.Is(err, strconv.ErrSyntax) {
		t.Fatalf("%s: %q: got %v", s.name, text, err)
	}
	if parts == nil || len(parts[3]) > 4 {
		return
	}
	steps, _ := new(big.Rat).SetString(text)
	want := rounded(steps.Quo(steps, s.step), NearestEven)
	var wantErr error
	if !s.holds(want) {
		want, wantErr = big.NewInt(7), strconv.ErrRange
	}
	if !errors.Is(err, wantErr) || !sameNumber(got, s.of(want)) {
		t.Fatalf("%s: %q: got %v, %v; want %v steps, %v", s.name, text, got, err, want, wantErr)
	}
	if s.parseExact == nil {
		return
	}
	if wantErr == nil && !steps.IsInt() {
		wantErr = ErrInexact
	}
	if wantErr != nil {
		want = new(big.Int)
	}
	if rep, err := s.parseExact(text); !errors.Is(err, wantErr) || rep.Cmp(want) != 0 {
		t.Fatalf("%s: exactly %q: got %v steps, %v; want %v, %v", s.name, text, rep, err, want, wantErr)
	}
}

func TestParseAgainstBigAroundValuesAndTies(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 1))
	for _, s := range storedTypes() {
		needed := len(s.step.Denom().String())
		for _, rep := range s.reps(random) {
			for halves := int64(-1); halves <= 1; halves++ {
				point := new(big.Rat).Mul(big.NewRat(halves, 2), s.step)
				point.Add(point, s.worth(rep))
				for _, places := range []int{random.IntN(needed + 3), 4*needed + random.IntN(40)} {
					digits := rounded(new(big.Rat).Mul(point, power{10, places}.rat()), Down)
					s.checkParse(t, fmt.Sprintf("%ve-%d", new(big.Int).Add(digits, big.NewInt(random.Int64N(3)-1)), places))
					s.checkParse(t, point.FloatString(places))
				}
			}
		}
	}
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
	for _, s := range storedTypes() {
		for range 60 {
			text := []string{"", "-", "+"}[random.IntN(3)] + digits() + "." + digits()
			s.checkParse(t, text)
			s.checkParse(t, fmt.Sprintf("%sE%+d", text, random.IntN(100)-50))
		}
		for _, text := range []string{"1e999", "-1e-999", "0e999", "-0", "18446744073709551615", "18446744073709551616", "340282366920938463463374607431768211455.5"} {
			s.checkParse(t, text)
		}
	}
}

func TestParseSyntaxOfEveryShortText(t *testing.T) {
	s := storedFixed[int16, Centi]()
	var extend func(text string)
	extend = func(text string) {
		s.checkParse(t, text)
		for _, next := range "5.+-e_" {
			if len(text) < 6 {
				extend(text + string(next))
			}
		}
	}
	extend("")
	for _, text := range []string{"1,5", " 1", "1 ", "0x10", "NaN", "Inf", "1/2", "1:", "1e:", "1e/", "１", "1\x00", "1p2"} {
		s.checkParse(t, text)
	}
}

func TestParseCountsTheLastOfAMillionDigits(t *testing.T) {
	zeros, nines := strings.Repeat("0", 1e6), strings.Repeat("9", 1e6)
	// Half of 3⁻⁴ is 1/162, and 0.00617283950617… repeats these nine digits.
	tie := "0.0" + strings.Repeat("061728395", 111111)
	for _, c := range []struct {
		in   storedType
		text string
		want int64
		err  error
	}{
		{storedFixed[int64, Centi](), "0.125" + zeros, 12, nil},
		{storedFixed[int64, Centi](), "0.125" + zeros + "1", 13, nil},
		{storedFixed[int64, Centi](), "0.134" + nines, 13, nil},
		{storedFixed[int64, Centi](), "1" + zeros + "e-1000000", 100, nil},
		{storedFixed[int64, Centi](), "0." + zeros + "1e1000001", 100, nil},
		{storedFixed[int64, Centi](), "1e" + zeros + "2", 10000, nil},
		{storedFixed[int64, Centi](), "1e-" + nines, 0, nil},
		{storedFixed[int64, Centi](), "0e" + nines, 0, nil},
		{storedFixed[int64, Centi](), "1e" + nines, 0, strconv.ErrRange},
		{storedFixed[int64, Centi](), nines, 0, strconv.ErrRange},
		{storedFixed[int64, frac200](), nines, 0, strconv.ErrRange},
		{storedFixed[int64, times2e70](), "590295810358705651712." + zeros, 0, nil},
		{storedFixed[int64, times2e70](), "590295810358705651712." + zeros + "1", 1, nil},
		{storedFixed[int8, ternary4](), tie, 0, nil},
		{storedFixed[int8, ternary4](), tie + "1", 1, nil},
		{storedFixed[int8, sevenNinth](), "-0.3" + strings.Repeat("8", 1e6), 0, nil},
		{storedFixed[int8, sevenNinth](), "-0.3" + strings.Repeat("8", 1e6) + "9", -1, nil},
	} {
		got := c.in.of(new(big.Int))
		err := json.Unmarshal([]byte(c.text), got)
		if !errors.Is(err, c.err) || !sameNumber(got, c.in.of(big.NewInt(c.want))) || len(fmt.Sprint(err)) > 100 {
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
	types := storedTypes()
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
		in   storedType
		text string
	}{
		"decimal":  {storedFixed[int64, Centi](), "0." + digits},
		"exponent": {storedFixed[int64, Centi](), "1e-" + digits},
		"ternary":  {storedFixed[int8, ternary4](), "0." + digits},
		"finest":   {storedFixed[int8, leastPower](), "0." + digits + "e-615"},
	} {
		b.Run(name, func(b *testing.B) {
			x, text := c.in.of(new(big.Int)), []byte(c.text)
			for b.Loop() {
				if err := x.UnmarshalText(text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
