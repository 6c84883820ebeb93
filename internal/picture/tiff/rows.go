package tiff

import (
	"bytes"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
)

// rowReader joins a page's planes and tiles into rows of pixels.
type rowReader struct {
	page      *page
	unpackers *unpackers
	parts     []io.Reader // of the current band: each plane's tiles
	band      []byte      // those tiles, where there are several across
	y         int
	stored    []byte
	values    []uint16 // the row's samples, interleaved, at their stored depth
	inks      icc.Inks
	inked     []byte // a row of CMYK
}

// heldBytes is the memory that reading a page takes, beside that of its decompressors.
func (p *page) heldBytes() int64 {
	const partOverhead = 64
	row := int64(p.tileRowBytes())
	held := row + 2*int64(p.frame.Width)*int64(p.samples) + partOverhead*int64(p.across()*p.planes)
	if p.photometric == photometricInks {
		held += p.inkedBytes()
	}
	part := row * int64(min(p.tileHeight, p.frame.Height))
	switch {
	case p.across() > 1 && p.compression == compressionJPEG:
		held += part * int64(p.across()*p.planes+1)
	case p.across() > 1:
		held += part * int64(p.across()*p.planes)
	case p.compression == compressionJPEG:
		held += part * int64(p.planes)
	}
	return held
}

func (r *rowReader) openBand() error {
	p := r.page
	rows, across := min(p.tileHeight, p.frame.Height-r.y), p.across()
	size := rows * p.tileRowBytes()
	r.parts = r.parts[:0]
	for plane := range p.planes {
		first := (plane*p.down() + r.y/p.tileHeight) * across
		if across == 1 {
			part, err := r.unpackers.of(plane).open(p, first, rows)
			if err != nil {
				return err
			}
			r.parts = append(r.parts, part)
			continue
		}
		// Tiles are unpacked whole, or there would be a decompressor alive for each.
		r.band = media.Sized(r.band, size*across*p.planes)
		for x := range across {
			tile := r.band[len(r.parts)*size:][:size]
			if err := r.unpackers.of(0).readWhole(tile, p, first+x, rows); err != nil {
				return err
			}
			r.parts = append(r.parts, bytes.NewReader(tile))
		}
	}
	return nil
}

// read gives the next row of the frame.
func (r *rowReader) read(dst []byte) error {
	if r.page.photometric == photometricInks {
		return r.readInks(dst)
	}
	return r.readChannels(dst)
}

func (r *rowReader) readChannels(dst []byte) error {
	p := r.page
	if r.y%p.tileHeight == 0 {
		if err := r.openBand(); err != nil {
			return err
		}
	}
	r.y++
	isDirect, across := p.storesChannels(), p.across()
	r.stored = media.Sized(r.stored, p.tileRowBytes())
	for i, part := range r.parts {
		if err := fill(r.stored, part); err != nil {
			return err
		}
		r.restore()
		if isDirect {
			copy(dst[i*len(r.stored):], r.stored)
		} else {
			r.spread(i/across, i%across*p.tileWidth)
		}
	}
	if !isDirect && p.frame.Depth == 16 {
		toPixels(media.View[uint16](dst), r.values, p)
	} else if !isDirect {
		toPixels(dst, r.values, p)
	}
	if across == 1 && (r.y%p.tileHeight == 0 || r.y == p.frame.Height) {
		for plane := range p.planes {
			r.unpackers.of(plane).checkSum()
		}
	}
	return nil
}

// restore undoes the byte order and the predictor of a stored row.
func (r *rowReader) restore() {
	p := r.page
	if p.bits == 16 && p.bigEndian {
		media.SwapBytes(r.stored, 2)
	}
	if p.predicts && p.bits == 16 {
		addUp(media.View[uint16](r.stored), p.samples/p.planes)
	} else if p.predicts {
		addUp(r.stored, p.samples/p.planes)
	}
}

// addUp undoes the differencing of section 14.
func addUp[T uint8 | uint16](row []T, step int) {
	for i := step; i < len(row); i++ {
		row[i] += row[i-step]
	}
}

// spread puts one tile's row of one plane into values.
func (r *rowReader) spread(plane, x int) {
	p := r.page
	r.values = media.Sized(r.values, p.frame.Width*p.samples)
	values := r.values[x*p.samples+plane:]
	shorts := media.View[uint16](r.stored)
	var held, count uint32
	for i, at := 0, 0; i < min(p.tileWidth, p.frame.Width-x)*p.samples/p.planes; i++ {
		if p.bits == 16 {
			values[i*p.planes] = shorts[i]
			continue
		}
		for ; count < uint32(p.bits); at++ {
			held, count = held<<8|uint32(r.stored[at]), count+8
		}
		count -= uint32(p.bits)
		values[i*p.planes] = uint16(held >> count & (1<<p.bits - 1))
	}
}

func toPixels[T uint8 | uint16](dst []T, values []uint16, p *page) {
	white := uint32(^T(0))
	top := uint32(1)<<p.bits - 1
	channels := p.channels()
	if p.frame.Model == picture.Indexed {
		top = white
	}
	level := func(v uint16) uint32 {
		if top == white {
			return uint32(v)
		}
		return (uint32(v)*white + top/2) / top
	}
	for x := range p.frame.Width {
		stored := values[x*p.samples:][:p.samples]
		pixel := dst[x*channels:][:channels]
		alpha := white
		if p.alpha != 0 {
			alpha = level(stored[p.colours])
			pixel[channels-1] = T(alpha)
		}
		for c := range p.colours {
			v := level(stored[c])
			if p.alpha == associatedAlpha && alpha != white && alpha != 0 {
				v = min((v*white+alpha/2)/alpha, white)
			}
			if p.photometric == whiteIsZero {
				v = white - v
			}
			pixel[c] = T(v) // which is at most white
		}
	}
}
