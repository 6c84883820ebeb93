package png

import (
	"bytes"
	"errors"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

// knownChunks says what each is, of section 11.3, the registered extensions and
// common programs. Any other that addChunk does not parse is picture.Private.
var knownChunks = map[string]picture.Kind{
	"gAMA": picture.Appearance, "cHRM": picture.Appearance, "sRGB": picture.Appearance, "cICP": picture.Appearance,
	"mDCV": picture.Appearance, "mDCv": picture.Appearance,

	"bKGD": picture.Hint, "tIME": picture.Hint, "sPLT": picture.Hint, "gIFg": picture.Hint,
	"PLTE": picture.Hint,                       // as a suggestion, for a picture that has no indexes
	"vpAg": picture.Hint, "caNv": picture.Hint, // ImageMagick's canvas

	"pCAL": picture.Private,
	"oFFs": picture.Placed, "sCAL": picture.Placed, "sTER": picture.Placed,
	"orNT": picture.Placed,                                                 // ImageMagick's orientation
	"npTc": picture.Placed, "npOl": picture.Placed, "npLb": picture.Placed, // Android's nine-patch

	"sBIT": picture.Derived, "hIST": picture.Derived, "cLLI": picture.Derived, "cLLi": picture.Derived,
	"prVW": picture.Derived, // Fireworks' preview

	"caBX": picture.Seal, "dSIG": picture.Seal, // content credentials, and a signature
	"iDOT": picture.Seal, // Apple's offsets into the image data

	"gmAP": picture.OtherPicture, "gdAT": picture.OtherPicture, // a gain map
}

// profileNameID is the ID of the piece for iCCP's keyword. No chunk can have it.
const profileNameID = "iCCP name"

const exifPrefix = "Exif\x00\x00"

// account gathers a file's metadata. Every chunk that it is given has passed its CRC.
type account struct {
	meta     picture.Metadata
	tally    *picture.Tally
	inflater inflater
	// older is what raw profiles say, which yields to the chunks that PNG has for it.
	older picture.Metadata
}

func (a *account) add(pieces ...picture.Piece) { a.meta.Pieces = append(a.meta.Pieces, pieces...) }

func (a *account) addDamaged(name string) {
	a.add(picture.Piece{Kind: picture.Damaged, Name: "the " + name + " chunk"})
}

func pieceOf(c chunk, kind picture.Kind, isLate bool) picture.Piece {
	return picture.Piece{Kind: kind, Name: "the " + c.name + " chunk", Home: formatName, ID: c.name, Data: c.data, AfterPixels: isLate}
}

func (a *account) addChunk(c chunk, isLate bool) (err error) {
	switch c.name {
	case "iCCP":
		err = a.addProfile(c.data)
	case "eXIf":
		a.add(picture.SetOnce(&a.meta.EXIF, bytes.TrimPrefix(c.data, []byte(exifPrefix)), "EXIF block")...)
	case "pHYs":
		err = a.addResolution(c.data)
	case "tEXt", "zTXt", "iTXt":
		err = a.addText(c, isLate)
	default:
		err = a.addWhole(c, isLate)
	}
	if errors.Is(err, errMalformed) {
		a.addDamaged(c.name)
		return nil
	}
	return err
}

func (a *account) addWhole(c chunk, isLate bool) error {
	kind, isKnown := knownChunks[c.name]
	piece := pieceOf(c, kind, isLate)
	switch {
	case !isKnown && !isSafeToCopy(c.name):
		piece.Home = "" // section 14.2
	case c.name == "PLTE" && (isLate || !isPalette(c.data)):
		return errMalformed
	case c.name == "oFFs" && bytes.HasPrefix(c.data, words(0, 0)):
		piece.Kind = picture.Hint
	case kind == picture.Appearance && isLate: // where viewers ignore it
		piece.Kind = picture.Private
	case kind == picture.Appearance:
		if err := parseColour(&a.meta.Colour, c); err != nil {
			return err
		}
	}
	a.add(piece)
	return nil
}

func (a *account) addProfile(data []byte) error {
	name, rest, _ := bytes.Cut(data, []byte{0})
	if len(rest) == 0 {
		return errMalformed
	}
	profile, err := a.inflater.inflate(rest[1:], a.tally)
	if err != nil {
		return err
	}
	if a.meta.ICC == nil && isKeyword(name) {
		a.add(picture.Piece{Kind: picture.Hint, Name: "the colour profile's name", Home: formatName, ID: profileNameID, Data: name})
	}
	a.add(picture.SetOnce(&a.meta.ICC, profile, "colour profile")...)
	return nil
}

// unitMetre is pHYs's only unit.
const unitMetre = 1

func (a *account) addResolution(data []byte) error {
	if len(data) != 9 {
		return errMalformed
	}
	x, y := float64(word(data)), float64(word(data[4:]))
	switch {
	case x == 0 || y == 0:
	case data[8] == unitMetre:
		a.meta.Resolution = picture.Resolution{X: x / 100, Y: y / 100, Unit: picture.Centimetre}
	default:
		a.meta.Resolution = picture.Resolution{X: x, Y: y}
	}
	return nil
}

// finish follows the last chunk.
func (a *account) finish(h *header) {
	meta := &a.meta
	a.add(picture.SetOnce(&meta.ICC, a.older.ICC, "colour profile")...)
	a.add(picture.SetOnce(&meta.EXIF, a.older.EXIF, "EXIF block")...)
	a.add(picture.SetOnce(&meta.XMP, a.older.XMP, "XMP packet")...)
	meta.Orientation = exif.Orientation(meta.EXIF)
	for i, piece := range meta.Pieces {
		// Mostly it only repeats EXIF, or says nothing.
		if piece.ID == "orNT" && len(piece.Data) == 1 && (piece.Data[0] <= 1 || int(piece.Data[0]) == meta.Orientation) {
			meta.Pieces[i].Kind = picture.Derived
		}
	}
	meta.Native = &native{stored: h.stored, palette: slices.Clone(h.frame.Palette)}
	meta.Late = new(picture.Late)
}
