package aiff

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

const (
	commonSize     = 18
	aifcCommonSize = 22 // with the coding's name
	// offsetsSize is the start of SSND: the bytes before the first frame, and a block's size.
	offsetsSize = 8
	// rateNoise is how far from a whole rate, in Hz, a writer's own rounding may leave it.
	rateNoise = 0.005
)

type reader struct {
	env     *media.Env
	walker  iff.Walker
	header  sound.Header
	data    pcm.Data
	samples pcm.Reader
	places  []int // see layout
	late    sound.Metadata

	size      int64 // of SSND, or pcm.ToTheEnd
	spare     int64 // bytes of it behind the last frame
	blockSize int64 // that those may pad it to
	ended     bool
}

func open(env *media.Env, src *media.Source) (sound.Reader, error) {
	head, err := media.ReadExactly(src, 12)
	if err != nil {
		return nil, media.CutShort("AIFF", err)
	}
	r := &reader{env: env, data: pcm.Data{Source: src}}
	r.walker = iff.Walker{Env: env, Source: src, Tally: sound.NewTally(env), Order: be, SoundID: "SSND", At: 12, IsMetadata: isMetadata}
	found, size, err := r.walker.Head()
	// A file of no frames needs no SSND.
	common, formEnd := iff.Find(found.Chunks, "COMM"), iff.HeaderSize+int64(be.Uint32(head[4:]))
	isEmpty := errors.Is(err, io.EOF) && len(common) >= commonSize && be.Uint32(common[2:]) == 0 && formEnd == r.walker.At
	if err != nil && !isEmpty {
		return nil, media.CutShort("AIFF", err)
	}
	r.size = size
	if !isEmpty && isPlaceholder(size) {
		if r.size, err = r.walker.SizeOpenEnded(&r.data); err != nil {
			return nil, err
		}
	}
	if r.size != pcm.ToTheEnd && src.File() != nil {
		tail, err := r.walker.After(r.size).Tail()
		if err != nil {
			return nil, err
		}
		found.Add(tail)
	}
	if err := r.parseCommon(iff.Find(found.Chunks, "COMM"), string(head[8:]) == "AIFC"); err != nil {
		return nil, err
	}
	r.header.Meta = readChunks(found.Chunks, r.walker.Tally).Merge(found.Other)
	r.readLayout()
	if err := r.walker.Tally.Err(); err != nil || isEmpty {
		return r, err
	}
	return r, r.enterSamples()
}

func isPlaceholder(size int64) bool {
	const largestFrame = 4096 // SoX rounds its size down to whole frames
	return size < offsetsSize || size == math.MaxUint32 || size > sizeOfSoX-largestFrame && size <= sizeOfSoX+offsetsSize
}

// codings has those of AIFF-C whose name gives their depth.
var codings = map[string]pcm.Storage{
	"in24": {Encoding: sound.S24, BigEndian: true}, "42ni": {Encoding: sound.S24},
	"in32": {Encoding: sound.S32, BigEndian: true}, "23ni": {Encoding: sound.S32},
	"fl32": {Encoding: sound.F32, BigEndian: true}, "fl64": {Encoding: sound.F64, BigEndian: true},
	"raw ": {Encoding: sound.U8},
	"alaw": {Encoding: sound.S16, Law: pcm.ALaw}, "ulaw": {Encoding: sound.S16, Law: pcm.MuLaw},
}

