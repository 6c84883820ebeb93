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
	return &writer{
		env: env, out: bufio.NewWriterSize(out, 64<<10), info: info,
		clock:   picture.Clock{Env: env, Format: "GIF", Tick: tick, MaxTicks: maxShort},
		scratch: picture.NewScratch(env), quantizing: env.NewHold(),
	}, nil
}

func (w *writer) NextFrame(frame picture.Frame) error {
	if max(frame.Width, frame.Height) > maxShort {
		return errors.New("GIF holds no picture over 65,535 pixels wide or high")
	}
	w.frame, w.filled = frame, 0
	size, count := frame.Height*frame.RowBytes(), frame.Height*frame.Width
	total := size
	if frame.Model != picture.Indexed {
		total += count
		if err := w.quantizing.Set(quantizeBytes(count)); err != nil {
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
	palette := w.frame.Palette
	if w.frame.Model != picture.Indexed {
		palette = quantize(w.env, w.indexes, w.pixels, w.frame.Width, w.frame.Model.Channels())
	}
	transparent := w.oneTransparent(palette)
	depth := max(1, bits.Len(uint(len(palette)-1)))
	colours := make([]byte, 3<<depth)
	for i, entry := range palette {
		copy(colours[3*i:], []byte{entry.R, entry.G, entry.B})
	}
	var file []byte
	if w.global == nil {
		w.global, file = colours, w.header(colours, depth)
	}
	file = w.appendControl(file, transparent)
	file = w.appendDescriptor(file, colours, depth)
	return w.writeImage(file, max(depth, 2))
}

func appendShorts(file []byte, values ...int) []byte {
	for _, value := range values {
		file = binary.LittleEndian.AppendUint16(file, uint16(value))
	}
	return file
}

const partialAlphaLoss = "GIF has no partial transparency; each pixel becomes opaque or clear"

// oneTransparent sends every entry that is less than half opaque to the first such,
// and returns that, or −1.
func (w *writer) oneTransparent(palette []color.NRGBA) int {
	first := slices.IndexFunc(palette, func(c color.NRGBA) bool { return c.A < 128 })
	hasOthers := false
	for i, entry := range palette {
		hasOthers = hasOthers || entry.A < 128 && i != first
		if entry.A != 0 && entry.A != 255 && bytes.IndexByte(w.indexes, byte(i)) >= 0 {
			w.env.Lose(media.LostAlpha, partialAlphaLoss)
		}
	}
	for i := 0; hasOthers && i < len(w.indexes); i++ {
		if palette[w.indexes[i]].A < 128 {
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

func (w *writer) header(colours []byte, depth int) []byte {
	meta := &w.frame.Meta
	w.pieces = meta.PiecesFor(formatName)
	source := w.source()
	plays := source.plays
	if w.info.Animated {
		plays = picture.FitPlays(w.env, "GIF", w.info.Plays, 1+maxShort)
	}
	background := min(source.background, byte(1<<depth-1))
	file := appendShorts([]byte("GIF89a"), max(w.info.Width, w.frame.Width), max(w.info.Height, w.frame.Height))
	file = append(file, hasPalette|eightBitColour|byte(depth-1), background, source.aspect)
	return appendMetadata(appendLoop(append(file, colours...), plays), meta)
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

func (w *writer) appendDescriptor(file, colours []byte, depth int) []byte {
	file = appendShorts(append(file, introducesImage), w.frame.X, w.frame.Y, w.frame.Width, w.frame.Height)
	if bytes.Equal(colours, w.global) {
		return append(file, 0)
	}
	return append(append(file, hasPalette|byte(depth-1)), colours...)
}

func (w *writer) writeImage(before []byte, codeSize int) error {
	if _, err := w.out.Write(append(before, byte(codeSize))); err != nil {
		return err
	}
	w.packer.Reset(&subBlockWriter{out: w.out}, lzw.LSB, codeSize)
	if _, err := w.packer.Write(w.indexes); err != nil {
		return err
	}
	if err := w.packer.Close(); err != nil {
		return err
	}
	return w.out.WriteByte(0)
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
