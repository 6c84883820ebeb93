// Package ifd reads and writes image file directories (TIFF 6.0, section 2, and BigTIFF),
// of which TIFF files, EXIF blocks and JPEG's index of pictures are all made. It knows
// only the tags that they share, and nothing of pixels.
package ifd

import (
	"bytes"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
)

// Type is how a field's values are stored.
type Type uint16

// The types that have a use by name.
const (
	Byte      Type = 1
	ASCII     Type = 2
	Short     Type = 3
	Long      Type = 4
	Rational  Type = 5
	Undefined Type = 7
	SRational Type = 10
	Pointer   Type = 13
	Long8     Type = 16 // it and the two after it are BigTIFF's alone
	Pointer8  Type = 18
	UTF8      Type = 129 // from Exif 3.0
)

var typeSizes = [...]int{1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4, 16: 8, 17: 8, 18: 8, UTF8: 1}

// Size is the bytes of one value, or 0 for a type that is not known.
func (t Type) Size() int {
	if int(t) >= len(typeSizes) {
		return 0
	}
	return typeSizes[t]
}

// IsPortable reports whether values of this type mean the same in any file: they are
// no offsets, and need no BigTIFF.
func (t Type) IsPortable() bool { return t < Pointer || t == UTF8 }

// wordSize is the bytes that the byte order applies to.
func (t Type) wordSize() int {
	if t == Rational || t == SRational {
		return Long.Size()
	}
	return t.Size()
}

// Tags that both TIFF and EXIF have.
const (
	TagWidth          = 256
	TagHeight         = 257
	TagDescription    = 270
	TagStripOffsets   = 273
	TagOrientation    = 274
	TagStripSizes     = 279
	TagXResolution    = 282
	TagYResolution    = 283
	TagResolutionUnit = 296
	TagIPTC           = 33723
	TagExif           = 34665
	TagGPS            = 34853
	TagMakerNote      = 37500
	TagUserComment    = 37510
	TagInterop        = 40965
)

// Field is the values of one tag.
type Field struct {
	Type  Type
	Data  []byte    // little-endian; it may be shared, and is never changed
	Inner Directory // what it points to, for TagExif, TagGPS and TagInterop

	// Where a Parser found its entry and its values, and how many bytes those are.
	EntryAt, At, Size int64
}

// Directory is an IFD, by tag.
type Directory map[uint16]Field

// Count is the number of values in Data.
func (f Field) Count() int { return len(f.Data) / max(1, f.Type.Size()) }

// Int is value i as a number that is not negative, or 0 past the end.
func (f Field) Int(i int) int64 {
	var value [8]byte
	if size := f.Type.Size(); i < f.Count() {
		copy(value[:], f.Data[i*size:][:size])
	}
	return int64(binary.LittleEndian.Uint64(value[:]) & math.MaxInt64)
}

// Ratio is value i of a Rational field, or 0 if there is no such number.
func (f Field) Ratio(i int) float64 {
	parts := Field{Type: Long, Data: f.Data}
	if f.Type != Rational || parts.Int(2*i+1) == 0 {
		return 0
	}
	return float64(parts.Int(2*i)) / float64(parts.Int(2*i+1))
}

// IsBlank reports whether it has nothing but spaces and NULs, as cameras write for no text.
func (f Field) IsBlank() bool { return len(bytes.Trim(f.Data, " \x00")) == 0 }

// Has reports whether the tag is there.
func (d Directory) Has(tag uint16) bool { return d[tag].Type != 0 }

// Int is a tag's first value, up to math.MaxInt32, or the default.
func (d Directory) Int(tag uint16, otherwise int) int {
	if d[tag].Count() == 0 {
		return otherwise
	}
	return int(min(d[tag].Int(0), math.MaxInt32))
}

// Equal compares values, wherever they lie.
func (d Directory) Equal(other Directory) bool {
	return maps.EqualFunc(d, other, func(a, b Field) bool {
		if a.Inner != nil {
			return a.Inner.Equal(b.Inner)
		}
		return a.Type == b.Type && bytes.Equal(a.Data, b.Data)
	})
}

// Ints makes a field of whole numbers.
func Ints[T int | int64](kind Type, values ...T) Field {
	f := Field{Type: kind}
	for _, value := range values {
		f.Data = appendInt(f.Data, int64(value), kind.Size())
	}
	return f
}

func appendInt(data []byte, value int64, size int) []byte {
	return binary.LittleEndian.AppendUint64(data, uint64(value))[:len(data)+size]
}

// Ratio makes a Rational field of a number that is not negative, to 8 digits.
func Ratio(value float64) Field {
	scale := 1.0
	for math.Abs(value*scale-math.Round(value*scale)) > 1e-6 && value*scale < 1e8 && scale < 1e8 {
		scale *= 10
	}
	return Field{Type: Rational, Data: Ints(Long, int64(min(math.Round(value*scale), math.MaxUint32)), int64(scale)).Data}
}

// Orientation is 1 to 8, or 0 if there is no valid one.
func (d Directory) Orientation() int {
	if orientation := d.Int(TagOrientation, 0); orientation <= 8 {
		return orientation
	}
	return 0
}

// The values of TagResolutionUnit.
var unitCodes = map[picture.Unit]int{picture.NoUnit: 1, picture.Inch: 2, picture.Centimetre: 3}

// Resolution is the zero value unless the tags give a whole one.
func (d Directory) Resolution() picture.Resolution {
	x, y := d[TagXResolution].Ratio(0), d[TagYResolution].Ratio(0)
	for unit, code := range unitCodes {
		if x > 0 && y > 0 && code == d.Int(TagResolutionUnit, unitCodes[picture.Inch]) {
			return picture.Resolution{X: x, Y: y, Unit: unit}
		}
	}
	return picture.Resolution{}
}

// ResolutionTags is the three tags that state a resolution.
func ResolutionTags(r picture.Resolution) Directory {
	return Directory{TagXResolution: Ratio(r.X), TagYResolution: Ratio(r.Y), TagResolutionUnit: Ints(Short, unitCodes[r.Unit])}
}

// Form is classic TIFF or BigTIFF.
type Form struct {
	Magic      string // little-endian, up to the offset of the first directory
	OffsetType Type   // also of an entry's count, and as large as its room for values
	countType  Type   // of a directory's number of entries
}

// The forms.
var (
	Classic = Form{Magic: "II*\x00", OffsetType: Long, countType: Short}
	Big     = Form{Magic: "II+\x00\x08\x00\x00\x00", OffsetType: Long8, countType: Long8}
)

// An entry is a tag and a type of two bytes each, a count, and its values or their offset.
const entryCountAt = 4

func (f Form) entryValuesAt() int { return entryCountAt + f.OffsetType.Size() }

func (f Form) entrySize() int { return f.entryValuesAt() + f.OffsetType.Size() }

// IPTC makes the field of TagIPTC, which by custom has the type Long.
func IPTC(records []byte) Field {
	if spare := len(records) % Long.Size(); spare > 0 {
		records = slices.Concat(records, make([]byte, Long.Size()-spare))
	}
	return Field{Type: Long, Data: records}
}
