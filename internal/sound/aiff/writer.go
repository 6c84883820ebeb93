package aiff

import (
	"errors"
	"fmt"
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
	env         *media.Env
	out         io.Writer
	finish      func() error
	header      sound.Header
	early, late []byte // the metadata on each side of the samples
	places      []int  // of the channels in the file, if its own CHAN has another order than WAV's
	written     int64
	scratch     []byte
}

func create(env *media.Env, out io.Writer, header sound.Header) (_ sound.Writer, err error) {
	w := &writer{env: env, out: out, header: header, finish: func() error { return nil }}
	if !header.Certain {
		if w.out, w.finish, err = env.MakePatchable(out); err != nil {
			return nil, err
		}
		header.Frames = 0
	}
	for _, c := range w.withLayout(chunksFor(header.Meta)) {
		// SoX does not find the samples behind an odd chunk that it does not know.
		if c = evened(c); c.Late && len(c.Data)%2 == 1 {
			w.late = iff.Append(w.late, be, c)
		} else {
			w.early = iff.Append(w.early, be, c)
		}
	}
	head, err := w.head(header.Frames*int64(header.FrameBytes()), len(w.late))
	if err == nil {
		_, err = w.out.Write(head)
	}
	return w, err
}

// fillers has the chunks whose content may end in a byte that means nothing.
var fillers = map[string]byte{"ID3 ": 0, "iXML": '\n'}

func evened(c iff.Chunk) iff.Chunk {
	if filler, ok := fillers[c.ID]; ok && len(c.Data)%2 == 1 {
		c.Data = append(slices.Clip(c.Data), filler)
	}
	return c
}

// withLayout keeps the source's CHAN, and so its order of channels, unless the header says otherwise.
func (w *writer) withLayout(chunks []iff.Chunk) []iff.Chunk {
	if own := iff.Find(chunks, "CHAN"); own != nil {
		if l, _ := parseLayout(own, w.header.Channels); l.mask == w.header.Mask {
			w.places = inverse(l.places)
			return chunks
		}
		chunks = slices.DeleteFunc(chunks, func(c iff.Chunk) bool { return c.ID == "CHAN" })
	}
	if data := makeLayout(w.header); data != nil {
		chunks = slices.Insert(chunks, 0, iff.Chunk{ID: "CHAN", Data: data})
	}
	return chunks
}

func (w *writer) head(dataSize int64, lateSize int) ([]byte, error) {
	h, file := w.header, []byte("FORM....AIFF")
	common := be.AppendUint32(be.AppendUint16(nil, uint16(h.Channels)), uint32(dataSize/int64(h.FrameBytes())))
	common = appendRate(be.AppendUint16(common, uint16(h.Encoding.Bits())), h.Rate)
	if h.Encoding.IsFloat() {
		file = iff.Append([]byte("FORM....AIFC"), be, iff.Chunk{ID: "FVER", Data: be.AppendUint32(nil, aifcVersion)})
		common = fmt.Appendf(common, "fl%d\x00\x00", h.Encoding.Bits()) // and a name of no letters
	}
	samplesHead := append(be.AppendUint32([]byte("SSND"), uint32(offsetsSize+dataSize)), make([]byte, offsetsSize)...)
	file = slices.Concat(iff.Append(file, be, iff.Chunk{ID: "COMM", Data: common}), w.early, samplesHead)
	size := int64(len(file)-iff.HeaderSize+lateSize) + dataSize + dataSize%2
	if size >= math.MaxUint32 {
		return nil, errTooLong
	}
	be.PutUint32(file[4:], uint32(size))
	return file, nil
}

func (w *writer) Write(frames []byte) error {
	w.written += int64(len(frames))
	if w.written > math.MaxUint32 {
		return errTooLong
	}
	w.scratch = append(w.scratch[:0], frames...)
	reorder(w.scratch, w.places, w.header.Encoding.Bytes())
	pcm.Storage{Encoding: w.header.Encoding, BigEndian: true, Signed8: w.header.Encoding == sound.U8}.Swap(w.scratch)
	_, err := w.out.Write(w.scratch)
	return err
}

func (w *writer) Close(late sound.Metadata) error {
	file, patchable := w.out.(media.Patchable)
	if !patchable {
		sound.ForgoLate(w.env, late)
		late = sound.Metadata{}
	}
	tail := iff.Append(w.late, be, chunksFor(late)...)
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
