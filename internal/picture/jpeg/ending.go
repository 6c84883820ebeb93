package jpeg

import (
	"bytes"
	"errors"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const (
	// Encoders leave a few spare bytes after a scan, which mean nothing.
	maxSpareBytes = 64
	// maxBytesBeforeMarker is how far EOI is looked for. Whatever is longer is a trailer in its place.
	maxBytesBeforeMarker = 256 << 10
)

// scanAfterPixels is nextScan for a picture whose every pixel is there, so that whatever
// is wrong with the rest of the file costs no more than that rest.
func (d *decoder) scanAfterPixels() (*scan, error) {
	spare := d.bits.rest(maxBytesBeforeMarker)
	if err := media.CutShort("JPEG", d.bits.err); err != nil && !errors.Is(err, media.ErrDamaged) {
		return nil, err
	}
	marker, isFew := d.bits.marker, len(spare) <= maxSpareBytes || isPadding(spare)
	if marker != markerEOI && (!isFew || !mayFollowScan(marker)) {
		d.env.Warn("its end mark is missing, but every pixel is there")
		if marker != 0 {
			spare = append(spare, 0xFF, marker)
		}
		d.trailerStart, d.trailerIsAltered = spare, d.bits.sawFill
		return nil, nil
	}
	if !isFew {
		d.meta.addPiece(picture.Piece{Kind: picture.Unexplained, Name: "bytes between the pixels and the end mark"})
	}
	s, err := d.readToScan(marker)
	if errors.Is(err, media.ErrDamaged) {
		d.meta.addPiece(picture.Piece{Kind: picture.Damaged, Name: "the end of the file, after the last pixel"})
		return nil, nil
	}
	return s, err
}

func mayFollowScan(marker byte) bool {
	return isMetadata(marker) || marker >= markerRST0 && marker <= markerRST7 ||
		slices.Contains([]byte{markerSOS, markerDHT, markerDQT, markerDRI, markerDNL}, marker)
}

// rest returns the bytes from the end of the last block up to the next marker, as the file
// has them. It stops soon after the limit.
func (b *bitReader) rest(limit int) (data []byte) {
	for b.at = (b.at + 7) &^ 7; ; b.refill() {
		data = append(data, bytes.ReplaceAll(b.window[b.at>>3:b.end], []byte{0xFF}, []byte{0xFF, 0})...)
		b.at = uint(b.end) * 8
		if b.marker != 0 || b.err != nil || len(data) > limit {
			return data
		}
	}
}
