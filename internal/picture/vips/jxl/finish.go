package jxl

import (
	"bytes"
	"encoding/binary"
	"image"
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// Encoded is an encoder's file, which is whole.
type Encoded struct{ file *file }

// ReadEncoded takes an encoder's file apart.
func ReadEncoded(env *media.Env, contents *io.SectionReader) (*Encoded, error) {
	f, err := parse(env, contents, picture.ReadOptions{MaxPixels: math.MaxInt64})
	return &Encoded{f}, err
}

// Holds tells what the encoder has made.
func (e *Encoded) Holds() (size image.Point, hasAlpha bool, bits int) {
	h := e.file.header
	return h.size, slices.ContainsFunc(h.channels, func(c channel) bool { return c.kind == alphaChannel }), h.depth.bits
}

// States reports whether the encoder took in a profile. It may have put it in numbers, and
// says sRGB of one that it passed over.
func (e *Encoded) States(profile []byte) bool {
	stated := e.file.header.colour
	if colour, _ := stated.stated(); stated.hasProfile || colour != (picture.Colour{}) {
		return true
	}
	points, curve, isMatrix := icc.InNumbers(profile)
	fitted := srgb
	if !isMatrix || !fitted.fitCurve(curve) || fitted != srgb {
		return false
	}
	own, _, _ := icc.InNumbers(icc.FromColour(picture.Colour{}, icc.SpaceOf(profile)))
	return slices.EqualFunc(points[:], own[:], func(a, b [2]float64) bool { return math.Hypot(a[0]-b[0], a[1]-b[1]) < 0.005 })
}

// With is the file with this EXIF and XMP and no other boxes.
func (e *Encoded) With(meta *picture.Metadata) (io.Reader, error) {
	var boxes []byte
	if e.file.level != nil {
		boxes = bmff.Box("jxll", e.file.level)
	}
	if len(meta.EXIF) > 0 {
		boxes = append(boxes, bmff.Box("Exif", still.StoredEXIF("", meta.EXIF))...)
	}
	if len(meta.XMP) > 0 {
		boxes = append(boxes, bmff.Box("xml ", meta.XMP)...)
	}
	codestream := bytes.NewReader(e.file.codestream[:e.file.frames.end])
	if boxes == nil {
		return codestream, nil
	}
	size := bmff.HeaderSize + codestream.Size()
	if size > math.MaxUint32 {
		size = 0 // up to the file's end
	}
	head := slices.Concat([]byte(containerMark), bmff.Box("ftyp", []byte("jxl \x00\x00\x00\x00jxl ")), boxes, binary.BigEndian.AppendUint32(nil, uint32(size)), []byte("jxlc"))
	return io.MultiReader(bytes.NewReader(head), codestream), nil
}
