package numeric

import (
	"fmt"
	"unsafe"
)

// AppendText appends String, and never fails. Like [Parse], it allocates nothing
// for a decimal scale, or for any other whose power or denominator is under 10¹⁸.
func (x Fixed[R, S]) AppendText(text []byte) ([]byte, error) {
	sign := uint64(signMask(x.rep))
	switch magnitude := uint64(x.rep) ^ sign - sign; {
	case radixOf[S]() == 10 && exponentOf[S]() < 0:
		return appendPlaces[S](text, x.rep < 0, magnitude), nil
	case fractionBits[S]() > 0:
		shift := uint(fractionBits[S]())
		whole := magnitude >> shift
		text = appendWord(appendSign(text, x.rep < 0), whole, max(digitCount(whole), 1))
		return appendBinaryFraction(text, magnitude<<(64-shift)), nil
	}
	return x.value().appendText(text), nil
}

// AppendText appends String, and never fails.
func (x Fixed128[S]) AppendText(text []byte) ([]byte, error) { return x.value().appendText(text), nil }

// AppendText appends String, if [Dynamic.UnmarshalText] would read the same value from it.
// Its error wraps [ErrInexact] if the decimal does not end, as that of 1/3 does not, and
// [strconv.ErrRange] if it has over 10,000 digits, or d is too large for [Dynamic.AppendBinary].
func (d Dynamic) AppendText(text []byte) ([]byte, error) {
	v := d.value()
	if !v.isStorable() {
		return text, fmt.Errorf("numeric: writing a Dynamic as text: %w", errManyBits)
	}
	if withoutTwosAndFives(v.unit.radix) != 1 {
		if _, ends := v.places(); !ends {
			return text, fmt.Errorf("numeric: writing a Dynamic whose decimal does not end: %w", ErrInexact)
		}
	}
	longer := v.appendText(text)
	if l := new(literal); l.read(borrowed(longer[len(text):])) && l.length() > maxDynamicDigits {
		return text, fmt.Errorf("numeric: writing a Dynamic as text: %w", errManyDigits)
	}
	return longer, nil
}

// MarshalText returns String.
func (x Fixed[R, S]) MarshalText() ([]byte, error) { return x.AppendText(newText()) }

// MarshalText returns String.
func (x Fixed128[S]) MarshalText() ([]byte, error) { return x.AppendText(newText()) }

// MarshalText returns String, or fails as [Dynamic.AppendText] does.
func (d Dynamic) MarshalText() ([]byte, error) { return d.AppendText(nil) }

// newText has room for most numbers.
func newText() []byte { return make([]byte, 0, 24) }

// UnmarshalText reads as [Parse] does, and leaves x alone on an error.
func (x *Fixed[R, S]) UnmarshalText(text []byte) error {
	rep, _, err := parseRep[R](borrowed(text), stepOf[S]())
	if err == nil {
		x.rep = rep
	}
	return err
}

// UnmarshalText reads as [Parse] does, and leaves x alone on an error.
func (x *Fixed128[S]) UnmarshalText(text []byte) error {
	rep, _, err := parseSteps(borrowed(text), stepOf[S](), least128, greatest128)
	if err == nil {
		x.rep = rep
	}
	return err
}

// UnmarshalText reads what [Parse] does, but exactly, in radix 10 and with the places
// that were written. Its error wraps [strconv.ErrSyntax], or [strconv.ErrRange] for a
// number that would have over 10,000 digits without its exponent, and leaves d alone.
func (d *Dynamic) UnmarshalText(text []byte) error {
	parsed, err := parseDynamic(borrowed(text))
	if err == nil {
		*d = parsed
	}
	return err
}

// borrowed is text without a copy, for a callee that keeps none of it.
func borrowed(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }
