package wav

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

type reader struct {
	env     *media.Env
	walker  iff.Walker
	header  sound.Header
	data    pcm.Data
	samples io.Reader
	size    int64 // of the data, or pcm.ToTheEnd
	late    sound.Metadata
	ended   bool

	blockBytes, blockFrames int
}

func open(env *media.Env, src *media.Source) (sound.Reader, error) {
	head, err := media.ReadExactly(src, 12)
	if err != nil {
		return nil, media.CutShort("WAV", err)
	}
	r := &reader{env: env, walker: iff.Walker{Source: src, Order: le, Format: "WAV", At: 12}, data: pcm.Data{Source: src}}
	if string(head[:4]) == "RIFX" {
		r.walker.Order = binary.BigEndian
	}
	own, riffEnd := new(native), 8+int64(r.walker.Order.Uint32(head[4:]))
	if own.early, r.size, err = r.readToData(); err != nil {
		return nil, err
	}
	if ds64 := find(own.early, "ds64"); len(ds64) >= 16 && le.Uint64(ds64)|le.Uint64(ds64[8:]) != 0 && le.Uint64(ds64[8:]) < 1<<62 {
		riffEnd = 8 + int64(le.Uint64(ds64)&(1<<62-1))
		r.size = int64(le.Uint64(ds64[8:]))
	} else if r.isPlaceholder(riffEnd, find(own.early, "fmt ")) {
		r.size = pcm.ToTheEnd
	}
	if r.size != pcm.ToTheEnd && src.File() != nil {
		if own.late, err = r.walker.After(r.size).Tail(env); err != nil {
			return nil, err
		}
	} else if room := riffEnd - r.walker.At - r.size - r.size%2; r.size != pcm.ToTheEnd && room >= 8 && room <= media.MaxMetadata {
		own.awaited = room &^ 1
	}
	all := slices.Concat(own.early, own.late)
	if err := r.parseFormat(find(all, "fmt ")); err != nil {
		return nil, err
	}
	r.measure(find(all, "fact"))
	r.header.Meta = own.read(env, r.walker.Order)
	return r, nil
}

func find(chunks []iff.Chunk, id string) []byte {
	for _, c := range chunks {
		if c.ID == id {
			return c.Data
		}
	}
	return nil
}

func (r *reader) readToData() (chunks []iff.Chunk, size int64, err error) {
	for err == nil {
		var c iff.Chunk
		if c.ID, size, err = r.walker.Next(); errors.Is(err, io.EOF) {
			return nil, 0, damaged("the file is cut short, or has no data chunk")
		} else if err != nil || c.ID == "data" {
			break
		}
		c.Data, err = r.walker.Read(size)
		chunks = append(chunks, c)
	}
	return chunks, size, err
}

// isPlaceholder gives the same answer for a file and for a pipe.
func (r *reader) isPlaceholder(riffEnd int64, format []byte) bool {
	block := int64(1)
	if len(format) >= 14 {
		block = max(1, int64(r.walker.Order.Uint16(format[12:])))
	}
	switch r.size {
	case 0:
		next, _ := r.walker.Source.Peek(8)
		if len(next) < 8 || !iff.IsID(next) {
			return true
		}
		size := int64(r.walker.Order.Uint32(next[4:]))
		fits := riffEnd < sizeOfSoX && r.walker.At+8+size <= riffEnd
		return !fits && (size > media.MaxMetadata || !slices.Contains([]string{"LIST", "id3 ", "ID3 ", "cue ", "smpl", "bext", "iXML", "JUNK"}, string(next[:4])))
	case sizeOfSoX, sizeOfSoX / block * block:
		return riffEnd < r.walker.At+r.size+8 || riffEnd >= sizeUnknown
	}
	return r.size == sizeUnknown
}

