package numeric

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// String returns x in decimal, exactly. A decimal type shows all its places, as in
// "1.50". Where the decimal does not end, as in radix 3, it has enough places
// for [Parse] to return x.
func (x Fixed[R, S]) String() string { return x.value().String() }

// String prints x as [Fixed.String] does.
func (x Fixed128[S]) String() string { return x.value().String() }

// String prints d as [Fixed.String] does.
func (d Dynamic) String() string { return d.value().String() }

func (v value) String() string {
	if v.unit.radix == 10 {
		return v.decimal(max(0, -v.unit.exponent))
	}
	places, ends := v.in(ones).rat().FloatPrec()
	if !ends {
		places = len(v.unit.rat().Denom().String()) + 1
	}
	return v.decimal(places)
}

func (v value) decimal(places int) string {
	digits := roundRat(v.in(power{10, -places}).rat(), NearestEven)
	text := digits.Abs(digits).String()
	if places > 0 {
		text = strings.Repeat("0", max(0, places+1-len(text))) + text
		text = text[:len(text)-places] + "." + text[len(text)-places:]
	}
	if v.negative {
		return "-" + text
	}
	return text
}

// Parse reads a decimal such as "-1.25" or "3e-2", and rounds it to the nearest T,
// ties to even. Its error wraps [strconv.ErrSyntax] or [strconv.ErrRange], and
// comes with 0.
func Parse[T Fixed[R, S], R Integer, S Scale](text string) (T, error) {
	var zero T
	number, ok := parseDecimal(text, powerOf[S]())
	if !ok {
		return zero, fmt.Errorf("numeric: parsing %q: %w", text, strconv.ErrSyntax)
	}
	result, ok := fitted[T](number, NearestEven)
	if !ok {
		return zero, fmt.Errorf("numeric: parsing %q: %w", text, strconv.ErrRange)
	}
	return result, nil
}

func parseDecimal(text string, unit power) (exact, bool) {
	exponent := int64(0)
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		digits, ok := new(big.Int).SetString(text[at+1:], 10)
		if !ok {
			return exact{}, false
		}
		exponent = digits.Int64()
		if !digits.IsInt64() {
			exponent = int64(digits.Sign()) * math.MaxInt64
		}
		text = text[:at]
	}
	integer, fraction, _ := strings.Cut(text, ".")
	digits, ok := new(big.Int).SetString(integer+fraction, 10)
	if !ok || strings.ContainsAny(fraction, "+-") {
		return exact{}, false
	}
	// Further out, any digits are 0 or out of range, so the power need not be built.
	reach := int64(len(text) + 22 + max(unit.exponent, -unit.exponent)*len(strconv.FormatUint(unit.radix, 10)))
	places := int(min(max(exponent, -reach), reach)) - len(fraction)
	return exact{large: new(big.Rat).SetInt(digits)}.scaled(power{10, places}, unit.inverse()), true
}

// MarshalText returns String.
func (x Fixed[R, S]) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalText reads as [Parse] does, and leaves x alone on an error.
func (x *Fixed[R, S]) UnmarshalText(text []byte) error {
	parsed, err := Parse[Fixed[R, S]](string(text))
	if err == nil {
		*x = parsed
	}
	return err
}

// MarshalJSON returns String, as a JSON number.
func (x Fixed[R, S]) MarshalJSON() ([]byte, error) { return x.MarshalText() }

// UnmarshalJSON reads a number, or a string that holds one. A null leaves x alone.
func (x *Fixed[R, S]) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	if last := len(data) - 1; last > 0 && data[0] == '"' && data[last] == '"' {
		data = data[1:last]
	}
	return x.UnmarshalText(data)
}
