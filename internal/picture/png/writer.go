package png

import (
	"io"
	"slices"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/delta"
	"github.com/satkit-go/satkit/internal/pipeline"
)

type writer struct {
	env  *media.Env
	out  io.Writer
	info picture.Info
	file []byte // what is not yet written

	stored      storage
	afterPixels []chunk
	pieces      []picture.Piece

	frame    picture.Frame
	frames   int           // begun
	sequence int           // of the next fcTL or fdAT
	owed     time.Duration // what rounding has taken from the delays so far
	dataName string
	rowsLeft int

	lines, samples *picture.Scratch
	current, above line
	trial          []byte
	isUnfiltered   bool // the frame packs better so
	patches        patchTrial
	bands          *pipeline.Ordered[band]
	filling        *band
	adler          uint32
}

func create(env *media.Env, out io.Writer, info picture.Info, options picture.WriteOptions) (picture.Writer, error) {
	env.Heed("compression")
	w := &writer{env: env, out: out, info: info, dataName: "IDAT", lines: picture.NewScratch(env), samples: picture.NewScratch(env)}
	w.bands = pipeline.NewOrdered(env, func(b *band) error {
		b.compress(options.Compression)
		return nil
	})
	return delta.Wrap(env, info, w), nil
}

func (w *writer) NextFrame(frame picture.Frame) error {
	if w.frames == 0 {
		if err := w.begin(frame); err != nil {
			return err
		}
	}
	w.frames++
	if w.info.Animated {
		w.appendControl(&frame)
	}
	return w.startImage(frame)
}

// begin writes all that comes before the first frame.
func (w *writer) begin(first picture.Frame) error {
	canvas := first
	if first.Patch && w.info.Animated {
		canvas.Width, canvas.Height = w.info.Width, w.info.Height
	}
	w.stored = storageFor(&canvas)
	w.file = appendChunk([]byte(signature), "IHDR", words(canvas.Width, canvas.Height), []byte{byte(w.stored.bits), colourTypes[w.stored.model], 0, 0, 0})
	if w.info.Animated {
		w.file = appendChunk(w.file, "acTL", words(w.info.Frames, w.info.Plays))
	}
	chunks := ancillaryFor(&canvas, w.stored)
	w.afterPixels, w.pieces = chunks.afterPixels, canvas.Meta.PiecesFor(formatName)
	w.file = appendChunks(w.file, chunks.beforePalette)
	w.file = appendPalette(w.file, &canvas)
	w.file = appendChunks(w.file, chunks.beforePixels)
	if canvas.Width == first.Width && canvas.Height == first.Height {
		return nil
	}
	return w.writeBlank(canvas)
}

// writeBlank is for a first frame that does not fill the canvas, as IDAT must.
func (w *writer) writeBlank(canvas picture.Frame) error {
	row, err := picture.NewScratch(w.env).Sized(canvas.RowBytes())
	if err == nil {
		err = w.startImage(canvas)
	}
	for err == nil && w.rowsLeft > 0 {
		err = w.WriteRows(row)
	}
	return err
}

func (w *writer) appendControl(frame *picture.Frame) {
	c := controlFor(frame, w.sequence)
	c.setDelay(frame.Delay)
	// Only a delay that has no exact fraction takes part in evening out the rounding.
	if c.delay() != frame.Delay {
		c.setDelay(max(frame.Delay+w.owed, 0))
		w.owed += frame.Delay - c.delay()
	}
	w.file = c.appendTo(w.file)
	w.sequence++
}

func (w *writer) startImage(frame picture.Frame) error {
	w.rowsLeft, w.adler = frame.Height, 1
	if err := w.startLines(frame); err != nil {
		return err
	}
	return w.startBand(true)
}

func (w *writer) startLines(frame picture.Frame) error {
	w.frame = frame
	lines, err := w.lines.Sized(3 * lineBytes(w.stored.rowBytes(frame.Width)))
	if err != nil {
		return err
	}
	clear(lines)
	var trial line
	w.current, w.above, trial = threeLines(lines)
	w.trial = trial.bytes()
	return nil
}

func (w *writer) startBand(first bool) error {
	w.filling = w.bands.Spare()
	w.filling.first, w.filling.isDrawing = first, w.isUnfiltered
	stride := 1 + len(w.trial)
	rows := min(w.rowsLeft, (bandBytes+stride-1)/stride)
	return w.filling.reset(w.env, rows*stride)
}

func (w *writer) WriteRows(rows []byte) error {
	for row := range slices.Chunk(rows, w.frame.RowBytes()) {
		if err := w.store(row); err != nil {
			return err
		}
		w.filling.filtered = w.appendFiltered(w.filling.filtered)
		w.rowsLeft--
		if w.rowsLeft > 0 && len(w.filling.filtered) < bandBytes {
			continue
		}
		if err := w.endBand(); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) endBand() error {
	isLast := w.rowsLeft == 0
	w.filling.last = isLast
	w.bands.Start(w.filling)
	if err := w.bands.Drain(isLast, w.writeBand); err != nil || isLast {
		return err
	}
	return w.startBand(false)
}

// store makes a row the current one, in the file's form.
func (w *writer) store(row []byte) error {
	w.current, w.above = w.above, w.current
	if w.frame.Key != nil {
		samples, err := w.samples.Sized(len(row))
		if err != nil {
			return err
		}
		samples = samples[:0]
		for pixel := range slices.Chunk(row, w.frame.PixelBytes()) {
			samples = append(samples, pixel[:len(pixel)-w.frame.Depth/8]...)
		}
		row = samples
	}
	if w.stored.bits < 8 {
		picture.Pack(w.current.bytes(), row, w.stored.bits)
		return nil
	}
	copy(w.current.bytes(), row)
	media.SwapBytes(w.current.bytes(), w.stored.bits/8)
	return nil
}

// appendFiltered takes the filter with the least sum of magnitudes.
func (w *writer) appendFiltered(filtered []byte) []byte {
	at := len(filtered)
	filtered = append(append(filtered, filterNone), w.current.bytes()...)
	if !w.stored.takesFilters() || w.isUnfiltered {
		return filtered
	}
	dst, least := filtered[at:], -1
	for _, kind := range [...]byte{filterNone, filterUp, filterSub, filterAverage, filterPaeth} {
		if cost := filter(kind, w.trial, w.current, w.above, w.stored.filterStep()); cost < least || least < 0 {
			least, dst[0] = cost, kind
			copy(dst[1:], w.trial)
		}
		if least == 0 {
			break
		}
	}
	return filtered
}

func (w *writer) writeBand(b *band) error {
	var prefix, suffix []byte
	if w.dataName == "fdAT" {
		prefix = words(w.sequence)
		w.sequence++
	}
	if b.first {
		prefix = append(prefix, 0x78, 0x9C) // deflate with a 32 KiB window
	}
	w.adler = joinAdler(w.adler, b.adler, len(b.filtered))
	if b.last {
		suffix = words(int(w.adler))
	}
	w.file = appendChunk(w.file, w.dataName, prefix, b.packed.Bytes(), suffix)
	if b.last {
		w.dataName = "fdAT"
	}
	if b.last && w.frames >= w.info.Frames {
		return nil // it goes with the file's end
	}
	_, err := w.out.Write(w.file)
	w.file = w.file[:0]
	return err
}

func (w *writer) Close() error {
	if _, err := w.out.Write(append(appendChunks(w.file, w.afterPixels), endChunk...)); err != nil {
		return err
	}
	return picture.WriteTrailing(w.out, w.pieces)
}
