package pnm

import (
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

func (r *reader) ReadRows(rows []byte) (err error) {
	r.rowsLeft -= len(rows) / r.frame.RowBytes()
	switch h := &r.header; {
	case h.kind == rawBitmap:
		return r.readBitmap(rows)
	case h.kind == plainBitmap:
		return r.readPlainBitmap(rows)
	case h.isPlain() && r.frame.Depth == 16:
		err = readPlain(&r.tokens, media.View[uint16](rows), h.maxval)
	case h.isPlain():
		err = readPlain(&r.tokens, rows, h.maxval)
	default:
		err = r.readRaw(rows)
	}
	if err != nil {
		return media.CutShort("Netpbm", err)
	}
	if r.frame.Depth == 16 {
		return stretch(media.View[uint16](rows), uint32(r.header.maxval))
	}
	return stretch(rows, uint32(r.header.maxval))
}

func (r *reader) readRaw(rows []byte) (err error) {
	if r.header.planes == r.frame.Model.Channels() {
		_, err = io.ReadFull(r.tokens.src, rows)
	} else {
		err = r.readFirstPlanes(rows)
	}
	media.SwapBytes(rows, r.header.sampleBytes())
	return err
}

func (r *reader) readFirstPlanes(rows []byte) error {
	for row := range slices.Chunk(rows, r.frame.RowBytes()) {
		stored, err := r.readStoredRow()
		if err != nil {
			return err
		}
		for tuple := range slices.Chunk(stored, r.header.planes*r.header.sampleBytes()) {
			row = row[copy(row, tuple[:r.frame.PixelBytes()]):]
		}
	}
	return nil
}

func (r *reader) readStoredRow() ([]byte, error) {
	stored, err := r.scratch.Sized(int(r.header.rawRowBytes()))
	if err == nil {
		_, err = io.ReadFull(r.tokens.src, stored)
	}
	return stored, media.CutShort("Netpbm", err)
}

var errOverMaximum = damaged("a sample is over the stated maximum")

func stretch[T uint8 | uint16](samples []T, maxval uint32) error {
	white := uint32(^T(0))
	for i := 0; maxval != white && i < len(samples); i++ {
		if uint32(samples[i]) > maxval {
			return errOverMaximum
		}
		samples[i] = T((uint32(samples[i])*white + maxval/2) / maxval)
	}
	return nil
}

func readPlain[T uint8 | uint16](t *tokens, samples []T, maxval int) error {
	for i := range samples {
		n, err := t.readNumber()
		if err != nil {
			return err
		}
		if n > maxval {
			return errOverMaximum
		}
		samples[i] = T(n)
	}
	return nil
}

// In both kinds of PBM, 1 is black.
func (r *reader) readBitmap(rows []byte) error {
	for row := range slices.Chunk(rows, r.frame.Width) {
		packed, err := r.readStoredRow()
		if err != nil {
			return err
		}
		invert(packed)
		picture.Unpack(row, packed, 1, 255)
	}
	return nil
}

func (r *reader) readPlainBitmap(rows []byte) error {
	for i := range rows {
		switch digit, err := r.tokens.skipBlank(); {
		case err != nil:
			return media.CutShort("Netpbm", err)
		case digit == '0':
			rows[i] = 255
		case digit == '1':
			rows[i] = 0
		default:
			return errOverMaximum
		}
	}
	return nil
}

func invert(data []byte) {
	for i := range data {
		data[i] ^= 0xFF
	}
}
