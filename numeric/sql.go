package numeric

import (
	"database/sql/driver"
	"encoding"
	"errors"
	"fmt"
	"strconv"
)

// Scan serves database/sql. It reads bytes, strings, integers and floats as [Parse]
// reads their decimals, so it rounds to nearest even, and fails out of range. A float
// counts as the shortest decimal that names it: 19.99, not 19.98999…
//
// NULL is an error; scan a column that may hold it into a [database/sql.Null] of the type.
// An error leaves x alone.
func (x *Fixed[R, S]) Scan(column any) error { return scan(x, column) }

// Scan reads as [Fixed.Scan] does.
func (x *Fixed128[S]) Scan(column any) error { return scan(x, column) }

// Scan takes what [Fixed.Scan] does, and reads it exactly, as [Dynamic.UnmarshalText] does.
func (d *Dynamic) Scan(column any) error { return scan(d, column) }

// Value serves database/sql. It returns String, which a DECIMAL or a text column
// takes, and which [Fixed.Scan] turns back into x.
func (x Fixed[R, S]) Value() (driver.Value, error) { return x.String(), nil }

// Value returns String, as [Fixed.Value] does.
func (x Fixed128[S]) Value() (driver.Value, error) { return x.String(), nil }

// Value returns String, as [Fixed.Value] does, or fails as [Dynamic.AppendText] does.
func (d Dynamic) Value() (driver.Value, error) {
	text, err := d.MarshalText()
	if err != nil {
		return nil, err
	}
	return string(text), nil
}

func scan(number encoding.TextUnmarshaler, column any) error {
	var text []byte
	switch column := column.(type) {
	case []byte:
		text = column
	case string:
		text = []byte(column)
	case int64:
		text = strconv.AppendInt(text, column, 10)
	case int, int8, int16, int32, uint, uint8, uint16, uint32, uint64: // some drivers keep a column's own width
		text = fmt.Append(text, column)
	case float64:
		text = strconv.AppendFloat(text, column, 'g', -1, 64)
	case float32:
		text = strconv.AppendFloat(text, float64(column), 'g', -1, 32)
	case nil:
		return errors.New("numeric: NULL is not a number; scan into a sql.Null[T]")
	default:
		return fmt.Errorf("numeric: cannot scan a %T as a number", column)
	}
	return number.UnmarshalText(text)
}
