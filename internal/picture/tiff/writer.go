package tiff

import (
	"bytes"
	"image/color"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/pipeline"
)

const (
	stripBytes = 256 << 10
	headerRoom = 16 // for either kind of header

	maxInFlight = 5 // strips, as pipeline.Ordered has it
	// holdStep spares ordinary files, and each page, a visit to the memory budget.
	holdStep = 4 << 20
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

	meta      picture.Metadata // of the last page
	metaTags  ifd.Directory
	metaBytes int64
	pool      *ifd.Pool

	hold                         *media.Hold
	held, tailBytes, widestStrip int64
}

type writtenPage struct {
	metaTags           ifd.Directory // shared with the pages that have the same
	width, height      int
	model              picture.Model
	palette            []color.NRGBA
	frameRowBytes      int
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
	w := &writer{env: env, out: file, finish: finish, effort: options.Compression, pool: ifd.NewPool(picture.NewTally(env)), hold: env.NewHold()}
	w.strips = pipeline.NewOrdered(env, w.compress)
	return w, w.write(make([]byte, headerRoom))
}

func (w *writer) write(data []byte) error {
	w.size += int64(len(data))
	_, err := w.out.Write(data)
	return err
}

func (w *writer) NextFrame(frame picture.Frame) error {
	if err := picture.CheckFrames(len(w.pages) + 1); err != nil {
		return err
	}
	if w.metaTags == nil || !w.meta.Same(&frame.Meta) {
		w.meta, w.metaTags = frame.Meta, metadataTags(&frame.Meta)
		if err := w.pool.ShareAll(w.metaTags); err != nil {
			return err
		}
		w.metaBytes = directoryBytes(w.metaTags, entryInFile)
		w.tailBytes += directoryBytes(w.metaTags, entryInMap) + mapBytes
	}
	p := &writtenPage{metaTags: w.metaTags, width: frame.Width, height: frame.Height, model: frame.Model, bits: frame.Depth, frameRowBytes: frame.RowBytes()}
	if frame.Model == picture.Indexed {
		p.bits, p.palette = frame.IndexBits(1, 2, 4), frame.Palette
	} else if frame.Model == picture.Gray && frame.Bits != 0 {
		p.bits = frame.Bits
	}
	w.env.Heed("compression")
	own, isTIFF := frame.Meta.Native.(*native)
	p.deflates = !isTIFF || !own.uncompressed || w.effort != picture.CompressionDefault
	p.predicts = p.deflates && p.bits >= 8 && frame.Model != picture.Indexed
	p.rowBytes = ceilDiv(frame.Width*frame.Model.Channels()*p.bits, 8)
	p.rowsPerStrip = min(max(1, stripBytes/p.rowBytes), frame.Height)
	w.pages, w.rowsLeft = append(w.pages, p), frame.Height
	return w.count(p)
}

// count holds memory for a page's directory, which waits for the end, and for the strips in flight.
func (w *writer) count(p *writtenPage) error {
	const pageBytes, perStrip, perColour = 512, 32, 10
	const copies = 2 // of the directories while their buffer grows; of a strip, plain and packed
	w.tailBytes += pageBytes + w.metaBytes + perStrip*int64(ceilDiv(p.height, p.rowsPerStrip)) + perColour*int64(len(p.palette))
	w.widestStrip = max(w.widestStrip, int64(p.rowBytes*p.rowsPerStrip))
	needed := copies * (w.tailBytes + w.widestStrip*int64(min(w.env.Workers()+1, maxInFlight)))
	if needed < w.held+holdStep {
		return nil
	}
	w.held = needed
	return w.hold.Set(needed)
}

// About what the tags of metadata take.
const (
	entryInFile = 20
	entryInMap  = 80
	mapBytes    = 400
)

// directoryBytes leaves out large values, which the pool counts.
func directoryBytes(d ifd.Directory, entryBytes int64) (size int64) {
	for _, f := range d {
		if size += entryBytes + directoryBytes(f.Inner, entryBytes); len(f.Data) < ifd.LeastShared {
			size += int64(len(f.Data))
		}
	}
	return size
}

// directory is the page's tags, once its strips are written.
func (p *writtenPage) directory(offsetType ifd.Type) ifd.Directory {
	d := maps.Clone(p.metaTags)
	set := func(tag uint16, values ...int) { d[tag] = ifd.Ints(ifd.Short, values...) }
	d[ifd.TagWidth] = ifd.Ints(ifd.Long, p.width)
	d[ifd.TagHeight] = ifd.Ints(ifd.Long, p.height)
	d[tagRowsPerStrip] = ifd.Ints(ifd.Long, p.rowsPerStrip)
	d[ifd.TagStripOffsets] = ifd.Ints(offsetType, p.offsets...)
	d[ifd.TagStripSizes] = ifd.Ints(offsetType, p.sizes...)
	set(tagBitsPerSample, slices.Repeat([]int{p.bits}, p.model.Channels())...)
	set(tagSamplesPerPixel, p.model.Channels())
	set(tagPlanar, chunky)
	switch {
	case p.model == picture.Indexed:
		set(tagPhotometric, photometricIndex)
		set(tagColorMap, colourMap(p.palette, 1<<p.bits)...)
	case p.model.IsGray():
		set(tagPhotometric, blackIsZero)
	default:
		set(tagPhotometric, photometricRGB)
	}
	set(tagCompression, compressionNone)
	if p.deflates {
		set(tagCompression, compressionDeflate)
	}
	if p.predicts {
		set(tagPredictor, horizontalPredictor)
	}
	if p.model.HasAlpha() {
		set(tagExtraSamples, straightAlpha)
	}
	return d
}

// colourMap is all the reds, the greens and then the blues, at 16 bits.
func colourMap(palette []color.NRGBA, size int) []int {
	table := make([]int, 3*size)
	for i, entry := range palette {
		table[i] = int(entry.R) * 257
		table[size+i] = int(entry.G) * 257
		table[2*size+i] = int(entry.B) * 257
	}
	return table
}

func (w *writer) WriteRows(rows []byte) error {
	p := w.pages[len(w.pages)-1]
	for row := range slices.Chunk(rows, p.frameRowBytes) {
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
			takeDifferences(media.View[uint16](row), s.page.model.Channels())
		} else if s.page.predicts {
			takeDifferences(row, s.page.model.Channels())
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
	tail := w.directories(ifd.Classic)
	if w.size+int64(len(tail.Bytes())) > largestClassic {
		tail = w.directories(ifd.Big)
	}
	if err := w.write(tail.Bytes()); err != nil {
		return err
	}
	if _, err := w.out.WriteAt(tail.Header(), 0); err != nil {
		return err
	}
	return w.finish()
}

func (w *writer) directories(form ifd.Form) *ifd.Encoder {
	encoder := ifd.NewEncoder(form, w.size)
	for _, p := range w.pages {
		encoder.Add(p.directory(form.OffsetType))
	}
	return encoder
}
