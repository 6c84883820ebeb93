package picture

// Metadata is what travels with the pixels, in a form that crosses formats.
type Metadata struct {
	ICC  []byte
	EXIF []byte // from the TIFF byte-order mark on, without "Exif\0\0"
	XMP  []byte
	IPTC []byte // IIM records, without Photoshop's wrapping
	Text []Text

	Resolution Resolution

	// Orientation is EXIF's 1 to 8, or 0 for none. A reader sets it from EXIF or
	// its own tag and never turns pixels. The job makes EXIF agree with it.
	Orientation int

	// Native is the rest, which only the format that made it understands.
	Native Native
}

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

// Native is a format's private record of a source: its other segments, chunks
// or tags, and how it was coded. A writer uses it when it is of its own type,
// and must check that each part still suits the frame that it is given.
type Native interface {
	// Stripped keeps how the source was coded and what it needs to look right.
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
