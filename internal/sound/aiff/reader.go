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

type reader struct {
	pcm.Reader
	env    *media.Env
	walker iff.Walker
	header sound.Header
	late   sound.Metadata
	// A pipe has chunks to come behind size bytes of SSND, of which spare are no frames.
	awaits      bool
	size, spare int64
}

func open(env *media.Env, src *media.Source) (sound.Reader, error) {
	head, err := media.ReadExactly(src, 12)
	r := &reader{env: env, walker: iff.Walker{Source: src, Order: be, Format: "AIFF"}, Reader: pcm.Reader{Data: &pcm.Data{Source: src}}}
	var chunks []iff.Chunk
	for err == nil {
		var c iff.Chunk
		if c.ID, r.size, err = r.walker.Next(); err != nil || c.ID == "SSND" {
			break
		}
		c.Data, err = r.walker.Read(r.size)
		chunks = append(chunks, c)
	}
	common := func() []byte {
		if at := slices.IndexFunc(chunks, func(c iff.Chunk) bool { return c.ID == "COMM" }); at >= 0 {
			return chunks[at].Data
		}
		return nil
	}
	// A file of no frames needs no SSND.
	isEmpty := errors.Is(err, io.EOF) && len(common()) >= 6 && be.Uint32(common()[2:]) == 0 && int64(be.Uint32(head[4:])) == r.walker.At+4
	if err != nil && !isEmpty {
		return nil, media.CutShort("AIFF", err)
	}
	toTheEnd := !isEmpty && (r.size < 8 || r.size == math.MaxUint32 || r.size > sizeOfSoX-4096 && r.size <= sizeOfSoX+8)
	r.awaits = !toTheEnd && src.File() == nil
	if !toTheEnd && !r.awaits {
		later, err := r.walker.After(r.size).Tail(env)
		chunks = append(chunks, later...)
		if err != nil {
			return nil, err
		}
	}
	if err := r.parseCommon(common(), string(head[8:]) == "AIFC"); err != nil {
		return nil, err
	}
	r.header.Meta, r.header.Mask = readMetadata(chunks)
	if isEmpty {
		return r, nil
	}
	return r, r.enterSamples(toTheEnd)
}

func (r *reader) parseCommon(data []byte, isAIFC bool) error {
	if len(data) < 18 || isAIFC && len(data) < 22 {
		return damaged("the COMM chunk is missing or short")
	}
	h, kind, width := &r.header, "none", (int(be.Uint16(data[6:]))+7)/8
	h.Channels = int(be.Uint16(data))
	h.Frames = int64(be.Uint32(data[2:]))
	h.Rate = readRate(data[8:])
	if isAIFC {
		kind = strings.ToLower(string(data[18:22]))
	}
	storage, known := map[string]pcm.Storage{
		"in24": {Encoding: sound.S24, BigEndian: true}, "in32": {Encoding: sound.S32, BigEndian: true}, "42ni": {Encoding: sound.S24}, "23ni": {Encoding: sound.S32},
		"fl32": {Encoding: sound.F32, BigEndian: true}, "fl64": {Encoding: sound.F64, BigEndian: true}, "raw ": {Encoding: sound.U8},
		"alaw": {Encoding: sound.S16, Law: pcm.ALaw}, "ulaw": {Encoding: sound.S16, Law: pcm.MuLaw},
	}[kind]
	if (kind == "none" || kind == "twos" || kind == "sowt") && width >= 1 && width <= 4 {
		storage = pcm.Storage{Encoding: sound.Encoding(width), BigEndian: kind != "sowt", Signed8: width == 1}
	} else if !known {
		return media.Unsupported("AIFF", fmt.Sprintf("coding %q at %d bytes a sample; %s", kind, width, sound.ThroughFFmpeg))
	}
	h.Encoding, r.Storage, r.Channels = storage.Encoding, storage, h.Channels
	return h.Check("AIFF")
}

func (r *reader) enterSamples(toTheEnd bool) error {
	offsets, err := media.ReadExactly(r.Source, 8)
	if err == nil {
		err = r.Source.Skip(int64(be.Uint32(offsets)))
	}
	if err != nil {
		return media.CutShort("AIFF", err)
	}
	h, frameBytes := &r.header, int64(r.Channels*r.Bytes())
	if stored := max(0, r.size-8-int64(be.Uint32(offsets))); toTheEnd {
		r.Left, h.Frames = pcm.ToTheEnd, sound.UnknownLength
	} else {
		if h.Frames == 0 || h.Frames > stored/frameBytes {
			h.Frames = stored / frameBytes
		}
		r.Left, r.spare = h.Frames*frameBytes, stored-h.Frames*frameBytes
	}
	if file := r.Source.File(); file != nil {
		available := (file.Size() - r.Source.Offset()) / frameBytes
		h.Certain = true
		if toTheEnd || h.Frames > available {
			h.Frames = available
		}
	}
	return nil
}

func (r *reader) Header() sound.Header         { return r.header }
func (r *reader) CutShort() bool               { return r.Cut }
func (r *reader) LateMetadata() sound.Metadata { return r.late }

func (r *reader) Read(frames []byte) (int, error) {
	n, err := r.Reader.Read(frames)
	if !errors.Is(err, io.EOF) || !r.awaits || r.Source.Skip(r.spare) != nil {
		return n, err
	}
	r.awaits = false
	r.walker.Passed(r.size)
	chunks, failure := r.walker.Tail(r.env)
	if failure != nil {
		return 0, failure
	}
	r.late, _ = readMetadata(chunks)
	return 0, err
}
