package tiff

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/pipeline"
)

const (
	stripBytes = 256 << 10
	headerRoom = 16 // for either kind of header
)

// largestClassic is a variable so that a test can reach BigTIFF.
var largestClassic int64 = math.MaxUint32

// writer puts every directory after all the strips, when it knows whether the
// file needs BigTIFF.
type writer struct {
	env    *media.Env
	out    media.Patchable
	finish func() error
	effort picture.Compression
	size   int64
	pages  []*writtenPage

	strips   *pipeline.Ordered[strip]
	filling  *strip
	rowsLeft int
}

type writtenPage struct {
	directory
	frame              picture.Frame
	bits, rowBytes     int
	rowsPerStrip       int
	deflates, predicts bool
	offsets, sizes     []int64
}

type strip struct {
	page     *writtenPage
	data     []byte
	packed   bytes.Buffer
	deflater *zlib.Writer
}

func create(env *media.Env, out io.Writer, _ picture.Info, options picture.WriteOptions) (picture.Writer, error) {
	file, finish, err := env.MakePatchable(out)
	if err != nil {
		return nil, err
	}
	w := &writer{env: env, out: file, finish: finish, effort: options.Compression}
	w.strips = pipeline.NewOrdered(env, w.compress)
	return w, w.write(make([]byte, headerRoom))
}

func (w *writer) write(data []byte) error {
	w.size += int64(len(data))
	_, err := w.out.Write(data)
	return err
}

func (w *writer) NextFrame(frame picture.Frame) error {
	p := &writtenPage{directory: metadataTags(w.env, frame.Meta), frame: frame, bits: frame.Depth}
	channels, photometric := frame.Model.Channels(), photometricRGB
	switch {
	case frame.Model == picture.Indexed:
		p.bits, photometric = frame.IndexBits(1, 2, 4), photometricIndex
		table := make([]int, 3<<p.bits)
		for i, entry := range frame.Palette {
			table[i] = int(entry.R) * 257
			table[1<<p.bits+i] = int(entry.G) * 257
			table[2<<p.bits+i] = int(entry.B) * 257
		}
		p.directory[tagColorMap] = numbers(typeShort, table...)
	case frame.Model == picture.Gray && frame.Bits != 0:
		p.bits, photometric = frame.Bits, blackIsZero
	case frame.Model.IsGray():
		photometric = blackIsZero
	}
	own, isTIFF := frame.Meta.Native.(*native)
	p.deflates = !isTIFF || !own.uncompressed || w.effort != picture.CompressionDefault
	p.predicts = p.deflates && p.bits >= 8 && frame.Model != picture.Indexed
	p.rowBytes = (frame.Width*channels*p.bits + 7) / 8
	p.rowsPerStrip = min(max(1, stripBytes/p.rowBytes), frame.Height)
	set := func(tag uint16, values ...int) { p.directory[tag] = numbers(typeShort, values...) }
	p.directory[tagWidth] = numbers(typeLong, frame.Width)
	p.directory[tagHeight] = numbers(typeLong, frame.Height)
	p.directory[tagRowsPerStrip] = numbers(typeLong, p.rowsPerStrip)
	set(tagBitsPerSample, slices.Repeat([]int{p.bits}, channels)...)
	set(tagPhotometric, photometric)
	set(tagSamplesPerPixel, channels)
	set(tagPlanar, 1)
	set(tagCompression, compressionNone)
	if p.deflates {
		set(tagCompression, compressionDeflate)
	}
	if p.predicts {
		set(tagPredictor, horizontalPredictor)
	}
	if frame.Model.HasAlpha() {
		set(tagExtraSamples, straightAlpha)
	}
	w.pages, w.rowsLeft = append(w.pages, p), frame.Height
	return nil
}

func (w *writer) WriteRows(rows []byte) error {
	p := w.pages[len(w.pages)-1]
	for row := range slices.Chunk(rows, p.frame.RowBytes()) {
		if w.filling == nil {
			w.filling = w.strips.Spare()
			w.filling.page = p
			w.filling.data = media.Sized(w.filling.data, p.rowsPerStrip*p.rowBytes)[:0]
		}
		s := w.filling
		s.data = append(s.data, row[:p.rowBytes]...)
		if p.bits < 8 {
			picture.Pack(s.data[len(s.data)-p.rowBytes:], row, p.bits)
		}
		w.rowsLeft--
		if w.rowsLeft == 0 || len(s.data) == p.rowsPerStrip*p.rowBytes {
			w.strips.Start(s)
			w.filling = nil
			if err := w.strips.Drain(false, w.writeStrip); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *writer) compress(s *strip) error {
	if !s.page.deflates {
		return nil
	}
	for row := range slices.Chunk(s.data, s.page.rowBytes) {
		if s.page.predicts && s.page.bits == 16 {
			takeDifferences(media.View[uint16](row), s.page.frame.Model.Channels())
		} else if s.page.predicts {
			takeDifferences(row, s.page.frame.Model.Channels())
		}
	}
	s.packed.Reset()
	if s.deflater == nil {
		level := map[picture.Compression]int{picture.CompressionFast: 1, picture.CompressionDefault: 5, picture.CompressionBest: 9}[w.effort]
		s.deflater, _ = zlib.NewWriterLevel(&s.packed, level) // the level is valid
	}
	s.deflater.Reset(&s.packed)
	_, _ = s.deflater.Write(s.data) // a Buffer does not fail
	return s.deflater.Close()
}

func takeDifferences[T uint8 | uint16](row []T, step int) {
	for i := len(row) - 1; i >= step; i-- {
		row[i] -= row[i-step]
	}
}

func (w *writer) writeStrip(s *strip) error {
	data := s.data
	if s.page.deflates {
		data = s.packed.Bytes()
	}
	s.page.offsets = append(s.page.offsets, w.size)
	s.page.sizes = append(s.page.sizes, int64(len(data)))
	return w.write(data)
}

func (w *writer) Close() error {
	if err := w.strips.Drain(true, w.writeStrip); err != nil {
		return err
	}
	head, tail := w.directories([]byte("II*\x00"), typeLong)
	if w.size+int64(len(tail)) > largestClassic {
		head, tail = w.directories([]byte("II+\x00\x08\x00\x00\x00"), typeLong8)
	}
	if err := w.write(tail); err != nil {
		return err
	}
	if _, err := w.out.WriteAt(head, 0); err != nil {
		return err
	}
	return w.finish()
}

func (w *writer) directories(magic []byte, offsetType uint16) (head, tail []byte) {
	size := typeSizes[offsetType]
	tail = make([]byte, w.size%2)
	for i, p := range w.pages {
		p.directory[tagStripOffsets] = numbers(offsetType, p.offsets...)
		p.directory[tagStripByteCounts] = numbers(offsetType, p.sizes...)
		link := len(tail) - size
		var at int64
		tail, at = p.appendTo(tail, w.size, size)
		if offset := binary.LittleEndian.AppendUint64(nil, uint64(at))[:size]; i == 0 {
			head = slices.Concat(magic, offset)
		} else {
			copy(tail[link:], offset)
		}
	}
	return head, tail
}
