package flac

import (
	"bytes"
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

const (
	streamInfoSize = 34
	// maxFrameBytes is eight times a frame of the largest size, stored verbatim.
	maxFrameBytes = 16 << 20
)

type reader struct {
	src     *media.Source
	header  sound.Header
	decoder frameDecoder

	buffer, unread []byte
	wanted         int // bytes to have at hand before trying a frame
	drained, cut   bool
	frames         int64
	samples        []int32
	packed         []byte
	pending        []byte
}

func open(_ *media.Env, src *media.Source) (sound.Reader, error) {
	r, own := &reader{src: src, wanted: 16 << 10}, new(native)
	_, err := src.Discard(len(signature))
	for total, last := int64(0), false; err == nil && !last; {
		var head, data []byte
		if head, err = media.ReadExactly(src, 4); err != nil {
			break
		}
		size, isFirst := int64(be.Uint32(head)&maxBlockSize), total == 0
		total, last = total+size+32, head[0]&lastBlock != 0
		if total > media.MaxMetadata {
			return nil, media.CheckMetadata(total)
		}
		if data, err = media.ReadExactly(src, size); err == nil && isFirst {
			err = r.parseStreamInfo(block{head[0] &^ lastBlock, data})
		}
		own.add(block{head[0] &^ lastBlock, data}, &r.header)
	}
	r.header.Meta.Native = own
	if r.header.Mask == 0 && r.header.Channels > 2 {
		r.header.Mask = sound.UsualMask(r.header.Channels)
	}
	return r, media.CutShort("FLAC", err)
}

func (r *reader) parseStreamInfo(b block) error {
	if b.kind != blockStreamInfo || len(b.data) < streamInfoSize {
		return damaged("it does not start with its stream info")
	}
	fields, h := be.Uint64(b.data[10:]), &r.header
	h.Rate = int(fields >> 44)
	h.Channels = int(fields>>41&7) + 1
	h.Frames = int64(fields & (1<<36 - 1))
	r.decoder = frameDecoder{rate: h.Rate, depth: int(fields>>36&31) + 1, channels: make([][]int64, h.Channels)}
	h.Encoding = sound.Encoding((r.decoder.depth + 7) / 8)
	if h.Frames == 0 {
		h.Frames = sound.UnknownLength
	}
	return h.Check("FLAC")
}

func (r *reader) Header() sound.Header       { return r.header }
func (r *reader) CutShort() bool             { return r.cut || r.frames < r.header.Frames }
func (*reader) LateMetadata() sound.Metadata { return sound.Metadata{} }

func (r *reader) Read(frames []byte) (n int, err error) {
	for n < len(frames) && err == nil {
		if len(r.pending) == 0 {
			err = r.nextFrame()
		}
		copied := copy(frames[n:], r.pending)
		n, r.pending = n+copied, r.pending[copied:]
	}
	if n > 0 && errors.Is(err, io.EOF) {
		err = nil
	}
	return n, err
}

// fill leaves slack zeros behind the unread bytes.
func (r *reader) fill() error {
	if len(r.unread) >= r.wanted || r.drained {
		return nil
	}
	r.buffer = media.Sized(r.buffer, 4*r.wanted+slack)
	kept := copy(r.buffer, r.unread)
	n, err := io.ReadFull(r.src, r.buffer[kept:4*r.wanted])
	r.unread = r.buffer[:kept+n]
	r.drained = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	clear(r.buffer[kept+n:][:slack])
	if r.drained {
		return nil
	}
	return err
}

// nextFrame finds a frame's length only by decoding it, so it tries again with more
// if the bytes run out.
func (r *reader) nextFrame() error {
	for {
		if err := r.fill(); err != nil {
			return err
		}
		isTag := bytes.HasPrefix(r.unread, []byte("TAG")) || bytes.HasPrefix(r.unread, []byte("APETAGEX"))
		if len(r.unread) == 0 || isTag || r.frames == r.header.Frames && r.unread[0] != 0xFF {
			return io.EOF
		}
		size, err := r.decoder.decode(r.unread)
		switch {
		case err == nil:
			r.unread, r.wanted = r.unread[size:], max(r.wanted, 2*size)
			r.interleave()
			return nil
		case !errors.Is(err, io.ErrUnexpectedEOF):
			return err
		case r.drained:
			r.cut, r.unread = true, nil
		case len(r.unread) > maxFrameBytes:
			return damaged("a frame has no end")
		}
		r.wanted = len(r.unread) + 1
	}
}

func (r *reader) interleave() {
	channels := r.decoder.channels
	spare := (r.header.Encoding.Bits() - r.decoder.depth) & 7
	r.samples = media.Sized(r.samples, len(channels)*len(channels[0]))
	for c, samples := range channels {
		for i, v := range samples {
			r.samples[i*len(channels)+c] = int32(v << spare)
		}
	}
	r.packed = media.Sized(r.packed, len(r.samples)*r.header.Encoding.Bytes())
	pcm.Pack(r.packed, r.samples, r.header.Encoding)
	r.pending, r.frames = r.packed, r.frames+int64(len(channels[0]))
}
