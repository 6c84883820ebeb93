package numeric

import (
	"bytes"
	"encoding"
	varint "encoding/binary"
	"encoding/gob"
	"encoding/hex"
	"errors"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func fromHex(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

// Users have stored these bytes. A new format needs a new version, and must still read them.
func TestBinaryBytesArePinned(t *testing.T) {
	for want, x := range map[string]encoding.BinaryAppender{
		"01 0a 03 04 07cf":             MustParse[cents]("19.99"),
		"01 0a 03 03 07cf":             MustParse[cents]("-19.99"),
		"01 0a 03 00":                  cents{},
		"01 02 1d 03 8000":             Min[Q15](),
		"01 02 00 10 ffffffffffffffff": Max[Fixed[uint64, Unit]](),
		"01 03 07 02 05":               FromRep[Fixed[uint8, ternary4]](5),
		"01 904e 01 04 02fa":           FromRep[Fixed[uint32, inches]](3),
		"01 02 ff1f 02 01":             Resolution[Fixed[int8, leastPower]](),
		"01 02 00 00":                  Dynamic{},
		"01 02 06 02 03":               Constant(24),

		"01 0a 05 1f 80000000000000000000000000000000":   FromRep128[Fixed128[Milli]](-1<<63, 0),
		"01 02 00 22 0100000000000000000000000000000000": Constant(1).Shl(128),
	} {
		if got, err := x.AppendBinary([]byte{0xee}); !bytes.Equal(got, fromHex("ee"+want)) || err != nil {
			t.Errorf("%v: got %x, %v; want %s", x, got, err, want)
		}
		if d := new(Dynamic); d.UnmarshalBinary(fromHex(want)) != nil || worthOf(d).Cmp(worthOf(x.(Number))) != 0 {
			t.Errorf("%s was read as %v", want, d)
		}
	}
}

// encoded is the oracle for the format, as Fixed.AppendBinary states it.
func (k kind) encoded(rep *big.Int) []byte {
	magnitude := times(rep, big.NewInt(int64(k.multiplier))).Bytes()
	data := varint.AppendVarint(varint.AppendUvarint([]byte{1}, k.unit.radix), int64(k.unit.exponent))
	return append(varint.AppendVarint(data, int64(rep.Sign()*len(magnitude))), magnitude...)
}

// checkDecode reads data, which stands for worth.
func (k kind) checkDecode(t *testing.T, data []byte, worth *big.Rat) {
	t.Helper()
	steps := new(big.Rat).Quo(worth, k.step)
	want, got := rounded(steps, TowardZero), k.pointerTo(big.NewInt(7))
	var wantErr error
	switch {
	case !k.holds(want):
		want, wantErr = big.NewInt(7), strconv.ErrRange
	case !steps.IsInt():
		want, wantErr = big.NewInt(7), ErrInexact
	}
	if err := got.UnmarshalBinary(data); !errors.Is(err, wantErr) || !sameNumber(got, k.pointerTo(want)) {
		t.Fatalf("%s: %x: got %v, %v; want %v steps, %v", k.name, data, got, err, want, wantErr)
	}
}

func TestBinaryConvertsExactlyOrFails(t *testing.T) {
	types := allKinds()
	forEachKind(t, func(t *testing.T, k kind) {
		random := rand.New(rand.NewPCG(12, 4))
		for _, rep := range k.reps {
			data, _ := k.pointerTo(rep).MarshalBinary()
			if appended, _ := k.pointerTo(rep).AppendBinary([]byte{0xee}); !bytes.Equal(data, k.encoded(rep)) || !bytes.Equal(appended[1:], data) {
				t.Fatalf("%v steps are written as %x and %x, want %x", rep, data, appended, k.encoded(rep))
			}
			k.checkDecode(t, data, k.worth(rep))
			for range 4 {
				types[random.IntN(len(types))].checkDecode(t, data, k.worth(rep))
			}
			var d Dynamic
			err := d.UnmarshalBinary(data)
			if again, _ := d.MarshalBinary(); err != nil || d.unit() != k.unit || worthOf(d).Cmp(k.worth(rep)) != 0 || !bytes.Equal(again, data) {
				t.Fatalf("%s: %x as a Dynamic is %v, %v", k.name, data, d, err)
			}
		}
	})
}

func TestGobOfEveryType(t *testing.T) {
	forEachKind(t, func(t *testing.T, k kind) {
		var stream bytes.Buffer
		encoder, decoder := gob.NewEncoder(&stream), gob.NewDecoder(&stream)
		for _, rep := range k.reps {
			back := k.pointerTo(big.NewInt(7))
			if err := errors.Join(encoder.Encode(k.of(rep)), decoder.Decode(back)); err != nil || worthOf(back).Cmp(k.worth(rep)) != 0 {
				t.Fatalf("%v came back as %v, %v", k.of(rep), back, err)
			}
		}
	})
}

func TestBinaryRefusesDamage(t *testing.T) {
	whole := fromHex("01 904e ff1f 04 02fa")
	damaged := [][]byte{append(bytes.Clone(whole), 0), append(fromHex("01 02 00 828002"), bytes.Repeat([]byte{1}, 1<<14+1)...)}
	for length := range whole {
		damaged = append(damaged, whole[:length])
	}
	for _, text := range []string{
		"00 0a 03 00", "02 0a 03 00", "31392e3939", // versions
		"01 00 00 00", "01 01 00 00", "01 8a00 03 00", "01 ffffffffffffffffffff01 00 00", // radixes
		"01 02 feffffffffffffffff01 02 01", "01 02 ffffffffffffffffff01 02 01", "01 02 8080808020 02 01", "01 03 ffff7f 02 01", // exponents
		"01 0a 03 ffffffffffffffffff01", "01 0a 03 02 00", "01 0a 03 01 00", "01 0a 03 04 0001", // magnitudes
	} {
		damaged = append(damaged, fromHex(text))
	}
	for _, data := range damaged {
		for _, x := range []storedNumber{new(cents), new(Fixed128[Centi]), new(Dynamic)} {
			_ = x.UnmarshalText([]byte("7.00"))
			if err := x.UnmarshalBinary(data); err == nil || x.String() != "7.00" {
				t.Errorf("%T: %.20x: got %v, %v", x, data, x, err)
			}
		}
	}
}

func TestDynamicBinaryHasOneLimitBothWays(t *testing.T) {
	for d, fits := range map[Dynamic]bool{
		Constant(1).Shl(1<<17 - 1): true, Constant(1).Shl(1 << 17): false,
		Constant(1).Scale(-1 << 16): true, Constant(1).Scale(-1<<16 - 1): false,
		dynamic(1, power{maxStoredRadix, 1}): true, dynamic(1, power{maxStoredRadix + 1, 1}): false,
	} {
		var back Dynamic
		_, written := d.MarshalBinary()
		read := back.UnmarshalBinary(d.value().appendBinary(nil))
		if errors.Is(written, strconv.ErrRange) == fits || errors.Is(read, strconv.ErrRange) == fits || (back == d) != fits {
			t.Errorf("%v: got %v and %v", d.unit(), written, read)
		}
	}
}

func TestGob(t *testing.T) {
	type record struct {
		Price, Zero cents
		Wide        *Fixed128[samples]
		Thirds      [1]Dynamic
	}
	wide := FromRep128[Fixed128[samples]](-5, 9)
	sent := record{Price: MustParse[cents]("19.99"), Wide: &wide, Thirds: [1]Dynamic{dynamic(1, power{3, -1})}}
	var stream bytes.Buffer
	var got record
	if err := errors.Join(gob.NewEncoder(&stream).Encode(sent), gob.NewDecoder(bytes.NewReader(stream.Bytes())).Decode(&got)); err != nil {
		t.Fatal(err)
	}
	if got.Price != sent.Price || got.Zero != sent.Zero || *got.Wide != wide || got.Thirds != sent.Thirds {
		t.Errorf("got %v", got)
	}
	if err := gob.NewDecoder(&stream).Decode(new(struct{ Price q16 })); !errors.Is(err, ErrInexact) {
		t.Errorf("19.99 in binary: got %v", err)
	}
}

func FuzzUnmarshalBinary(f *testing.F) {
	types := allKinds()
	for i, text := range []string{"01 0a 03 04 07cf", "01 02 1d 03 8000", "01 904e 01 04 02fa", "01 03 ffff07 02 01", "01 0a"} {
		f.Add(fromHex(text), uint8(25*i))
	}
	f.Fuzz(func(t *testing.T, data []byte, pick uint8) {
		k := types[int(pick)%len(types)]
		var d Dynamic
		if err := d.UnmarshalBinary(data); err != nil {
			if k.pointerTo(new(big.Int)).UnmarshalBinary(data) == nil && !errors.Is(err, errHugeRadix) {
				t.Errorf("%s read %x, which a Dynamic refuses: %v", k.name, data, err)
			}
			return
		}
		if again, err := d.MarshalBinary(); !bytes.Equal(again, data) {
			t.Errorf("%x is written again as %x, %v", data, again, err)
		}
		k.checkDecode(t, data, worthOf(d))
	})
}
