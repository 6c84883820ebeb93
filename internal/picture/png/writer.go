package png

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/pipeline"
)

type writer struct {
	out  io.Writer
	info picture.Info
	own  *native
	file []byte

	storage
	frame            picture.Frame
	frames, sequence int
	rowsLeft         int

	current, above line
	trial, samples []byte
	bands          *pipeline.Ordered[band]
	filling        *band
	adler          uint32
}

func create(env *media.Env, out io.Writer, info picture.Info, options picture.WriteOptions) (picture.Writer, error) {
	return &writer{out: out, info: info, bands: pipeline.NewOrdered(env, func(b *band) error {
		b.compress(options.Compression)
		return nil
	})}, nil
}

func (w *writer) NextFrame(frame picture.Frame) error {
	w.frame, w.rowsLeft, w.frames = frame, frame.Height, w.frames+1
	if w.frames == 1 {
		w.appendHeaders()
	}
	if w.info.Animated {
		blend := byte(0)
		if frame.Blend {
			blend = 1
		}
		w.file = appendChunk(w.file, "fcTL", words(w.sequence, frame.Width, frame.Height, frame.X, frame.Y), delayFraction(frame.Delay), []byte{byte(frame.Dispose), blend})
		w.sequence++
	}
	n := w.rowBytes(frame.Width)
	w.current = newLine(n)
	w.above = newLine(n)
	w.trial = make([]byte, n)
	w.adler = 1
	w.startBand(true)
	return nil
}

// delayFraction finds the 16-bit fraction that a delay came from, or a near one.
func delayFraction(delay time.Duration) []byte {
	fraction := func(perSecond time.Duration) (data []byte, exact bool) {
		count := min((delay*perSecond+time.Second/2)/time.Second, 65535)
		return binary.BigEndian.AppendUint32(nil, uint32(count<<16|perSecond)), count*time.Second/perSecond == delay
	}
	finest := min(65535, max(1, 65535*time.Second/max(delay, 1)))
	if data, exact := fraction(1000); exact {
		return data
	}
	for perSecond := time.Duration(1); ; perSecond++ {
		if data, exact := fraction(perSecond); exact || perSecond >= finest {
			return data
		}
	}
}

func (w *writer) appendHeaders() {
	frame := &w.frame
	w.storage = (storage{frame.Model, frame.Depth})
	switch {
	case frame.Model == picture.Indexed:
		w.bits = frame.IndexBits(1, 2, 4)
	case frame.Key != nil:
		w.model = w.model.WithoutAlpha()
	}
	if w.model == picture.Gray && frame.Bits != 0 {
		w.bits = frame.Bits
	}
	w.own, _ = frame.Meta.Native.(*native)
	if w.own == nil {
		w.own = new(native)
	}
	w.file = appendChunk([]byte(signature), "IHDR", words(frame.Width, frame.Height), []byte{byte(w.bits), colourTypes[w.model], 0, 0, 0})
	if w.info.Animated {
		w.file = appendChunk(w.file, "acTL", words(w.info.Frames, w.info.Plays))
	}
	w.file = appendEarly(w.file, frame.Meta, w.own)
	var colours, transparency []byte
	for _, entry := range frame.Palette {
		colours = append(colours, entry.R, entry.G, entry.B)
		transparency = append(transparency, entry.A)
	}
	for bytes.HasSuffix(transparency, []byte{255}) {
		transparency = transparency[:len(transparency)-1]
	}
	for c := 0; frame.Key != nil && c < w.model.Channels(); c++ {
		transparency = binary.BigEndian.AppendUint16(transparency, frame.Key[c])
	}
	if colours != nil {
		w.file = appendChunk(w.file, "PLTE", colours)
	}
	if len(transparency) > 0 {
		w.file = appendChunk(w.file, "tRNS", transparency)
	}
	w.file = appendOthers(w.file, frame.Meta, w.own, w.storage)
}

func (w *writer) startBand(first bool) {
	w.filling = w.bands.Spare()
	stride := len(w.trial) + 1
	w.filling.filtered = slices.Grow(w.filling.filtered[:0], min(w.rowsLeft*stride, bandBytes+stride))
	w.filling.first = first
}

func (w *writer) WriteRows(rows []byte) error {
	for row := range slices.Chunk(rows, w.frame.RowBytes()) {
		w.current, w.above = w.above, w.current
		w.store(row)
		w.appendFiltered()
		w.rowsLeft--
		if w.rowsLeft > 0 && len(w.filling.filtered) < bandBytes {
			continue
		}
		w.filling.last = w.rowsLeft == 0
		w.bands.Start(w.filling)
		if err := w.bands.Drain(w.rowsLeft == 0, w.writeBand); err != nil {
			return err
		}
		if w.rowsLeft > 0 {
			w.startBand(false)
		}
	}
	return nil
}

// store puts a row into the file's form.
func (w *writer) store(row []byte) {
	if w.frame.Key != nil {
		w.samples = w.samples[:0]
		for pixel := range slices.Chunk(row, w.frame.PixelBytes()) {
			w.samples = append(w.samples, pixel[:len(pixel)-w.frame.Depth/8]...)
		}
		row = w.samples
	}
	if w.bits < 8 {
		picture.Pack(w.current.bytes(), row, w.bits)
		return
	}
	copy(w.current.bytes(), row)
	media.SwapBytes(w.current.bytes(), w.bits/8)
}

// appendFiltered takes the filter with the least sum of magnitudes, and none for
// palettes and packed samples, as section 12.7 advises.
func (w *writer) appendFiltered() {
	at := len(w.filling.filtered)
	w.filling.filtered = append(append(w.filling.filtered, filterNone), w.current.bytes()...)
	if w.model == picture.Indexed || w.bits < 8 {
		return
	}
	dst, least := w.filling.filtered[at:], -1
	for _, kind := range [...]byte{filterNone, filterUp, filterSub, filterAverage, filterPaeth} {
		if cost := filter(kind, w.trial, w.current, w.above, w.filterStep()); cost < least || least < 0 {
			least, dst[0] = cost, kind
			copy(dst[1:], w.trial)
		}
		if least == 0 {
			return
		}
	}
}

func (w *writer) writeBand(b *band) error {
	name, prefix, suffix := "IDAT", []byte(nil), []byte(nil)
	if w.frames > 1 {
		name, prefix = "fdAT", words(w.sequence)
		w.sequence++
	}
	if b.first {
		prefix = append(prefix, 0x78, 0x9C) // deflate with a 32 KiB window
	}
	w.adler = joinAdler(w.adler, b.adler, len(b.filtered))
	if b.last {
		suffix = words(int(w.adler))
	}
	w.file = appendChunk(w.file, name, prefix, b.packed.Bytes(), suffix)
	if b.last && w.frames >= w.info.Frames {
		return nil // it goes with the file's end
	}
	_, err := w.out.Write(w.file)
	w.file = w.file[:0]
	return err
}

func (w *writer) Close() error {
	for _, c := range w.own.late {
		w.file = appendChunk(w.file, c.name, c.data)
	}
	_, err := w.out.Write(appendChunk(w.file, "IEND"))
	return err
}
