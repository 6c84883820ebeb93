package heif

import (
	"cmp"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// mainPicture is the items that make the picture which a viewer shows.
type mainPicture struct {
	colour, alpha *item // alpha may be nil
	parts         []*item
	isPart        map[*item]bool
	coded         *item // the first part with coded pixels: colour itself, or a tile
	stream        stream
}

const (
	// toneMap is the kind of item that joins a picture and its gain map.
	toneMap = "tmap"
	// maxNesting is how often a picture may be derived from a derived one.
	maxNesting = 4
)

func (f *file) mainPicture(options picture.ReadOptions) (m *mainPicture, err error) {
	m = &mainPicture{colour: f.primary, isPart: map[*item]bool{}}
	if inputs := m.colour.targets(derivedFrom); m.colour.kind == toneMap && len(inputs) > 0 {
		m.colour = inputs[0]
	}
	if m.coded, m.stream, err = m.add(m.colour, options, maxNesting); err != nil {
		return nil, err
	}
	for _, it := range f.items {
		if !it.isAlpha() || !slices.Contains(it.targets(auxiliaryTo), m.colour) {
			continue
		}
		m.alpha = it
		_, alpha, err := m.add(it, options, maxNesting)
		if err == nil && alpha.bits != m.stream.bits {
			err = media.Unsupported(formatName, fmt.Sprintf("alpha of %d bits with colour of %d", alpha.bits, m.stream.bits))
		}
		return m, err
	}
	return m, nil
}

// add takes in an item and those that it is derived from, and returns the first with coded pixels.
func (m *mainPicture) add(it *item, options picture.ReadOptions, nesting int) (coded *item, s stream, err error) {
	if err := check(it, options); err != nil {
		return nil, s, err
	}
	m.parts, m.isPart[it] = append(m.parts, it), true
	inputs := it.targets(derivedFrom)
	if len(inputs) == 0 {
		if s, err = streamOf(it); err == nil {
			err = options.CheckSize(s.width, s.height)
		}
		return it, s, err
	}
	for _, input := range inputs {
		if m.isPart[input] && coded != nil && len(input.targets(derivedFrom)) == 0 { // a tile may be repeated
			continue
		}
		if m.isPart[input] || nesting == 0 {
			return nil, s, damaged("a picture is derived from itself, or in too many steps")
		}
		inner, innerStream, err := m.add(input, options, nesting-1)
		if err != nil {
			return nil, s, err
		}
		if coded == nil {
			coded, s = inner, innerStream
		}
	}
	return coded, s, nil
}

// check refuses an item that is not whole, or that would make too large a canvas.
func check(it *item, options picture.ReadOptions) error {
	width, height := it.extent()
	if err := cmp.Or(options.CheckSize(width, height), it.fault); err != nil {
		return err
	}
	if width == 0 || height == 0 {
		return damaged("a picture has no size")
	}
	// A canvas's size follows a version, flags, and a grid's rows and columns or an overlay's colour.
	sizeAt, isCanvas := map[string]int{"grid": 4, "iovl": 10}[it.kind]
	if !isCanvas {
		return nil
	}
	data, err := it.start()
	size := 2 << (bmff.Number(data, 1, 1) & 1)
	if err == nil && (bmff.Number(data, sizeAt, size) != int64(width) || bmff.Number(data, sizeAt+size, size) != int64(height)) {
		return damaged("a picture of tiles has two sizes")
	}
	return err
}

// losslessName is for the item of a picture that was coded with spare bits, so that rounding
// them away undoes the rounding of YCbCr.
const losslessName = "Lossless from %d bits"

func (m *mainPicture) describe() *still.Picture {
	p := &still.Picture{
		Size: image.Pt(m.colour.extent()), Model: picture.DirectModel(m.stream.isGray, m.alpha != nil), DecodedBits: m.stream.bits,
		NarrowRange:   m.keepsNarrowRange(),
		Premultiplied: m.alpha != nil && slices.Contains(m.colour.targets(premultipliedBy), m.alpha),
		Coding:        still.Coding{Bits: m.stream.bits, Lossless: m.codePoints().Matrix == identityMatrix && !m.stream.isGray},
	}
	for bits := 8; bits <= m.stream.bits; bits++ {
		if m.colour.name == fmt.Sprintf(losslessName, bits) {
			p.Coding = still.Coding{Bits: bits, Lossless: true}
		}
	}
	return p
}

// bare is the file of still.Picture.Bare. It changes the items, and so comes last.
func (m *mainPicture) bare(f *file) (io.Reader, error) {
	points := m.codePoints()
	if points.FullRange = points.FullRange || m.keepsNarrowRange(); points != m.statedPoints() {
		m.colour.setCodePoints(storedCodePoints(points))
	}
	for _, it := range m.parts {
		isTop := it == m.colour || it == m.alpha
		it.isHidden = it != m.colour
		it.properties = slices.DeleteFunc(it.properties, func(p association) bool {
			isTransform := slices.Contains(transforms, p.kind)
			return isTransform && isTop || !isTransform && !slices.Contains(forDecoder, p.kind) && !p.isColour(codePoints)
		})
		it.references = slices.DeleteFunc(it.references, func(r reference) bool { return r.kind != derivedFrom })
		// A decoder makes RGB of each tile by the tile's own matrix.
		if points := it.colour(codePoints); points != nil {
			for _, tile := range it.targets(derivedFrom) {
				tile.setCodePoints(points)
			}
		}
	}
	if m.alpha != nil {
		m.alpha.references = append(m.alpha.references, reference{auxiliaryTo, []*item{m.colour}})
	}
	fileType := "heic\x00\x00\x00\x00mif1heic"
	if m.coded.kind == av1Item {
		fileType = "avif\x00\x00\x00\x00mif1avif"
	}
	// Items may share bytes, but no real file is many times as large for it.
	const mostGrowth = 64
	return build([]byte(fileType), m.parts, m.colour, mostGrowth*f.contents.Size())
}

// forDecoder is the properties that decoding needs, beside code points.
var forDecoder = []string{"ispe", "pixi", "auxC", "hvcC", "av1C", "avcC", "vvcC", "jpgC", "j2kH", "uncC", "cmpd", "cmpC", "icef", "a1op", "a1lx", "lsel"}
