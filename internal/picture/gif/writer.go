package gif

import (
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

type writer struct {
	env    *media.Env
	out    io.Writer
	info   picture.Info
	frame  picture.Frame
	pixels []byte
	global []byte
}

func create(env *media.Env, out io.Writer, info picture.Info, _ picture.WriteOptions) (picture.Writer, error) {
	return &writer{env: env, out: out, info: info}, nil
}

func (w *writer) NextFrame(frame picture.Frame) error {
	if max(frame.Width, frame.Height) > 65535 {
		return errors.New("GIF holds no picture over 65,535 pixels wide or high")
	}
	if w.global == nil {
		if err := w.env.Reserve(int64(frame.Height) * int64(frame.RowBytes()+frame.Width)); err != nil {
			return err
		}
	}
	w.frame = frame
	w.pixels = slices.Grow(w.pixels[:0], frame.Height*frame.RowBytes())
	return nil
}

func appendShorts(file []byte, values ...int) []byte {
	for _, value := range values {
		file = binary.LittleEndian.AppendUint16(file, uint16(min(value, 65535)))
	}
	return file
}

func (w *writer) WriteRows(rows []byte) error {
	frame := &w.frame
	w.pixels = append(w.pixels, rows...)
	if len(w.pixels) < frame.Height*frame.RowBytes() {
		return nil
	}
	indexes, palette := w.pixels, frame.Palette
	if frame.Model != picture.Indexed {
		indexes, palette = quantize(w.env, w.pixels, frame.Width, frame.Model.Channels())
	}
	control := [4]byte{byte(frame.Dispose+1) << 2}
	if w.info.Animated && !frame.Patch {
		control[0] = byte(picture.DisposeClear+1) << 2 // a whole picture, which the next must not show through
	}
	appendShorts(control[:1], int((frame.Delay+tick/2)/tick))
	if index := w.oneTransparent(indexes, palette); index >= 0 {
		control[0], control[3] = control[0]|1, byte(index)
	}
	depth := max(1, bits.Len(uint(len(palette)-1)))
	colours := make([]byte, 3<<depth)
	for i, entry := range palette {
		copy(colours[3*i:], []byte{entry.R, entry.G, entry.B})
	}
	var file []byte
	if w.global == nil {
		w.global, file = colours, w.header(colours, depth)
	}
	if w.info.Animated || control[0]&1 != 0 || frame.Delay > 0 {
		file = appendSubBlocks(append(file, introducesExtension, labelControl), control[:])
	}
	file = append(appendShorts(append(file, introducesImage), frame.X, frame.Y, frame.Width, frame.Height), 0)
	if !bytes.Equal(colours, w.global) {
		file[len(file)-1] = hasPalette | byte(depth-1)
		file = append(file, colours...)
	}
	var packed bytes.Buffer
	packer := lzw.NewWriter(&packed, lzw.LSB, max(depth, 2))
	_, err := packer.Write(indexes)
	if err = errors.Join(err, packer.Close()); err == nil {
		_, err = w.out.Write(appendSubBlocks(append(file, byte(max(depth, 2))), packed.Bytes()))
	}
	return err
}

const partialAlphaWarning = "GIF has no partial transparency; each pixel becomes opaque or clear"

// oneTransparent sends every entry that is less than half opaque to the first such,
// and returns that, or −1.
func (w *writer) oneTransparent(indexes []byte, palette []color.NRGBA) int {
	first := slices.IndexFunc(palette, func(c color.NRGBA) bool { return c.A < 128 })
	others := false
	for i, entry := range palette {
		others = others || entry.A < 128 && i != first
		if entry.A != 0 && entry.A != 255 {
			w.env.Warn(partialAlphaWarning)
		}
	}
	for i := 0; others && i < len(indexes); i++ {
		if palette[indexes[i]].A < 128 {
			indexes[i] = byte(first)
		}
	}
	return first
}

func (w *writer) header(colours []byte, depth int) []byte {
	meta := w.frame.Meta
	own, _ := meta.Native.(*native)
	if own == nil {
		own = &native{plays: 1}
	}
	plays := own.plays
	if w.info.Animated {
		plays = w.info.Plays
	}
	file := appendShorts([]byte("GIF89a"), max(w.info.Width, w.frame.Width), max(w.info.Height, w.frame.Height))
	file = append(append(file, hasPalette|0x70|byte(depth-1), min(own.background, byte(1<<depth-1)), 0), colours...)
	application := func(name string) []byte {
		return append(append(file, introducesExtension, labelApplication, byte(len(name))), name...)
	}
	if plays != 1 {
		file = appendSubBlocks(application(loopApplication), appendShorts([]byte{1}, max(0, plays-1)))
	}
	if len(meta.ICC) > 0 {
		file = appendSubBlocks(application(iccApplication), meta.ICC)
	}
	if xmp := bytes.TrimRight(meta.XMP, "\x00"); bytes.IndexByte(xmp, 0) >= 0 {
		w.env.Warn("the XMP data is not UTF-8, which GIF needs, and is dropped")
	} else if len(xmp) > 0 {
		file = append(append(application(xmpApplication), xmp...), xmpTrailer...)
	}
	for _, text := range meta.Text {
		file = appendSubBlocks(append(file, introducesExtension, labelComment), []byte(text.AsComment()))
	}
	return append(file, own.extensions...)
}

func (w *writer) Close() error {
	_, err := w.out.Write([]byte{trailer})
	return err
}
