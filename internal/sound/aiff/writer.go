package aiff

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

var errTooLong = errors.New("AIFF holds no more than 4 GiB; write WAV or FLAC")

// writer needs to go back to its header, unless the length is certain.
type writer struct {
	env     *media.Env
	out     io.Writer
	finish  func() error
	header  sound.Header
	written int64
	scratch []byte
}

func create(env *media.Env, out io.Writer, header sound.Header) (_ sound.Writer, err error) {
	w := &writer{env: env, out: out, header: header, finish: func() error { return nil }}
	if !header.Certain {
		if w.out, w.finish, err = env.MakePatchable(out); err != nil {
			return nil, err
		}
		header.Frames = 0
	}
	head, err := w.head(header.Frames*int64(header.FrameBytes()), 0)
	if err == nil {
		_, err = w.out.Write(head)
	}
	return w, err
}

func (w *writer) head(dataSize int64, lateSize int) ([]byte, error) {
	h, file := w.header, []byte("FORM....AIFF")
	common := be.AppendUint32(be.AppendUint16(nil, uint16(h.Channels)), uint32(dataSize/int64(h.FrameBytes())))
	common = appendRate(be.AppendUint16(common, uint16(h.Encoding.Bits())), h.Rate)
	if h.Encoding.IsFloat() {
		file = iff.Append([]byte("FORM....AIFC"), be, iff.Chunk{ID: "FVER", Data: be.AppendUint32(nil, aifcVersion)})
		common = append(common, "fl"+h.Encoding.String()[1:]+"\x00\x00"...)
	}
	file = iff.Append(file, be, iff.Chunk{ID: "COMM", Data: common})
	if h.Mask != 0 {
		file = iff.Append(file, be, iff.Chunk{ID: "CHAN", Data: be.AppendUint32(be.AppendUint32(be.AppendUint32(nil, layoutByBitmap), h.Mask), 0)})
	}
	file = be.AppendUint32(append(iff.Append(file, be, chunksFor(h.Meta)...), "SSND"...), uint32(dataSize+8))
	size := int64(len(file)+lateSize) + dataSize + dataSize%2
	be.PutUint32(file[4:], uint32(size))
	if size >= math.MaxUint32 {
		return nil, errTooLong
	}
	return append(file, make([]byte, 8)...), nil
}

func (w *writer) Write(frames []byte) error {
	w.written += int64(len(frames))
	if w.written > math.MaxUint32 {
		return errTooLong
	}
	w.scratch = append(w.scratch[:0], frames...)
	pcm.Storage{Encoding: w.header.Encoding, BigEndian: true, Signed8: w.header.Encoding == sound.U8}.Swap(w.scratch)
	_, err := w.out.Write(w.scratch)
	return err
}

func (w *writer) Close(late sound.Metadata) error {
	tail := iff.Append(nil, be, chunksFor(late)...)
	file, patchable := w.out.(media.Patchable)
	if !patchable && len(tail) > 0 {
		w.env.Warn(sound.LateWarning)
		tail = nil
	}
	head, err := w.head(w.written, len(tail))
	if err == nil {
		_, err = w.out.Write(slices.Concat(make([]byte, w.written%2), tail))
	}
	if err == nil && patchable {
		_, err = file.WriteAt(head, 0)
	}
	if err != nil {
		return err
	}
	return w.finish()
}
