package numeric

import (
	"bytes"
	varint "encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

const (
	binaryVersion = 1

	// maxStoredBits bounds the work that a few stored bytes can ask for. Every Fixed is within it.
	maxStoredBits = 1 << 17

	// maxStoredRadix bounds the time to factor the radix of a Dynamic that was read.
	maxStoredRadix = min(1<<40, math.MaxInt)
)

var (
	errManyBits  = fmt.Errorf("representation or power over 2¹⁷ bits: %w", strconv.ErrRange)
	errHugeRadix = fmt.Errorf("a Dynamic's radix is over %d: %w", maxStoredRadix, strconv.ErrRange)
	errDamaged   = errors.New("cut short or damaged")
)

// AppendBinary appends x with its scale, and never fails. The format is stable, and is
// the same for [Fixed128] and [Dynamic]. It holds magnitude × radix^exponent as:
//
//   - the version, one byte, which is 1
//   - the radix, as a uvarint of package encoding/binary
//   - the exponent, as a varint
//   - the magnitude's length in bytes, negated for a negative number, as a varint
//   - the magnitude, big-endian and with no leading 0, so that zero has no bytes
//
// A [Ratio] is written as its Dynamic is, with the numerator multiplied into the magnitude.
func (x Fixed[R, S]) AppendBinary(data []byte) ([]byte, error) {
	return x.value().appendBinary(data), nil
}

// AppendBinary appends x as [Fixed.AppendBinary] does.
func (x Fixed128[S]) AppendBinary(data []byte) ([]byte, error) {
	return x.value().appendBinary(data), nil
}

// AppendBinary appends d as [Fixed.AppendBinary] does. Its error wraps [strconv.ErrRange]
// if d would not be read again: if its radix is over 2⁴⁰, its representation has
// over 2¹⁷ bits, or the radix's bits times |exponent| are over 2¹⁷.
func (d Dynamic) AppendBinary(data []byte) ([]byte, error) {
	switch v := d.value(); {
	case !v.isStorable():
		return data, fmt.Errorf("numeric: encoding a Dynamic: %w", errManyBits)
	case v.unit.radix > maxStoredRadix:
		return data, fmt.Errorf("numeric: encoding: %w", errHugeRadix)
	default:
		return v.appendBinary(data), nil
	}
}

// MarshalBinary returns what [Fixed.AppendBinary] appends. Package encoding/gob uses it.
func (x Fixed[R, S]) MarshalBinary() ([]byte, error) { return x.AppendBinary(nil) }

// MarshalBinary returns what [Fixed128.AppendBinary] appends.
func (x Fixed128[S]) MarshalBinary() ([]byte, error) { return x.AppendBinary(nil) }

// MarshalBinary returns what [Dynamic.AppendBinary] appends, or its error.
func (d Dynamic) MarshalBinary() ([]byte, error) { return d.AppendBinary(nil) }

// UnmarshalBinary reads what any [Number] wrote, if the type of x holds that value
// exactly. If not, its error wraps [strconv.ErrRange] or [ErrInexact]. Damaged data and
// an unknown version are errors too. An error leaves x alone.
func (x *Fixed[R, S]) UnmarshalBinary(data []byte) error {
	return decodeExactly(x, data, func(v value) (Fixed[R, S], bool) {
		return fitted[Fixed[R, S]](v.in(powerOf[S]()), TowardZero)
	})
}

// UnmarshalBinary reads as [Fixed.UnmarshalBinary] does.
func (x *Fixed128[S]) UnmarshalBinary(data []byte) error {
	return decodeExactly(x, data, func(v value) (Fixed128[S], bool) {
		return fitted128[S](v.in(powerOf[S]()), TowardZero)
	})
}

// UnmarshalBinary reads what any [Number] wrote, with its radix and exponent. Damaged
// data, an unknown version, and a number beyond the limits of [Dynamic.AppendBinary]
// are errors, which leave d alone.
func (d *Dynamic) UnmarshalBinary(data []byte) error {
	v, err := decode(data)
	switch {
	case err != nil:
		return decodeError(err)
	case v.unit.radix > maxStoredRadix:
		return decodeError(errHugeRadix)
	}
	*d = dynamicOf(v)
	return nil
}

func decodeExactly[N Number](x *N, data []byte, convert func(value) (_ N, inRange bool)) error {
	v, err := decode(data)
	if err != nil {
		return decodeError(err)
	}
	converted, inRange := convert(v)
	switch {
	case !inRange:
		return decodeError(strconv.ErrRange)
	case converted.value().cmp(v) != 0:
		return decodeError(ErrInexact)
	}
	*x = converted
	return nil
}

func decodeError(cause error) error { return fmt.Errorf("numeric: decoding a number: %w", cause) }

func (v value) isStorable() bool {
	return isStorablePower(v.unit.radix, int64(v.unit.exponent)) && (v.large == nil || v.large.BitLen() <= maxStoredBits)
}

func isStorablePower(radix uint64, exponent int64) bool {
	reach := int64(maxStoredBits / bits.Len64(radix))
	return -reach <= exponent && exponent <= reach
}

func (v value) appendBinary(data []byte) []byte {
	words := varint.BigEndian.AppendUint64(make([]byte, 0, 16), v.steps.high)
	magnitude := bytes.TrimLeft(varint.BigEndian.AppendUint64(words, v.steps.low), "\x00")
	if v.large != nil {
		magnitude = v.large.Bytes()
	}
	length := int64(len(magnitude))
	if v.negative {
		length = -length
	}
	return append(appendHeader(data, v.unit.radix, int64(v.unit.exponent), length), magnitude...)
}

func appendHeader(data []byte, radix uint64, exponent, length int64) []byte {
	data = varint.AppendUvarint(append(data, binaryVersion), radix)
	return varint.AppendVarint(varint.AppendVarint(data, exponent), length)
}

// decode takes only the one form that appendBinary gives a value.
func decode(data []byte) (value, error) {
	if len(data) == 0 {
		return value{}, errDamaged
	}
	if data[0] != binaryVersion {
		return value{}, fmt.Errorf("unknown version %d", data[0])
	}
	radix, size := varint.Uvarint(data[1:])
	rest := data[1+max(size, 0):]
	exponent, size := varint.Varint(rest)
	length, _ := varint.Varint(rest[max(size, 0):])
	// A varint that was cut short, too large or padded does not come out the same again.
	magnitude, ok := bytes.CutPrefix(data, appendHeader(make([]byte, 0, 1+3*varint.MaxVarintLen64), radix, exponent, length))
	switch {
	case !ok || radix < 2 || int64(len(magnitude)) != max(length, -length) || length != 0 && magnitude[0] == 0:
		return value{}, errDamaged
	case !isStorablePower(radix, exponent) || len(magnitude) > maxStoredBits/8:
		return value{}, errManyBits
	}
	v := value{negative: length < 0, unit: power{radix, int(exponent)}}
	var words [16]byte
	if len(magnitude) > len(words) {
		v.large = new(big.Int).SetBytes(magnitude)
		return v, nil
	}
	copy(words[len(words)-len(magnitude):], magnitude)
	v.steps = uint128{varint.BigEndian.Uint64(words[:8]), varint.BigEndian.Uint64(words[8:])}
	return v, nil
}
