package still

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/picture"
)

// JPEGMark is what precedes EXIF in a JPEG, and in a camera's HEIF.
const JPEGMark = "Exif\x00\x00"

// AddEXIF takes a block behind its offset, as both containers store it (ISO/IEC 23008-12, A.2).
func (p *Picture) AddEXIF(stored []byte) {
	const offsetSize = 4
	rest := bmff.From(stored, offsetSize)
	stated := bmff.From(rest, int(min(bmff.Number(stored, 0, offsetSize), int64(len(rest)))))
	// Some programs state a wrong offset, or none.
	for _, block := range [][]byte{stated, rest, stored} {
		block = bytes.TrimPrefix(block, []byte(JPEGMark))
		if bytes.HasPrefix(block, []byte("II*\x00")) || bytes.HasPrefix(block, []byte("MM\x00*")) {
			p.Add(picture.SetOnce(&p.Meta.EXIF, block, "EXIF block")...)
			return
		}
	}
	p.AddDamaged("the EXIF data")
}

// StoredEXIF is a block as AddEXIF takes it, behind a mark that may be empty.
func StoredEXIF(mark string, block []byte) []byte {
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(mark))), []byte(mark), block)
}
