package bmp

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type reader struct {
	header  header
	frame   picture.Frame
	started bool
	y       int

	// The rows, as stored or after undoing run lengths.
	data         io.ReaderAt
	bits, stride int

	scratch *picture.Scratch
	spare   spareBits
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	file, err := src.Spool()
	if err != nil {
		return nil, err
	}
	head := make([]byte, fileHeaderSize+fullHeaderSize+256*4)
	n, err := file.ReadAt(head, 0)
	if n < fileHeaderSize+max(coreHeaderSize, int(head[fileHeaderSize])) {
		return nil, media.CutShort("BMP", err)
	}
	h, rest, err := parseHeader(head[fileHeaderSize:])
	if err != nil {
		return nil, err
	}
	paletteAt, dataAt := int64(len(head)-len(rest)), int64(binary.LittleEndian.Uint32(head[10:]))
	if dataAt < fileHeaderSize+int64(h.Size) {
		return nil, damaged("the pixels overlap the header")
	}
	paletteBytes := max(0, min(h.paletteBytes(), dataAt-paletteAt))
	r := &reader{header: h, scratch: picture.NewScratch(env), spare: spareBits{mask: h.spareMask()}}
	r.frame = h.frame(rest[:min(paletteBytes, int64(len(rest)))])
	if err := options.CheckSize(r.frame.Width, r.frame.Height); err != nil {
		return nil, err
	}
	dataBytes, err := r.findRows(env, picture.Rest(file, dataAt))
	if err != nil {
		return nil, err
	}
	// Some writers state fewer colours than they store, or none.
	if full := int64(h.entryBytes()) << min(h.Bits, 8); dataAt == paletteAt+full {
		paletteBytes = full
	}
	r.frame.Meta, err = readMetadata(env, file, &h, []extent{{0, paletteAt + paletteBytes}, {dataAt, dataAt + dataBytes}})
	r.frame.Meta.Late = new(picture.Late)
	return r, err
}

// findRows returns how many bytes of data they take.
func (r *reader) findRows(env *media.Env, data *io.SectionReader) (int64, error) {
	width, height, bits := r.frame.Width, int64(r.frame.Height), int(r.header.Bits)
	if r.header.hasRuns() {
		if err := env.Reserve(int64(width) * height); err != nil {
			return 0, err
		}
		pixels, runs := make([]byte, int64(width)*height), media.FromFile(data, data.Size())
		r.data, r.bits, r.stride = bytes.NewReader(pixels), 8, width
		err := undoRunLengths(env, pixels, runs, width, bits)
		return runs.Offset(), err
	}
	r.data, r.bits, r.stride = data, bits, stride(width, bits)
	// Some writers leave out the last row's padding.
	if data.Size() < (height-1)*int64(r.stride)+int64(width*bits+7)/8 {
		return 0, media.CutShort("BMP", io.EOF)
	}
	return height * int64(r.stride), nil
}

func (r *reader) Info() picture.Info { return picture.Info{Frames: 1} }

func (r *reader) NextFrame() (picture.Frame, error) {
	if !r.started {
		r.started = true
		return r.frame, nil
	}
	if r.spare.holdData() {
		r.frame.Meta.Late.Pieces = []picture.Piece{{Kind: picture.Planes, Name: "the spare bits of each pixel, which some programs take for alpha"}}
	}
	return picture.Frame{}, io.EOF
}

func (r *reader) ReadRows(rows []byte) error {
	const mostPadding = 3
	rowBytes, isBottomUp := r.frame.RowBytes(), r.header.Height > 0
	count, first := len(rows)/rowBytes, r.y
	r.y += count
	if isBottomUp {
		first = r.frame.Height - r.y
	}
	stored, err := r.scratch.Sized(count * r.stride)
	if err != nil {
		return err
	}
	if n, err := r.data.ReadAt(stored, int64(first)*int64(r.stride)); n < len(stored)-mostPadding {
		return media.CutShort("BMP", err)
	}
	for i := range count {
		from := i
		if isBottomUp {
			from = count - 1 - i
		}
		r.unpack(rows[i*rowBytes:][:rowBytes], stored[from*r.stride:])
	}
	return nil
}

func (r *reader) unpack(dst, src []byte) {
	masks := r.header.Masks[:r.frame.Model.Channels()]
	switch {
	case r.bits <= 8:
		picture.Unpack(dst, src, r.bits, 1)
	case r.bits == 24 && r.header.Compression == compressionNone:
		swapRedAndBlue(dst, src, 3)
	case r.frame.Depth == 16:
		readFields(media.View[uint16](dst), src, r.bits/8, masks)
	default:
		readFields(dst, src, r.bits/8, masks)
	}
	r.spare.watch(src, r.frame.Width, r.bits/8)
}
