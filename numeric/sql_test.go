package numeric

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"
	"time"
)

// oneCell is a database of one value. A query with an argument stores that first.
type oneCell struct {
	driver.Conn
	cell driver.Value
	read bool
}

func (c *oneCell) Connect(context.Context) (driver.Conn, error) { return c, nil }
func (c *oneCell) Driver() driver.Driver                        { return nil }
func (c *oneCell) Close() error                                 { return nil }
func (c *oneCell) Columns() []string                            { return []string{"amount"} }

func (c *oneCell) QueryContext(_ context.Context, _ string, arguments []driver.NamedValue) (driver.Rows, error) {
	for _, argument := range arguments {
		c.cell = argument.Value
	}
	c.read = false
	return c, nil
}

func (c *oneCell) Next(row []driver.Value) error {
	if c.read {
		return io.EOF
	}
	row[0], c.read = c.cell, true
	return nil
}

func openCell(t *testing.T) (*sql.DB, *oneCell) {
	cell := new(oneCell)
	db := sql.OpenDB(cell)
	t.Cleanup(func() { _ = db.Close() })
	return db, cell
}

func TestScanTakesWhatDriversGive(t *testing.T) {
	db, cell := openCell(t)
	for _, c := range []struct {
		column driver.Value
		want   string // from a Fixed, a Fixed128 and a Dynamic
	}{
		{[]byte("19.99"), "19.99 19.9900000000000000000000000 19.99"},
		{"-0.125", "-0.12 -0.1250000000000000000000000 -0.125"},
		{int64(-20), "-20.00 -20.0000000000000000000000000 -20"},
		{uint64(20), "20.00 20.0000000000000000000000000 20"},
		{int32(-20), "-20.00 -20.0000000000000000000000000 -20"},
		{uint8(20), "20.00 20.0000000000000000000000000 20"},
		{19.99, "19.99 19.9900000000000000000000000 19.99"},
		{float32(19.99), "19.99 19.9900000000000000000000000 19.99"},
		{0.30000000000000004, "0.30 0.3000000000000000400000000 0.30000000000000004"},
		{1e-7, "0.00 0.0000001000000000000000000 0.0000001"},
	} {
		cell.cell = c.column
		numbers := []any{new(cents), new(Fixed128[deci25]), new(Dynamic)}
		for _, x := range numbers {
			if err := db.QueryRow("").Scan(x); err != nil {
				t.Error(err)
			}
		}
		if got := fmt.Sprint(numbers...); got != c.want {
			t.Errorf("%T %[1]v: got %s", c.column, got)
		}
	}
}

func TestValueAndScanAgainstBig(t *testing.T) {
	forEachKind(t, func(t *testing.T, k kind) {
		db, cell := openCell(t)
		for _, x := range k.values {
			back := k.pointerTo(big.NewInt(7))
			text, _ := spelled(x.exact, k.unit)
			if err := db.QueryRow("", x.Number).Scan(back); err != nil || cell.cell != text || worthOf(back).Cmp(x.exact) != 0 {
				t.Fatalf("%s was stored as %v and came back as %v, %v", text, cell.cell, back, err)
			}
			whole := wrap[uint64](rounded(x.exact, Up))
			f, _ := x.exact.Float64()
			for _, column := range []any{int64(whole), whole, f, []byte(text)} {
				k.checkScan(t, column)
			}
		}
	})
}

func (k kind) checkScan(t *testing.T, column any) {
	text := fmt.Sprint(column)
	if data, ok := column.([]byte); ok {
		text = string(data)
	}
	exact, _ := new(big.Rat).SetString(text)
	want, got := k.steps(exact, NearestEven), k.pointerTo(big.NewInt(7))
	var wantErr error
	if !k.holds(want) {
		want, wantErr = big.NewInt(7), strconv.ErrRange
	}
	if err := got.Scan(column); !errors.Is(err, wantErr) || worthOf(got).Cmp(k.worth(want)) != 0 {
		t.Fatalf("%T %s: got %v, %v; want %v steps, %v", column, text, got, err, want, wantErr)
	}
}

func TestScanRefuses(t *testing.T) {
	db, cell := openCell(t)
	for want, columns := range map[string][]driver.Value{
		"sql.Null[T]":             {nil},
		"cannot scan":             {true, time.Time{}},
		strconv.ErrSyntax.Error(): {"", "$1", []byte("NaN"), math.NaN(), math.Inf(-1)},
		strconv.ErrRange.Error():  {"1e99999"},
	} {
		for _, cell.cell = range columns {
			for _, x := range []storedNumber{new(cents), new(Fixed128[Centi]), new(Dynamic)} {
				_ = x.UnmarshalText([]byte("7.00"))
				if err := db.QueryRow("").Scan(x); !strings.Contains(fmt.Sprint(err), want) || x.String() != "7.00" {
					t.Errorf("%v into %T: got %v, %v", cell.cell, x, x, err)
				}
			}
		}
	}
	for _, cell.cell = range []driver.Value{int64(math.MinInt64), uint64(math.MaxUint64), 1e17} {
		if err := db.QueryRow("").Scan(new(cents)); !errors.Is(err, strconv.ErrRange) {
			t.Errorf("%v: got %v", cell.cell, err)
		}
	}
}

func TestValueComesBack(t *testing.T) {
	checkValueComesBack(t, Min[cents](), "-92233720368547758.08")
	checkValueComesBack(t, FromRep[Fixed[uint8, ternary4]](27), "0.333")
	checkValueComesBack(t, FromRep128[Fixed128[Centi]](1, 0), "184467440737095516.16")
	checkValueComesBack(t, MustParse[cents]("1.5").Dynamic(), "1.50")
	checkValueComesBack(t, sql.Null[cents]{V: MustParse[cents]("1.5"), Valid: true}, "1.50")
	checkValueComesBack(t, sql.Null[cents]{}, nil)
	db, _ := openCell(t)
	if err := db.QueryRow("", dynamic(1, power{3, -1})).Err(); !errors.Is(err, ErrInexact) {
		t.Errorf("a third: got %v", err)
	}
}

func checkValueComesBack[T comparable](t *testing.T, x T, stored driver.Value) {
	t.Helper()
	db, cell := openCell(t)
	var back T
	if err := db.QueryRow("", x).Scan(&back); err != nil || back != x || cell.cell != stored {
		t.Errorf("%v was stored as %v and came back as %v, %v", x, cell.cell, back, err)
	}
}
