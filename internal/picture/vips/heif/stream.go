package heif

import (
	"cmp"
	"fmt"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// stream is what coded pixels say of themselves. A decoder goes by this, whatever the
// container claims, and some files state their colour space nowhere else.
type stream struct {
	width, height int
	bits          int
	isGray        bool
	points        picture.CICP
}

// The kinds of item whose streams are read.
const (
	hevcItem = "hvc1"
	av1Item  = "av01"
)

func streamOf(it *item) (stream, error) {
	s := stream{points: picture.CICP{Primaries: unspecified, Transfer: unspecified, Matrix: unspecified}}
	if it.size() == 0 {
		return s, damaged("a picture has no data")
	}
	var header *bitReader
	switch it.kind {
	case hevcItem:
		header = &bitReader{data: hevcParameters(it.property("hvcC"))}
		s.readHEVC(header)
	case av1Item:
		start, err := it.start()
		if err != nil {
			return s, err
		}
		header = &bitReader{data: av1Sequence(start)}
		s.readAV1(header)
	default:
		// "pixi" has a count of channels, and the bits of each.
		pixels := bmff.From(it.property("pixi"), bmff.VersionSize)
		s.points.FullRange = true
		s.isGray, s.bits = bmff.Number(pixels, 0, 1) == 1, cmp.Or(int(bmff.Number(pixels, 1, 1)), 8)
	}
	if header != nil && header.isShort() {
		return s, damaged("a bad header in its coded pixels")
	}
	if s.bits < 8 || s.bits > 16 {
		return s, media.Unsupported(formatName, fmt.Sprintf("%d bits a sample", s.bits))
	}
	return s, nil
}

// bitReader starts at the top of each byte. Past the end it gives zeros.
type bitReader struct {
	data []byte
	at   int
}

func (r *bitReader) isShort() bool { return r.at > 8*len(r.data) }

func (r *bitReader) skip(bits int) { r.at += bits }

func (r *bitReader) read(bits int) (value int) {
	for range bits {
		value <<= 1
		if r.at < 8*len(r.data) {
			value |= int(r.data[r.at/8]>>(7-r.at%8)) & 1
		}
		r.at++
	}
	return value
}

func (r *bitReader) flag() bool { return r.read(1) == 1 }

// skipIf reads a flag, and passes over the bits that it announces.
func (r *bitReader) skipIf(bits int) {
	if r.flag() {
		r.skip(bits)
	}
}

// golomb reads an exponential Golomb code, of up to 32 bits.
func (r *bitReader) golomb() int {
	zeros := 0
	for zeros < 32 && !r.flag() {
		zeros++
	}
	return 1<<zeros - 1 + r.read(zeros)
}

func (r *bitReader) skipGolombs(count int) {
	for ; count > 0 && !r.isShort(); count-- {
		r.golomb()
	}
}

func (s *stream) readCodePoints(r *bitReader) {
	s.points.Primaries, s.points.Transfer, s.points.Matrix = uint8(r.read(8)), uint8(r.read(8)), uint8(r.read(8))
}
