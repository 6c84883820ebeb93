package flac

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// maxFrameBytes is eight times a frame of the largest size, stored verbatim.
const maxFrameBytes = 16 << 20

type reader struct {
	env     *media.Env
	src     *media.Source
	tally   *sound.Tally
	header  sound.Header
	late    sound.Metadata
	decoder frameDecoder
	sum     []byte  // the MD5 that the file states
	summer  *summer // nil without one

	buffer, unread []byte
	hold           *media.Hold // for the buffer, once frames are large
	wanted         int         // bytes to have at hand before trying a frame
	drained        bool
	cut, ended     bool

	frames     int64 // of sound, so far
	lastNumber int64 // and the count of the coded frame before
	lastCount  int
	samples    []int32
	packed     []byte
	pending    []byte
}

func open(env *media.Env, src *media.Source) (sound.Reader, error) {
	r := &reader{env: env, src: src, tally: sound.NewTally(env), hold: env.NewHold(), wanted: 16 << 10}
	err := r.readHead()
	if err == nil && src.File() != nil {
		err = r.readEndTags()
	}
	return r, media.CutShort("FLAC", err)
}

// readEndTags reads the tags that end a file now, while a writer has room for them.
// They are met again behind the last frame.
func (r *reader) readEndTags() error {
	tags, err := trailer.ReadBackwards(r.src.File(), r.src.Offset(), r.tally)
	r.header.Meta = r.header.Meta.Merge(tags)
	return err
}

func (r *reader) Header() sound.Header         { return r.header }
func (r *reader) CutShort() bool               { return r.cut }
func (r *reader) LateMetadata() sound.Metadata { return r.late }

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
	size := 4 * r.wanted
	if size > max(cap(r.buffer), 1<<20) {
		if err := r.hold.Set(int64(size)); err != nil {
			return err
		}
	}
	r.buffer = media.Sized(r.buffer, size+slack)
	kept := copy(r.buffer, r.unread)
	n, err := io.ReadFull(r.src, r.buffer[kept:size])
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
	for !r.ended {
		if err := r.fill(); err != nil {
			return err
		}
		if len(r.unread) == 0 || trailer.Starts(r.unread) {
			return r.end()
		}
		size, err := r.decoder.decode(r.unread)
		needsMore := errors.Is(err, io.ErrUnexpectedEOF)
		switch {
		case err == nil:
			r.unread, r.wanted = r.unread[size:], max(r.wanted, 2*size)
			r.takeFrame()
			return nil
		case needsMore && !r.drained && len(r.unread) <= maxFrameBytes:
			r.wanted = len(r.unread) + 1
		case r.header.Frames != sound.UnknownLength && r.frames >= r.header.Frames: // every frame is there, so this is something else
			return r.end()
		case needsMore && r.drained:
			r.cut, r.ended = true, true
		case needsMore:
			return damaged("a frame has no end")
		default:
			return err
		}
	}
	return io.EOF
}

// end checks the sum and accounts for what follows the frames. It returns io.EOF if all goes well.
func (r *reader) end() error {
	r.ended = true
	r.cut = r.frames < r.header.Frames
	switch matches := r.summer != nil && bytes.Equal(r.summer.sum(), r.sum); {
	case matches && r.cut:
		r.cut = false
		r.env.Warn("its header counts more frames than it has, but its MD5 sum shows that none is missing")
	case !matches && !r.cut && r.summer != nil:
		r.env.Lose(media.LostDamaged, "the samples do not match the file's MD5 sum, so they are damaged")
	}
	var err error
	r.late, err = trailer.Read(r.env, media.FromPipe(io.MultiReader(bytes.NewReader(r.unread), r.src)), r.tally)
	return cmp.Or(err, io.EOF)
}

func (r *reader) takeFrame() {
	count, number := len(r.decoder.channels[0]), r.decoder.number
	// Frames are numbered by ones or by their samples, and early encoders did not say which.
	if step := number - r.lastNumber; r.frames > 0 && step != 1 && step != int64(r.lastCount) {
		r.env.Lose(media.LostDamaged, "its frames are out of order, or some are missing")
	}
	r.lastNumber, r.lastCount = number, count
	r.frames += int64(count)
	r.pending = r.pack()
}

// pack interleaves the frame, and adds it to the sum. That is of signed samples at the
// bottom of their bytes, while a Reader gives them at the top.
func (r *reader) pack() []byte {
	channels, encoding := r.decoder.channels, r.header.Encoding
	r.samples = media.Sized(r.samples, len(channels)*len(channels[0]))
	interleave(r.samples, channels)
	r.packed = media.Sized(r.packed, len(r.samples)*encoding.Bytes())
	pcm.Pack(r.packed, r.samples, encoding)
	if signs := (pcm.Storage{Signed8: encoding == sound.U8}); r.summer != nil {
		signs.Swap(r.packed)
		r.summer.add(r.packed)
		signs.Swap(r.packed)
	}
	if spare := encoding.Bits() - r.decoder.depth; spare > 0 {
		for i := range r.samples {
			r.samples[i] <<= spare
		}
		pcm.Pack(r.packed, r.samples, encoding)
	}
	return r.packed
}

func interleave(dst []int32, channels [][]int64) {
	if len(channels) == 2 {
		left, right := channels[0], channels[1][:len(channels[0])]
		pairs := media.View[int64](dst)[:len(left)]
		for i := range pairs {
			pairs[i] = int64(uint32(left[i])) | right[i]<<32
		}
		return
	}
	for c, samples := range channels {
		for i, v := range samples {
			dst[i*len(channels)+c] = int32(v)
		}
	}
}
