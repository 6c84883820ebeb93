package pnm

import (
	"fmt"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type writer struct {
	out     io.Writer
	format  string
	frame   picture.Frame
	scratch *picture.Scratch
}

func create(format string) func(*media.Env, io.Writer, picture.Info, picture.WriteOptions) (picture.Writer, error) {
	return func(env *media.Env, out io.Writer, _ picture.Info, _ picture.WriteOptions) (picture.Writer, error) {
		return &writer{out: out, format: format, scratch: picture.NewScratch(env)}, nil
	}
}

func (w *writer) isBitmap() bool {
	return w.format == pnmName && w.frame.Model == picture.Gray && w.frame.Bits == 1
}

func (w *writer) NextFrame(frame picture.Frame) (err error) {
	w.frame = frame
	maxval, channels := 1<<frame.Depth-1, frame.Model.Channels()
	comments := pieceData(&frame.Meta, w.format, idComments)
	switch {
	case w.format == pamName:
		tupleType := pieceData(&frame.Meta, w.format, idTupleType)
		if tupleType == nil {
			tupleType = []byte(tupleTypes[channels-1].name)
		}
		_, err = fmt.Fprintf(w.out, "P7\n%sWIDTH %d\nHEIGHT %d\nDEPTH %d\nMAXVAL %d\nTUPLTYPE %s\nENDHDR\n", comments, frame.Width, frame.Height, channels, maxval, tupleType)
	case w.isBitmap():
		_, err = fmt.Fprintf(w.out, "P4\n%s%d %d\n", comments, frame.Width, frame.Height)
	case frame.Model == picture.Gray:
		_, err = fmt.Fprintf(w.out, "P5\n%s%d %d\n%d\n", comments, frame.Width, frame.Height, maxval)
	default:
		_, err = fmt.Fprintf(w.out, "P6\n%s%d %d\n%d\n", comments, frame.Width, frame.Height, maxval)
	}
	return err
}

func (w *writer) WriteRows(rows []byte) (err error) {
	if w.isBitmap() {
		rows, err = w.packed(rows)
	} else if w.frame.Depth == 16 {
		rows, err = w.bigEndian(rows)
	}
	if err == nil {
		_, err = w.out.Write(rows)
	}
	return err
}

func (w *writer) bigEndian(rows []byte) ([]byte, error) {
	stored, err := w.scratch.Sized(len(rows))
	copy(stored, rows)
	media.SwapBytes(stored, 2)
	return stored, err
}

func (w *writer) packed(rows []byte) ([]byte, error) {
	width := w.frame.Width
	stride, height := (width+7)/8, len(rows)/width
	memory, err := w.scratch.Sized(width + stride*height)
	if err != nil {
		return nil, err
	}
	row, stored := memory[:width], memory[width:]
	for y := range height {
		copy(row, rows[y*width:])
		invert(row) // before packing, so that the bits past a row's end are 0
		picture.Pack(stored[y*stride:], row, 1)
	}
	return stored, nil
}

func (w *writer) Close() error { return nil }
