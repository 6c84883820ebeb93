// Package mp3 reads MPEG-1 and MPEG-2 layer III through go-mp3. It keeps mono as
// mono, and trims the encoder's delay and padding where a LAME tag gives them.
package mp3

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	gomp3 "github.com/hajimehoshi/go-mp3"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// Format is MP3, which is only read.
var Format = &sound.Format{
	Name:       "mp3",
	Extensions: []string{"mp3"},
	Sniff:      func(head []byte) bool { return headerAt(head).isValid() },
	Open:       open,
}

// decoderDelay is how many frames late the filter banks give every sample.
const decoderDelay = 529

type reader struct {
	env     *media.Env
	frames  splitter
	decoder *gomp3.Decoder
	header  sound.Header

	stated      int64 // MP3 frames, by the Xing tag; 0 without one
	skip, trail int   // bytes to drop at each end
	stereo      []byte
	pending     []byte
	ended       bool
}

func open(env *media.Env, src *media.Source) (sound.Reader, error) {
	head, _ := src.Peek(4)
	first := headerAt(head)
	if first.layer() != layer3 || first.version() == mpeg25 || first.size() == 0 {
		return nil, media.Unsupported("MP3", "layer I or II, MPEG-2.5 or a free bit rate; "+sound.ThroughFFmpeg)
	}
	r := &reader{env: env, frames: splitter{src: src, tally: sound.NewTally(env), first: first}, stereo: make([]byte, 4*first.samples())}
	r.header = sound.Header{Rate: first.rate(), Channels: first.channels(), Encoding: sound.S16, Frames: sound.UnknownLength}
	frame, _ := src.Peek(first.size())
	if len(frame) < first.size() {
		return nil, media.CutShort("MP3", io.EOF)
	}
	if r.readXing(frame[min(first.sideInfoEnd(), len(frame)):]) || len(frame) > 40 && string(frame[36:40]) == "VBRI" {
		_, _ = src.Discard(len(frame)) // it was peeked
	}
	if file := src.File(); file != nil {
		var err error
		r.header.Meta, err = trailer.ReadBackwards(file, src.Offset(), r.frames.tally)
		return r, err
	}
	return r, nil
}

// readXing reports whether the frame is a tag and no sound.
func (r *reader) readXing(tag []byte) bool {
	if len(tag) < 12 || string(tag[:4]) != "Xing" && string(tag[:4]) != "Info" {
		return false
	}
	flags, at := tag[7], 8
	for bit, size := range []int{4, 4, 100, 4} { // frames, bytes, a table for seeking, quality
		at += size * int(flags>>bit&1)
	}
	if flags&1 != 0 {
		r.stated = int64(binary.BigEndian.Uint32(tag[8:]))
	}
	if len(tag) >= at+24 && slices.Contains([]string{"LAME", "Lavf", "Lavc"}, string(tag[at:at+4])) {
		both := int(binary.BigEndian.Uint32(tag[at+20:]))
		r.skip, r.trail = (both>>12&0xFFF+decoderDelay)*r.header.FrameBytes(), max(0, both&0xFFF-decoderDelay)*r.header.FrameBytes()
	}
	return true
}

func (r *reader) Header() sound.Header { return r.header }

// CutShort allows for encoders that count the tag's own frame.
func (r *reader) CutShort() bool { return r.frames.cut || r.frames.count < r.stated-1 }

func (r *reader) LateMetadata() sound.Metadata { return r.frames.tags }

func (r *reader) Read(frames []byte) (int, error) {
	for !r.ended && len(r.pending)-r.trail < len(frames) {
		if err := r.decodeFrame(); errors.Is(err, io.EOF) {
			r.end()
		} else if err != nil {
			return 0, err
		}
	}
	n := copy(frames, r.pending[:max(0, len(r.pending)-r.trail)])
	r.pending = r.pending[:copy(r.pending, r.pending[n:])]
	if n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

func (r *reader) end() {
	r.ended = true
	if r.CutShort() || r.frames.count > r.stated+1 {
		r.trail = 0 // the end is not the one that the tag speaks of
	}
	if r.frames.skipped > 0 {
		r.env.Lose(media.LostDamaged, "bytes that are no MP3 frame were passed over, so some sound may be missing")
	}
	if r.frames.unexplained {
		r.env.Lose(media.LostUnexplained, "bytes behind the last MP3 frame are dropped")
	}
}

func (r *reader) decodeFrame() error {
	err := media.Guard(func() (err error) {
		if r.decoder == nil {
			r.decoder, err = gomp3.NewDecoder(&r.frames)
		}
		if err == nil {
			_, err = io.ReadFull(r.decoder, r.stereo)
		}
		return err
	})
	if err != nil {
		return cmp.Or(r.frames.err, media.Damaged("MP3", "a frame cannot be decoded"))
	}
	decoded := r.stereo
	if samples := media.View[int16](decoded); r.header.Channels == 1 {
		for i := range len(samples) / 2 {
			samples[i] = samples[2*i]
		}
		decoded = decoded[:len(decoded)/2]
	}
	dropped := min(r.skip, len(decoded))
	r.pending, r.skip = append(r.pending, decoded[dropped:]...), r.skip-dropped
	return nil
}
