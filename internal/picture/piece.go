package picture

import (
	"io"
	"slices"
)

// Piece is a chunk, segment, tag or run of bytes that no field of Metadata holds
// byte for byte. A reader gives one for everything in a file but pixels, structure
// and padding, and only says what it is. Package policy decides what becomes of it.
//
// A writer writes every Piece whose Home is its own format, and judges none. Where
// a Piece suits only some ways of storing pixels, as PNG's bKGD does, it is a Hint,
// and the writer converts it or leaves it out.
type Piece struct {
	Kind Kind
	// Name is for warnings, as the subject of a sentence: "the prVt chunk",
	// "data after the end of the picture". Pieces of one name share one warning.
	Name string
	// Home is the Format.Name whose writer can carry it, or "" if none can.
	Home string

	// The rest is between the reader and the writer of Home.
	ID          string // a chunk's name, or the like
	Data        []byte // shared between frames, and never changed
	AfterPixels bool   // where it lay, for a format in which that matters
	// Stream stands for Data that is too large to hold. It can be read once, after
	// the Reader's io.EOF, in the order of the pieces.
	Stream io.Reader
}

// Kind is what a Piece is. The table in package policy has the fate of each.
type Kind uint8

// The kinds.
const (
	// Private is content that does not depend on the pixels. It is also the kind of
	// whatever a reader does not know, with no Home if it is unsafe to copy.
	Private Kind = iota
	// Twin is the format's own bytes for something that Metadata.Text also has. A
	// writer that is given Twins of its own writes those, and not Text.
	Twin
	// Appearance is the format's own bytes for how samples look, such as the chunks
	// that Metadata.Colour was read from. It outlives --strip.
	Appearance
	// Hint is advice to a program, which nobody misses: a background, a time of
	// last change, a suggested palette, an editor's settings.
	Hint
	// Placed is content that is tied to where pixels lie, such as a map's coordinates.
	Placed
	// Outline is Placed by shares of the picture's sides, as a path is, and so suits any size.
	Outline
	// Calibration is content that says what sample values stand for, such as the one for "no data".
	Calibration
	// Derived was computed from the samples: a thumbnail, a histogram, statistics.
	Derived
	// Seal vouches for the old file's bytes or points into them: content
	// credentials, a signature, a digest, offsets.
	Seal

	// OtherPicture is a picture that is no frame and no preview: a depth map, the other
	// eye's view, layers, the still picture of an animation.
	OtherPicture
	// Video is a motion photo's.
	Video
	// Unexplained is bytes that the format has no meaning for, such as those after
	// its end. Padding is nothing, and gets no Piece.
	Unexplained
	// Index says that those three are there, or where. While one is kept, so is XMP
	// that promises them.
	Index
	// GainMap is an OtherPicture that viewers stretch over this one, and so suits any size.
	GainMap
	// GainMapIndex is an Index that a GainMap needs.
	GainMapIndex

	// Damaged is metadata that cannot be read, or fails its sum; it has no Home. Damage
	// that costs no byte, such as a missing end mark, is only a media.Env.Warn.
	Damaged
	// Inks says that the reader made RGB of CMYK by the plain formula.
	Inks
	// ProfiledInks says that it made sRGB of them through their profile.
	ProfiledInks
	// Planes says that the reader left out channels other than colour and alpha.
	Planes
)

// Late is the pieces that a reader finds only after it has given out a frame: bytes
// after the end, and in a pipe whatever follows the pixels. A reader that may find
// any gives the same Late with every frame, and adds to it until it returns io.EOF.
// A writer keeps the first frame's, and reads it in Close and no sooner.
//
// Nothing late reaches a field of Metadata. A late profile, EXIF or text that the
// reader did not look ahead for (see ReadOptions) is therefore Private.
type Late struct {
	Pieces []Piece
}

// For lists the pieces that a format's writer is to write. A nil Late has none.
func (l *Late) For(format string) []Piece {
	if l == nil {
		return nil
	}
	return piecesFor(format, l.Pieces)
}

func piecesFor(format string, pieces []Piece) []Piece {
	isForeign := func(piece Piece) bool { return piece.Home != format }
	if !slices.ContainsFunc(pieces, isForeign) { // as after the policy
		return slices.Clip(pieces)
	}
	return slices.DeleteFunc(slices.Clone(pieces), isForeign)
}
