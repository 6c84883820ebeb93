package png

import (
	"bufio"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// raster decodes the image data of one frame.
type raster struct {
	storage
	frame    picture.Frame
	data     *imageData
	inflated io.Reader

	raw, current, above line
	whole               []byte // the unread rows of an interlaced frame
	samples             []byte
	left                int // rows
}

// adam7 is each pass's first column and row, and their steps (section 8.2).
var adam7 = [7][4]int{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}

func (r *raster) start(env *media.Env, interlaced bool) (err error) {
	r.left = r.frame.Height
	if r.inflated, err = zlib.NewReader(bufio.NewReaderSize(r.data, min(64<<10, r.frame.Height*r.frame.RowBytes()))); err != nil {
		return r.explain(err)
	}
	if !interlaced {
		return nil
	}
	size := r.frame.PixelBytes()
	if err := env.Reserve(int64(r.frame.Height) * int64(r.frame.RowBytes())); err != nil {
		return err
	}
	// Passes are kept apart until all have come, so that a false size costs no memory.
	var passes [7][]byte
	for p, pass := range adam7 {
		width := (r.frame.Width - pass[0] + pass[2] - 1) / pass[2]
		r.raw = nil
		for y := pass[1]; y < r.frame.Height && width > 0; y += pass[3] {
			passes[p] = append(passes[p], make([]byte, width*size)...)
			if err := r.readRow(passes[p][len(passes[p])-width*size:]); err != nil {
				return err
			}
		}
	}
	r.whole = make([]byte, r.frame.Height*r.frame.RowBytes())
	for p, pass := range adam7 {
		for y := pass[1]; y < r.frame.Height; y += pass[3] {
			for x := pass[0]; x < r.frame.Width; x += pass[2] {
				passes[p] = passes[p][copy(r.whole[(y*r.frame.Width+x)*size:][:size], passes[p]):]
			}
		}
	}
	return nil
}

func (r *raster) explain(err error) error {
	// A bad CRC or a cut is the better explanation, where there is one.
	if _, chunkErr := io.Copy(io.Discard, r.data); chunkErr != nil {
		return chunkErr
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return damaged("the image data is cut short")
	}
	return media.Undecodable("PNG", err)
}

func (r *raster) readRows(rows []byte) error {
	r.left -= len(rows) / r.frame.RowBytes()
	if r.whole != nil {
		r.whole = r.whole[copy(rows, r.whole):]
		return nil
	}
	for row := range slices.Chunk(rows, r.frame.RowBytes()) {
		if err := r.readRow(row); err != nil {
			return err
		}
	}
	return nil
}

func (r *raster) readRow(dst []byte) error {
	width := len(dst) / r.frame.PixelBytes()
	if n := r.rowBytes(width); r.raw == nil {
		r.raw, r.current, r.above = newLine(n), newLine(n), newLine(n)
	}
	if _, err := io.ReadFull(r.inflated, r.raw[margin-1:len(r.raw)-margin]); err != nil {
		return r.explain(err)
	}
	kind := r.raw[margin-1]
	if kind >= filterTypes {
		return r.explain(damaged("a row has an unknown filter"))
	}
	r.current, r.above = r.above, r.current
	unfilter(kind, r.current, r.raw, r.above, r.filterStep())

	samples := dst
	if r.frame.Key != nil {
		r.samples = media.Sized(r.samples, width*r.model.Channels()*r.frame.Depth/8)
		samples = r.samples
	}
	scale := byte(1)
	if r.bits < 8 {
		if r.model == picture.Gray {
			scale = picture.GrayScale(r.bits)
		}
		picture.Unpack(samples, r.current.bytes(), r.bits, scale)
	} else {
		copy(samples, r.current.bytes())
		media.SwapBytes(samples, r.bits/8)
	}
	switch {
	case r.model == picture.Indexed && len(r.frame.Palette) < 1<<r.bits && int(slices.Max(dst)) >= len(r.frame.Palette):
		return damaged("a pixel is not in the palette")
	case r.frame.Key != nil && r.bits == 16:
		keyToAlpha(media.View[uint16](dst), media.View[uint16](samples), r.frame.Key[:r.model.Channels()], 1)
	case r.frame.Key != nil:
		keyToAlpha(dst, samples, r.frame.Key[:r.model.Channels()], int(scale))
	}
	return nil
}

func keyToAlpha[T uint8 | uint16](dst, src []T, key []uint16, scale int) {
	for pixel := range slices.Chunk(src, len(key)) {
		var alpha T
		for c, sample := range pixel {
			dst[c] = sample
			if int(sample) != int(key[c])*scale {
				alpha = ^T(0)
			}
		}
		dst[len(key)], dst = alpha, dst[len(key)+1:]
	}
}

// finish checks the stream's sum, if every row was read, and passes its chunks.
func (r *raster) finish() error {
	if r.left == 0 {
		// Some writers leave a little spare data, or no sum; the CRCs still vouch for the rest.
		if _, err := io.CopyN(io.Discard, r.inflated, 1<<16); errors.Is(err, zlib.ErrChecksum) {
			return r.explain(err)
		}
	}
	_, err := io.Copy(io.Discard, r.data)
	return err
}
