package picture

import (
	"bytes"
	"slices"
)

// Metadata is the account of all that a file holds beside its pixels. A reader fills
// it and drops nothing: what has no field here is a Piece. Package policy makes of it
// the Metadata that a writer gets, which has only what the format Holds, and the
// writer writes all of that. So neither calls media.Env.Lose for metadata.
//
// Frames share these bytes, and nobody changes them.
type Metadata struct {
	ICC    []byte
	Colour Colour
	// Recoloured says that samples were converted to sRGB, so whatever else names their old space is stale.
	Recoloured bool

	EXIF []byte // from the TIFF byte-order mark on, without "Exif\0\0"
	XMP  []byte // one packet; a writer gets it without NULs
	// ExtendedXMP is JPEG's second packet, which the policy merges into XMP for other formats.
	ExtendedXMP []byte
	IPTC        []byte // IIM records, without Photoshop's wrapping
	Text        []Text

	// Resolution is what the format's own field says. The policy looks in EXIF too.
	Resolution Resolution

	// Orientation is EXIF's 1 to 8, or 0 for none. A reader sets it from EXIF or
	// its own tag and never turns pixels. The policy makes EXIF agree with it.
	Orientation int

	Pieces []Piece // in the file's order
	Late   *Late   // or nil
	Native Native
}

// PiecesFor lists the Pieces that a format's writer is to write.
func (m *Metadata) PiecesFor(format string) []Piece { return piecesFor(format, m.Pieces) }

// BecomeSRGB records that the samples have been converted.
func (m *Metadata) BecomeSRGB() { m.ICC, m.Colour, m.Recoloured = nil, Colour{SRGB: true}, true }

// Same reports whether two frames have the same metadata, Late and Native aside. It is
// quick when they share their slices, as the frames of one file mostly do.
func (m *Metadata) Same(other *Metadata) bool {
	samePiece := func(a, b Piece) bool {
		return a.Kind == b.Kind && a.Name == b.Name && a.Home == b.Home && a.ID == b.ID && bytes.Equal(a.Data, b.Data)
	}
	return m.Colour == other.Colour && m.Recoloured == other.Recoloured &&
		m.Resolution == other.Resolution && m.Orientation == other.Orientation &&
		bytes.Equal(m.ICC, other.ICC) && bytes.Equal(m.EXIF, other.EXIF) && bytes.Equal(m.IPTC, other.IPTC) &&
		bytes.Equal(m.XMP, other.XMP) && bytes.Equal(m.ExtendedXMP, other.ExtendedXMP) &&
		(isOneSlice(m.Text, other.Text) || slices.Equal(m.Text, other.Text)) &&
		(isOneSlice(m.Pieces, other.Pieces) || slices.EqualFunc(m.Pieces, other.Pieces, samePiece))
}

func isOneSlice[T Text | Piece](a, b []T) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0])
}

// Colour is a colour space that is stated without a profile, as PNG's chunks do. The
// zero value states none. The first of CICP, Metadata.ICC, SRGB and the last two counts.
type Colour struct {
	CICP           *CICP
	SRGB           bool
	Gamma          float64 // as gAMA has it, so 0.45455 is usual; 0 for none
	Chromaticities *Chromaticities
}

// CICP is the code points of ITU-T H.273.
type CICP struct {
	Primaries, Transfer, Matrix uint8
	FullRange                   bool
}

// Chromaticities are CIE x and y of white, red, green and blue, in cHRM's order.
type Chromaticities [4][2]float64

// Text is a comment or a named piece of text, in UTF-8.
type Text struct {
	Key   string // a PNG keyword such as "Title"; a plain comment is CommentKey
	Value string
}

// CommentKey is the key of text that has no name in its format.
const CommentKey = "Comment"

// Resolution is pixels per unit; the zero value means that none was given.
type Resolution struct {
	X, Y float64
	Unit Unit
}

// Unit is the length that a Resolution counts pixels in.
type Unit uint8

// The units. With NoUnit, a Resolution gives only the pixels' aspect ratio.
const (
	NoUnit Unit = iota
	Inch
	Centimetre
)

// PerInch converts to pixels an inch, and leaves an aspect ratio as it is.
func (r Resolution) PerInch() (x, y float64) {
	if r.Unit == Centimetre {
		return r.X * 2.54, r.Y * 2.54
	}
	return r.X, r.Y
}

// Native is a format's record of how a source was coded: its tables, its depth, whether
// it was lossless. Content does not belong here, where the policy cannot see it. A writer
// uses a Native of its own type, and checks that it still suits the frame.
type Native interface {
	// Stripped is what --strip leaves, which is all of a Native that has no content.
	Stripped() Native
}

// AsComment is the text for a format whose comments have no names.
func (t Text) AsComment() string {
	if t.Key == CommentKey {
		return t.Value
	}
	return t.Key + ": " + t.Value
}

// CMYKWarning is what a reader says when it converts inks.
const CMYKWarning = "CMYK is converted to RGB without its profile, so colours may shift"
