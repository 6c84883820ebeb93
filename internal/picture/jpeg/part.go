package jpeg

import (
	"bufio"
	"bytes"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// largestMCU is how far a part's own size may pass that of its strip or tile.
const largestMCU = 32

// PartDecoder decodes the strips or tiles of one page of a TIFF.
type PartDecoder struct {
	Tables         []byte // that come apart from the parts, or nil
	Width, Samples int
	MaxHeight      int
	IsYCC          bool        // only YCbCr is converted
	Hold           *media.Hold // for a part that must be held whole

	tables  *decoder // as Tables leave it
	decoder decoder
}

// Decode fills dst with whole rows from the top of a part.
func (p *PartDecoder) Decode(dst, data []byte) error {
	env := new(media.Env) // which hears of a part's metadata and end mark, neither of which matters
	defer env.Close()
	if p.tables == nil {
		p.tables = newDecoder(env, bufio.NewReader(bytes.NewReader(p.Tables)), nil)
		p.tables.checkSize = func(int, int) error { return damaged("the tables of a TIFF have a frame header") }
		if _, err := p.tables.readToScan(markerSOI); err != nil && len(p.Tables) > 0 {
			return err
		}
	}
	d := &p.decoder
	*d = decoder{env: env, hold: p.Hold, checkSize: p.checkSize, quant: p.tables.quant, huffman: p.tables.huffman, restartInterval: p.tables.restartInterval}
	d.bits.src, d.meta.tally = p.tables.bits.src, picture.NewTally(env)
	d.bits.src.Reset(bytes.NewReader(data))
	planes, err := d.newPlanes()
	if err != nil {
		return err
	}
	rowBytes := p.Width * p.Samples
	if d.height < len(dst)/rowBytes || len(d.components) != p.Samples {
		return errPartSize
	}
	for y := range len(dst) / rowBytes {
		rows, err := planes.rows(y)
		if err != nil {
			return err
		}
		for i := range p.Samples {
			rows[i] = rows[i][:p.Width]
		}
		if row := dst[y*rowBytes:][:rowBytes]; p.IsYCC && p.Samples == 3 {
			toRGB(row, rows[0], rows[1], rows[2])
		} else {
			interleave(row, rows[:p.Samples])
		}
	}
	return nil
}

var errPartSize = media.Damaged("TIFF", "a JPEG strip or tile is not of the size that its page gives it")

func (p *PartDecoder) checkSize(width, height int) error {
	if width < p.Width || width > p.Width+largestMCU || height > p.MaxHeight+largestMCU {
		return errPartSize
	}
	return nil
}
