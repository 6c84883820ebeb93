package tiff

import (
	"bytes"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// rowReader joins a page's planes and tiles into rows of pixels.
type rowReader struct {
	*page
	bigEndian bool
	unpacker  *unpacker
	across    int
	parts     []io.Reader // of the current band: each plane's tiles
	y         int
	stored    []byte
	values    []uint16 // the row's samples, interleaved, at their stored depth
}

func newRowReader(env *media.Env, file *parser, p *page) (*rowReader, error) {
	r := &rowReader{page: p, bigEndian: file.bigEndian, across: ceilDiv(p.frame.Width, p.tileWidth)}
	r.unpacker = &unpacker{page: p, file: file.file, rowBytes: (p.tileWidth*p.samples/p.planes*p.bits + 7) / 8}
	if p.tiled || p.compression == compressionJPEG {
		if err := env.Reserve(int64(r.across*p.planes*r.unpacker.rowBytes) * int64(min(p.tileHeight, p.frame.Height))); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (r *rowReader) openBand() error {
	rows := min(r.tileHeight, r.frame.Height-r.y)
	down := ceilDiv(r.frame.Height, r.tileHeight)
	r.parts = r.parts[:0]
	for plane := range r.planes {
		for x := range r.across {
			part, err := r.unpacker.open((plane*down+r.y/r.tileHeight)*r.across+x, rows)
			if err == nil && r.across > 1 { // or there would be a decompressor alive for each tile
				var data []byte
				data, err = media.ReadExactly(part, int64(rows)*int64(r.unpacker.rowBytes))
				part = bytes.NewReader(data)
			}
			if err != nil {
				return err
			}
			r.parts = append(r.parts, part)
		}
	}
	return nil
}

func (r *rowReader) read(dst []byte) error {
	if r.y%r.tileHeight == 0 {
		if err := r.openBand(); err != nil {
			return err
		}
	}
	r.y++
	// Most files store just what a frame holds.
	direct := r.planes == 1 && r.bits == r.frame.Depth && r.samples == r.frame.Model.Channels() && r.alpha != associatedAlpha &&
		r.photometric != whiteIsZero && r.photometric != photometricInks
	r.stored = media.Sized(r.stored, r.unpacker.rowBytes)
	for i, part := range r.parts {
		if _, err := io.ReadFull(part, r.stored); err != nil {
			return err
		}
		if r.bits == 16 && r.bigEndian {
			media.SwapBytes(r.stored, 2)
		}
		if predicts := r.number(tagPredictor, 1) == horizontalPredictor && r.unpacker.takesPredictor(); predicts && r.bits == 16 {
			addUp(media.View[uint16](r.stored), r.samples/r.planes)
		} else if predicts {
			addUp(r.stored, r.samples/r.planes)
		}
		if direct {
			copy(dst[i*len(r.stored):], r.stored)
		} else {
			r.spread(i/r.across, i%r.across*r.tileWidth)
		}
	}
	if !direct && r.frame.Depth == 16 {
		toPixels(media.View[uint16](dst), r.values, r.page)
	} else if !direct {
		toPixels(dst, r.values, r.page)
	}
	return nil
}

// addUp undoes the differencing of section 14.
func addUp[T uint8 | uint16](row []T, step int) {
	for i := step; i < len(row); i++ {
		row[i] += row[i-step]
	}
}

// spread puts one tile's row of one plane into values.
func (r *rowReader) spread(plane, x int) {
	r.values = media.Sized(r.values, r.frame.Width*r.samples)
	values := r.values[x*r.samples+plane:]
	shorts := media.View[uint16](r.stored)
	var held, count uint32
	for i, at := 0, 0; i < min(r.tileWidth, r.frame.Width-x)*r.samples/r.planes; i++ {
		if r.bits == 16 {
			values[i*r.planes] = shorts[i]
			continue
		}
		for ; count < uint32(r.bits); at++ {
			held, count = held<<8|uint32(r.stored[at]), count+8
		}
		count -= uint32(r.bits)
		values[i*r.planes] = uint16(held >> count & (1<<r.bits - 1))
	}
}

func toPixels[T uint8 | uint16](dst []T, values []uint16, p *page) {
	white := uint32(^T(0))
	top := uint32(1)<<p.bits - 1
	channels := p.frame.Model.Channels()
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
		for c := range min(p.colours, 3) {
			v := level(stored[c])
			if p.alpha == associatedAlpha && alpha != white && alpha != 0 {
				v = min((v*white+alpha/2)/alpha, white)
			}
			switch p.photometric {
			case whiteIsZero:
				v = white - v
			case photometricInks:
				v = ((white-v)*(white-level(stored[3])) + white/2) / white
			}
			pixel[c] = T(v)
		}
	}
}
