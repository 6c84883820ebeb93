// Package still is what the containers of HEIF and JPEG XL tell package vips of a file.
package still

import (
	"image"
	"io"
	"strconv"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/xmp"
)

// Reader takes a file apart, and checks its picture against the limits.
type Reader func(*media.Env, *io.SectionReader, picture.ReadOptions) (*Picture, error)

// Picture is a file's main picture, and the account of everything else in the file.
type Picture struct {
	// Bare is a file with only the coded pixels. It asks for no turn and no crop, so what
	// a decoder makes of it does not depend on which of those it knows.
	Bare io.Reader

	Size  image.Point     // of Bare's picture
	Shown image.Rectangle // the part of it that counts
	Model picture.Model
	// DecodedBits is how many of a decoded sample's top bits count: 8 to 16.
	DecodedBits   int
	NarrowRange   bool // decoded colours run from 16 to 235, in 8-bit levels
	Premultiplied bool
	Coding
	Meta picture.Metadata
}

// Coding is the picture.Native of these formats.
type Coding struct {
	Bits     int // of the samples that were coded
	Lossless bool
}

// Stripped is all of it.
func (c Coding) Stripped() picture.Native { return c }

// Pieces that both containers may have.
var (
	GainMap     = picture.Piece{Kind: picture.OtherPicture, Name: "the HDR gain map"}
	Thumbnail   = picture.Piece{Kind: picture.Derived, Name: "the thumbnail"}
	Credentials = picture.Piece{Kind: picture.Seal, Name: "the content credentials"}
)

// Add puts pieces in the account.
func (p *Picture) Add(pieces ...picture.Piece) { p.Meta.Pieces = append(p.Meta.Pieces, pieces...) }

// AddDamaged is for metadata that cannot be read.
func (p *Picture) AddDamaged(name string) { p.Add(picture.Piece{Kind: picture.Damaged, Name: name}) }

// AddUnknown is for a box, an item or a property whose kind we do not know.
func (p *Picture) AddUnknown(kind, what string) {
	p.Add(picture.Piece{Kind: picture.Private, Name: "the " + strconv.Quote(kind) + " " + what})
}

// AddTrailing accounts for what follows the end.
func (p *Picture) AddTrailing(file *io.SectionReader, end int64) error {
	pieces, err := picture.Trailing(file, end, "")
	p.Add(pieces...)
	return err
}

// AddXMP takes a packet.
func (p *Picture) AddXMP(packet []byte) {
	p.Add(picture.SetOnce(&p.Meta.XMP, packet, "XMP packet")...)
}

// Orient sets the container's orientation, which is the only one that counts in these formats.
// It makes EXIF and XMP agree, since other formats' viewers would turn the picture by them.
func (p *Picture) Orient(env *media.Env, orientation int) {
	stated := exif.Orientation(p.Meta.EXIF)
	if stated > 1 && orientation == 1 {
		env.Warn("its EXIF orientation " + strconv.Itoa(stated) + " is not applied: in this format only the file's own counts, which is upright")
	}
	if stated > 0 {
		p.Meta.EXIF = exif.WithOrientation(p.Meta.EXIF, orientation)
	}
	if stated > 0 || orientation > 1 {
		p.Meta.Orientation = orientation
	}
	if packet, err := xmp.Parse(xmp.Plain(p.Meta.XMP)); err == nil {
		if found := packet.Find(xmp.TIFF, "Orientation"); found != nil && packet.Text(found) != strconv.Itoa(orientation) {
			packet.Correct(xmp.TIFF, "Orientation", strconv.Itoa(orientation))
			p.Meta.XMP = packet.Bytes()
		}
	}
}

// Unpack reads compressed metadata to its end, and counts it. It gives nil for damaged data.
func Unpack(tally *picture.Tally, packed io.Reader) (data []byte, _ error) {
	const step = 1 << 20
	for {
		part, err := io.ReadAll(io.LimitReader(packed, step))
		if err != nil {
			return nil, nil
		}
		if err := tally.Grow(int64(len(part))); err != nil {
			return nil, err
		}
		if data = append(data, part...); len(part) < step {
			return data, nil
		}
	}
}

// Load reads metadata of a known size, once it is counted.
func Load(tally *picture.Tally, from io.Reader, size int64) ([]byte, error) {
	if err := tally.Add(size); err != nil {
		return nil, err
	}
	return media.ReadExactly(from, size)
}
