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

// StatesColour reports whether the file has a profile, or another colour space than sRGB.
func (e *Encoded) StatesColour() bool {
	colour := e.file.header.colour
	colour.space = srgb.space
	return colour != srgb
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
