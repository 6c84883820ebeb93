package gif

import (
	"bufio"
	"bytes"
	"compress/lzw"
	"encoding/binary"
	"errors"
	"image/color"
	"io"
	"math/bits"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/delta"
	"github.com/satkit-go/satkit/internal/picture/palette"
)

// writer holds each frame whole, since its palette comes first.
type writer struct {
	env    *media.Env
	out    *bufio.Writer
	info   picture.Info
	clock  picture.Clock
	global []byte
	pieces []picture.Piece

	frame           picture.Frame
	scratch         *picture.Scratch
	quantizing      *media.Hold
	pixels, indexes []byte // the same bytes, in a frame with a palette
	filled          int    // of pixels
	packer          lzw.Writer
}

func create(env *media.Env, out io.Writer, info picture.Info, _ picture.WriteOptions) (picture.Writer, error) {
	w := &writer{
		env: env, out: bufio.NewWriterSize(out, 64<<10), info: info,
		clock:   picture.Clock{Env: env, Format: "GIF", Tick: tick, MaxTicks: maxShort},
		scratch: picture.NewScratch(env), quantizing: env.NewHold(),
	}
	return delta.Wrap(env, info, &animator{writer: w}), nil
}

func checkSize(frame *picture.Frame) error {
	if max(frame.Width, frame.Height) > maxShort {
		return errors.New("GIF holds no picture over 65,535 pixels wide or high")
	}
	return nil
}

func (w *writer) NextFrame(frame picture.Frame) error {
	if err := checkSize(&frame); err != nil {
		return err
	}
	w.frame, w.filled = frame, 0
	size, count := frame.Height*frame.RowBytes(), frame.Height*frame.Width
	total := size
	if frame.Model != picture.Indexed {
		total += count
		if err := w.quantizing.Set(palette.WorkingBytes(count)); err != nil {
			return err
		}
	}
	memory, err := w.scratch.Sized(total)
	if err == nil {
		w.pixels, w.indexes = memory[:size], memory[total-count:]
	}
	return err
}

func (w *writer) WriteRows(rows []byte) error {
	w.filled += copy(w.pixels[w.filled:], rows)
	if w.filled < len(w.pixels) {
		return nil
	}
	colours := w.frame.Palette
	if w.frame.Model != picture.Indexed {
		colours = quantize(w.env, w.indexes, w.pixels, w.frame.Width, w.frame.Model.Channels())
	}
	transparent, table := w.oneTransparent(colours), tableOf(colours)
	var file []byte
	if w.global == nil {
		w.global, file = table, w.header(table, w.source().background)
	}
	if bytes.Equal(table, w.global) {
		table = nil
	}
	file = w.appendControl(file, transparent)
	if _, err := w.out.Write(w.appendDescriptor(file, table)); err != nil {
		return err
	}
	return w.writeIndexes(w.out, w.indexes, depthFor(len(colours)))
}

// depthFor is the bits of an index into so many entries.
func depthFor(entries int) int { return max(1, bits.Len(uint(entries-1))) }

// tableOf is a palette as it is stored, or nil for none.
func tableOf(colours []color.NRGBA) []byte {
	if colours == nil {
		return nil
	}
	table := make([]byte, 3<<depthFor(len(colours)))
	for i, entry := range colours {
		copy(table[3*i:], []byte{entry.R, entry.G, entry.B})
	}
	return table
}

// tableFlags announces a table, in the header or in a descriptor.
func tableFlags(table []byte) byte {
	if table == nil {
		return 0
	}
	return hasPalette | byte(depthFor(len(table)/3)-1)
}

func appendShorts(file []byte, values ...int) []byte {
	for _, value := range values {
		file = binary.LittleEndian.AppendUint16(file, uint16(value))
	}
	return file
}

// oneTransparent sends every entry that is less than half opaque to the first such,
// and returns that, or −1.
func (w *writer) oneTransparent(colours []color.NRGBA) int {
	first := slices.IndexFunc(colours, func(c color.NRGBA) bool { return c.A < 128 })
	hasOthers := false
	for i, entry := range colours {
		hasOthers = hasOthers || entry.A < 128 && i != first
		if entry.A != 0 && entry.A != 255 && bytes.IndexByte(w.indexes, byte(i)) >= 0 {
			w.env.Lose(media.LostAlpha, partialAlphaLoss)
		}
	}
	for i := 0; hasOthers && i < len(w.indexes); i++ {
		if colours[w.indexes[i]].A < 128 {
			w.indexes[i] = byte(first)
		}
	}
	return first
}

func (w *writer) source() *native {
	if source, isGIF := w.frame.Meta.Native.(*native); isGIF {
		return source
	}
	return &native{plays: 1}
}

func (w *writer) header(table []byte, background byte) []byte {
	meta := &w.frame.Meta
	w.pieces = meta.PiecesFor(formatName)
	source := w.source()
	plays := source.plays
	if w.info.Animated {
		plays = picture.FitPlays(w.env, "GIF", w.info.Plays, 1+maxShort)
	}
	background = min(background, byte(len(table)/3-1))
	file := appendShorts([]byte("GIF89a"), max(w.info.Width, w.frame.Width), max(w.info.Height, w.frame.Height))
	file = append(file, tableFlags(table)|eightBitColour, background, source.aspect)
	return appendMetadata(appendLoop(append(file, table...), plays), meta)
}

func (w *writer) appendControl(file []byte, transparent int) []byte {
	waits := w.source().waits
	if !w.info.Animated && transparent < 0 && w.frame.Delay == 0 && !waits {
		return file
	}
	dispose := w.frame.Dispose
	if w.info.Animated && !w.frame.Patch {
		dispose = picture.DisposeClear // a whole picture, which must not show through the next
	}
	c := newControl(dispose, w.clock.Ticks(w.frame.Delay), transparent)
	if waits {
		c[0] |= waitsForUser
	}
	return appendSubBlocks(append(file, introducesExtension, labelControl), c[:])
}

func (w *writer) appendDescriptor(file, table []byte) []byte {
	file = appendShorts(append(file, introducesImage), w.frame.X, w.frame.Y, w.frame.Width, w.frame.Height)
	return append(append(file, tableFlags(table)), table...)
}

func (w *writer) writeIndexes(out *bufio.Writer, indexes []byte, depth int) error {
	codeSize := max(depth, 2)
	if err := out.WriteByte(byte(codeSize)); err != nil {
		return err
	}
	w.packer.Reset(&subBlockWriter{out: out}, lzw.LSB, codeSize)
	if _, err := w.packer.Write(indexes); err != nil {
		return err
	}
	if err := w.packer.Close(); err != nil {
		return err
	}
	return out.WriteByte(0)
}

func (w *writer) Close() error {
	if err := w.out.WriteByte(trailer); err != nil {
		return err
	}
	if err := picture.WriteTrailing(w.out, w.pieces); err != nil {
		return err
	}
	return w.out.Flush()
}