func (r *reader) parseFormat(format []byte) (err error) {
	if len(format) < 16 {
		return damaged("the fmt chunk is missing or short")
	}
	order, h := r.walker.Order, &r.header
	tag, bits := int(order.Uint16(format)), int(order.Uint16(format[14:]))
	h.Channels = int(order.Uint16(format[2:]))
	h.Rate = int(order.Uint32(format[4:]))
	r.blockBytes = int(order.Uint16(format[12:]))
	if err := h.Check("WAV"); err != nil {
		return err
	}
	if tag == tagExtensible && len(format) >= 40 {
		h.Mask = order.Uint32(format[20:])
		tag = int(order.Uint16(format[24:]) | order.Uint16(format[26:]))
		if string(format[32:40]) != subformatTail[6:] {
			r.env.Warn("its special kind of channels, such as Ambisonics, is not marked in the output")
		}
	}
	width := (bits + 7) / 8
	storage := pcm.Storage{BigEndian: order == binary.BigEndian}
	switch padded := r.blockBytes > width*h.Channels && r.blockBytes%h.Channels == 0; {
	case tag == tagIMAADPCM || tag == tagMSADPCM:
		h.Encoding = sound.S16
		r.samples, r.blockFrames, err = newADPCM(&r.data, tag, h.Channels, bits, r.blockBytes, format)
		return err
	case tag == tagALaw:
		storage.Encoding, storage.Law = sound.S16, pcm.ALaw
	case tag == tagMuLaw:
		storage.Encoding, storage.Law = sound.S16, pcm.MuLaw
	case tag != tagPCM && tag != tagFloat:
		return media.Unsupported("WAV", fmt.Sprintf("coding 0x%04X; %s", tag, sound.ThroughFFmpeg))
	case tag == tagFloat && (bits == 32 || bits == 64) && !padded:
		storage.Encoding = sound.F32 + sound.Encoding(bits/64)
	case tag == tagPCM && width >= 1 && width <= 4 && !padded:
		storage.Encoding = sound.Encoding(width)
	default:
		return media.Unsupported("WAV", fmt.Sprintf("samples of %d bits in frames of %d bytes", bits, r.blockBytes))
	}
	h.Encoding = storage.Encoding
	r.blockBytes = h.Channels * storage.Bytes()
	r.blockFrames = 1
	r.samples = &pcm.Reader{Data: &r.data, Storage: storage, Channels: h.Channels}
	return nil
}

func (r *reader) measure(fact []byte) {
	h, size := &r.header, r.size
	r.data.Left = size
	if r.data.Source.File() != nil {
		available := r.data.Source.File().Size() - r.data.Source.Offset()
		h.Certain = true
		if size == pcm.ToTheEnd || size > available {
			size = available
		}
	}
	h.Frames = size / int64(r.blockBytes) * int64(r.blockFrames)
	if size == pcm.ToTheEnd {
		h.Frames = sound.UnknownLength
	} else if coded, ok := r.samples.(*adpcm); ok {
		h.Frames += int64(coded.framesIn(int(size % int64(r.blockBytes))))
		// The last block is padded, and only the fact chunk has the true length.
		if len(fact) >= 4 && int64(le.Uint32(fact)) < h.Frames && int64(le.Uint32(fact)) > h.Frames-int64(r.blockFrames) {
			h.Frames = int64(le.Uint32(fact))
			coded.left = h.Frames
		}
	}
}

func (r *reader) Header() sound.Header         { return r.header }
func (r *reader) CutShort() bool               { return r.data.Cut }
func (r *reader) LateMetadata() sound.Metadata { return r.late }

func (r *reader) Read(frames []byte) (int, error) {
	n, err := r.samples.Read(frames)
	if !errors.Is(err, io.EOF) || r.ended || r.data.Source.File() != nil || r.size == pcm.ToTheEnd {
		return n, err
	}
	r.ended = true
	r.walker.Passed(r.size)
	chunks, failure := r.walker.Tail(r.env)
	if failure != nil {
		return 0, failure
	}
	r.late = (&native{late: chunks}).read(r.env, r.walker.Order)
	return 0, err
}
