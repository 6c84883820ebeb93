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

// raster decodes the image data of one frame after another, in the same buffers.
type raster struct {
	env        *media.Env
	stored     storage
	interlaced bool

	frame    picture.Frame
	y        int
	data     *imageData
	packed   *bufio.Reader
	inflater inflater

	lines, held, samples *picture.Scratch
	raw, current, above  line
	evenRows             []byte // the unread ones of an interlaced frame
	needsBlack           bool   // an index was past a palette that has no opaque black
}

// maxSpareBytes is how far past the last row the stream is followed to its sum.
const maxSpareBytes = 16 << 20

func newRaster(env *media.Env, h *header) *raster {
	return &raster{
		env: env, stored: h.stored, interlaced: h.interlaced,
		packed: bufio.NewReaderSize(nil, min(64<<10, h.frame.Height*h.frame.RowBytes())),
		lines:  picture.NewScratch(env), held: picture.NewScratch(env), samples: picture.NewScratch(env),
	}
}

func (r *raster) start(frame *picture.Frame, data *imageData) error {
	r.frame, r.y, r.data = *frame, 0, data
	r.packed.Reset(data)
	if err := r.inflater.reset(r.packed); err != nil {
		return r.explain(err)
	}
	lines, err := r.lines.Sized(3 * lineBytes(r.stored.rowBytes(frame.Width)))
	if err != nil {
		return err
	}
	r.raw, r.current, r.above = threeLines(lines)
	if r.interlaced {
		err = r.readEvenRows()
	}
	r.startPass(frame.Width)
	return err
}

// startPass begins rows of a width, with zeros above them.
func (r *raster) startPass(width int) {
	n := lineBytes(r.stored.rowBytes(width))
	r.raw, r.current, r.above = r.raw[:n], r.current[:n], r.above[:n]
	clear(r.current)
	clear(r.above[:margin])
}

func (r *raster) isDone() bool { return r.y == r.frame.Height }

func (r *raster) release() error {
	return errors.Join(r.lines.Release(), r.held.Release(), r.samples.Release())
}

func (r *raster) explain(err error) error {
	// A bad CRC is the better explanation, where there is one.
	if _, chunkErr := io.Copy(io.Discard, r.data); chunkErr != nil {
		return chunkErr
	}
	return media.Undecodable("PNG", err)
}

func (r *raster) readRows(rows []byte) error {
	for row := range slices.Chunk(rows, r.frame.RowBytes()) {
		if r.interlaced && r.y%2 == 0 {
			r.evenRows = r.evenRows[copy(row, r.evenRows):]
		} else if err := r.readRow(row); err != nil {
			return err
		}
		r.y++
	}
	return nil
}

// tryRows decodes the rest of a frame that has no colour key, for nobody.
func (r *raster) tryRows() error {
	row, err := r.samples.Sized(r.frame.RowBytes())
	for err == nil && !r.isDone() {
		err = r.readRows(row)
	}
	return err
}

func (r *raster) readRow(dst []byte) error {
	// The byte that names the filter lands at the end of the margin.
	if _, err := io.ReadFull(r.inflater.stream, r.raw[margin-1:len(r.raw)-margin]); err != nil {
		return r.explain(err)
	}
	kind := r.raw[margin-1]
	if kind >= filterTypes {
		return r.explain(damaged("a row has an unknown filter"))
	}
	r.current, r.above = r.above, r.current
	unfilter(kind, r.current, r.raw, r.above, r.stored.filterStep())
	if r.frame.Key != nil {
		return r.unpackWithKey(dst)
	}
	r.unpack(dst)
	if r.stored.model == picture.Indexed && len(r.frame.Palette) < 1<<r.stored.bits {
		r.blackenStrays(dst)
	}
	return nil
}

// scale is what a stored sample is multiplied by.
func (r *raster) scale() byte {
	if r.stored.model == picture.Gray && r.stored.bits < 8 {
		return picture.GrayScale(r.stored.bits)
	}
	return 1
}

func (r *raster) unpack(samples []byte) {
	if r.stored.bits < 8 {
		picture.Unpack(samples, r.current.bytes(), r.stored.bits, r.scale())
		return
	}
	copy(samples, r.current.bytes())
	media.SwapBytes(samples, r.stored.bits/8)
}

func (r *raster) unpackWithKey(dst []byte) error {
	key := r.frame.Key[:r.stored.model.Channels()]
	width := len(dst) / r.frame.PixelBytes()
	samples, err := r.samples.Sized(width * len(key) * r.frame.Depth / 8)
	if err != nil {
		return err
	}
	r.unpack(samples)
	if r.frame.Depth == 16 {
		keyToAlpha(media.View[uint16](dst), media.View[uint16](samples), key, 1)
	} else {
		keyToAlpha(dst, samples, key, int(r.scale()))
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

// blackenStrays sends indexes past the palette to opaque black (section 13.1).
func (r *raster) blackenStrays(indexes []byte) {
	size := len(r.frame.Palette)
	if int(slices.Max(indexes)) < size {
		return
	}
	r.env.Warn("some pixels are not in the palette, and so are black")
	black := slices.Index(r.frame.Palette, opaqueBlack)
	r.needsBlack = black < 0
	for i, index := range indexes {
		if int(index) >= size {
			indexes[i] = byte(max(black, 0))
		}
	}
}

// finish follows the last row. It checks the stream's sum and the remaining CRCs, and
// reports whether there was more data than the rows took.
func (r *raster) finish() (hasSpare bool, err error) {
	spare, err := io.CopyN(io.Discard, r.inflater.stream, maxSpareBytes)
	switch {
	case errors.Is(err, zlib.ErrChecksum):
		return false, r.explain(damaged("the image data fails its checksum"))
	case errors.Is(err, io.EOF):
		isPadding, err := picture.IsPadding(r.packed)
		if err != nil {
			return false, err
		}
		hasSpare = !isPadding
	case err != nil:
		r.env.Warn("the image data lacks its checksum")
	}
	_, err = io.Copy(io.Discard, r.data)
	return hasSpare || spare > 0, err
}
