package heif

import (
	"fmt"
	"image"
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// Encoded is an encoder's file, which is whole.
type Encoded struct {
	file *file
	main *mainPicture
}

// ReadEncoded takes an encoder's file apart.
func ReadEncoded(env *media.Env, contents *io.SectionReader) (*Encoded, error) {
	f, err := parse(env, contents)
	if err != nil {
		return nil, err
	}
	main, err := f.mainPicture(picture.ReadOptions{MaxPixels: math.MaxInt64})
	return &Encoded{f, main}, err
}

// Holds tells what the encoder has made.
func (e *Encoded) Holds() (size image.Point, hasAlpha bool, bits int) {
	shown, _ := viewOf(e.main.colour)
	return shown.size, e.main.alpha != nil, e.main.stream.bits
}

// IsRGB reports whether the samples were coded as they are, and not as YCbCr.
func (e *Encoded) IsRGB() bool { return e.main.codePoints().Matrix == identityMatrix }

// MarkLossless notes that rounding the decoded samples to so many bits gives the source's.
func (e *Encoded) MarkLossless(bits int) { e.main.colour.name = fmt.Sprintf(losslessName, bits) }

// With is the file with this metadata and no other. Of a Colour it states only code points.
func (e *Encoded) With(meta *picture.Metadata) (io.Reader, error) {
	main := e.main.colour
	for _, it := range e.main.parts {
		it.properties = slices.DeleteFunc(it.properties, func(p association) bool { return p.isColour(anyProfile, restrictedProfile) })
	}
	if len(meta.ICC) > 0 {
		main.describeBy("colr", []byte(anyProfile), meta.ICC)
	}
	// The matrix and the range stay those that the encoder used.
	switch points := e.main.codePoints(); {
	case meta.Colour.CICP != nil:
		points.Primaries, points.Transfer = meta.Colour.CICP.Primaries, meta.Colour.CICP.Transfer
		main.setCodePoints(storedCodePoints(points))
	case len(meta.ICC) == 0:
		points.Primaries, points.Transfer = srgbPrimaries, srgbTransfer
		main.setCodePoints(storedCodePoints(points))
	}
	items := slices.Clone(e.main.parts)
	add := func(it *item, data []byte) {
		it.isHidden, it.extents, it.references = true, []*io.SectionReader{sectionOf(data)}, []reference{{describes, []*item{main}}}
		items = append(items, it)
	}
	if len(meta.EXIF) > 0 {
		add(&item{kind: "Exif"}, still.StoredEXIF(still.JPEGMark, meta.EXIF))
	}
	if len(meta.XMP) > 0 {
		add(&item{kind: "mime", contentType: xmpType}, meta.XMP)
	}
	return build(e.file.fileType, items, main, maxDataBytes)
}
