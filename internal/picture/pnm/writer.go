package pnm

import (
	"fmt"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type writer struct {
	out      io.Writer
	isPAM    bool
	frame    picture.Frame
	isBitmap bool
	scratch  []byte
}

func create(isPAM bool) func(*media.Env, io.Writer, picture.Info, picture.WriteOptions) (picture.Writer, error) {
	return func(_ *media.Env, out io.Writer, _ picture.Info, _ picture.WriteOptions) (picture.Writer, error) {
		return &writer{out: out, isPAM: isPAM}, nil
	}
}

func (w *writer) NextFrame(frame picture.Frame) error {
	w.frame = frame
	w.isBitmap = frame.Bits == 1 && frame.Model == picture.Gray && !w.isPAM
	maxval, notes := 1<<frame.Depth-1, ""
	own, _ := frame.Meta.Native.(comments)
	for _, line := range own.lines() {
		notes += string(line) + "\n"
	}
	var err error
	switch {
	case w.isPAM:
		tuple := [...]string{"GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"}[frame.Model.Channels()-1]
		_, err = fmt.Fprintf(w.out, "P7\n%sWIDTH %d\nHEIGHT %d\nDEPTH %d\nMAXVAL %d\nTUPLTYPE %s\nENDHDR\n", notes, frame.Width, frame.Height, frame.Model.Channels(), maxval, tuple)
	case w.isBitmap:
		_, err = fmt.Fprintf(w.out, "P4\n%s%d %d\n", notes, frame.Width, frame.Height)
	default:
		_, err = fmt.Fprintf(w.out, "P%d\n%s%d %d\n%d\n", 5+frame.Model.Channels()/3, notes, frame.Width, frame.Height, maxval)
	}
	return err
}

func (w *writer) WriteRows(rows []byte) error {
	if w.isBitmap || w.frame.Depth == 16 {
		w.scratch = append(w.scratch[:0], rows...)
		rows = w.scratch
		media.SwapBytes(rows, w.frame.Depth/8)
	}
	if width := w.frame.Width; w.isBitmap {
		invert(rows)
		stride, height := (width+7)/8, len(rows)/width
		packed := make([]byte, stride*height)
		for y := range height {
			picture.Pack(packed[y*stride:], rows[y*width:][:width], 1)
		}
		rows = packed
	}
	_, err := w.out.Write(rows)
	return err
}

func (w *writer) Close() error { return nil }