func (r *reader) parseCommon(data []byte, isAIFC bool) error {
	if len(data) < commonSize || isAIFC && len(data) < aifcCommonSize {
		return damaged("the COMM chunk is missing or short")
	}
	h, coding, bits := &r.header, "none", int(be.Uint16(data[6:]))
	h.Channels = int(be.Uint16(data))
	h.Frames = int64(be.Uint32(data[2:]))
	rate := readRate(data[8:])
	h.Rate = int(min(math.Round(rate), math.MaxInt32))
	if math.Abs(rate-math.Round(rate)) > rateNoise {
		r.env.Warn(fmt.Sprintf("its rate of %.3f Hz is taken as %d Hz", rate, h.Rate))
	}
	if isAIFC {
		coding = strings.ToLower(string(data[commonSize:aifcCommonSize]))
	}
	storage := codings[coding]
	if coding == "none" || coding == "twos" || coding == "sowt" {
		storage.Encoding = sound.IntegerEncoding(bits)
		storage.BigEndian, storage.Signed8 = coding != "sowt", storage.Encoding == sound.U8
	}
	if storage.Encoding == 0 {
		return media.Unsupported("AIFF", fmt.Sprintf("coding %q at %d bits a sample; %s", coding, bits, sound.ThroughFFmpeg))
	}
	h.Encoding = storage.Encoding
	r.samples = pcm.Reader{Data: &r.data, Storage: storage, Channels: h.Channels}
	return h.Check("AIFF")
}

// readLayout moves what CHAN says into the header, if that can hold it.
func (r *reader) readLayout() {
	h := &r.header
	l := impliedLayout(h.Channels)
	if at := slices.IndexFunc(h.Meta.Pieces, func(p sound.Piece) bool { return p.ID == "CHAN" }); at >= 0 {
		var understood bool
		if l, understood = parseLayout(h.Meta.Pieces[at].Data, h.Channels); understood {
			h.Meta.Pieces[at].Kind = sound.Arrangement
		} else {
			l = layout{}
		}
	}
	h.Mask, h.Layout, r.places = l.mask, l.kind, l.places
}

func (r *reader) enterSamples() error {
	src := r.data.Source
	offsets, err := media.ReadExactly(src, offsetsSize)
	if err == nil {
		err = src.Skip(int64(be.Uint32(offsets)))
	}
	if err != nil {
		return media.CutShort("AIFF", err)
	}
	h, frameBytes := &r.header, int64(r.header.Channels*r.samples.Storage.Bytes())
	if r.size == pcm.ToTheEnd {
		r.data.Left, h.Frames = pcm.ToTheEnd, sound.UnknownLength
	} else {
		stored := max(0, r.size-offsetsSize-int64(be.Uint32(offsets)))
		if h.Frames > stored/frameBytes {
			r.env.Warn("its header counts more frames than the file holds")
		}
		if h.Frames == 0 || h.Frames > stored/frameBytes {
			h.Frames = stored / frameBytes
		}
		r.data.Left = h.Frames * frameBytes
		r.spare, r.blockSize = stored-r.data.Left, int64(be.Uint32(offsets[4:]))
	}
	if file := src.File(); file != nil {
		h.Certain = true
		if available := (file.Size() - src.Offset()) / frameBytes; r.size == pcm.ToTheEnd || h.Frames > available {
			h.Frames = available
		}
	}
	return nil
}

func (r *reader) Header() sound.Header         { return r.header }
func (r *reader) CutShort() bool               { return r.data.Cut }
func (r *reader) LateMetadata() sound.Metadata { return r.late }

func (r *reader) Read(frames []byte) (int, error) {
	n, err := r.samples.Read(frames)
	reorder(frames[:n], r.places, r.header.Encoding.Bytes())
	if errors.Is(err, io.EOF) && !r.ended {
		r.ended = true
		if failure := r.end(); failure != nil {
			return 0, failure
		}
	}
	return n, err
}

func (r *reader) end() error {
	src := r.data.Source
	if r.data.Cut || src.Skip(r.spare) != nil {
		return nil // every frame has been read
	}
	if isPadding := r.spare <= 1 || r.spare < r.blockSize; !isPadding {
		r.env.Lose(media.LostUnexplained, "bytes behind the last frame that its header counts, which may be more sound, are dropped")
	}
	if src.File() != nil {
		return nil
	}
	tail, err := r.walker.PipeTail(&r.data, r.size)
	if err != nil {
		return err
	}
	r.late = readChunks(tail.Chunks, r.walker.Tally).Merge(tail.Other)
	return r.walker.Tally.Err()
}
