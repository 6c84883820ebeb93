package wav

import (
	"bytes"
	"crypto/md5"
	"encoding/binary"
	"errors"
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
	frames  sound.Reader // the same, if they are MP3 or ffmpeg decodes them
	size    int64        // of the data, or pcm.ToTheEnd
	sum     []byte       // the MD5 chunk
	late    sound.Metadata
	ended   bool

	blockBytes, blockFrames int
	isPacked                bool // the samples are stored as Read gives them
}

func open(env *media.Env, src *media.Source) (sound.Reader, error) {
	head, err := media.ReadExactly(src, 12)
	if err != nil {
		return nil, media.CutShort("WAV", err)
	}
	r := &reader{env: env, data: pcm.Data{Source: src}}
	r.walker = iff.Walker{Env: env, Source: src, Tally: sound.NewTally(env), Order: le, SoundID: "data", At: 12, IsMetadata: isMetadata}
	if string(head[:4]) == "RIFX" {
		r.walker.Order = binary.BigEndian
	}
	found, size, err := r.walker.Head()
	if errors.Is(err, io.EOF) {
		return nil, damaged("the file is cut short, or has no data chunk")
	} else if err != nil {
		return nil, media.CutShort("WAV", err)
	}
	riffEnd := r.settleSize(size, iff.HeaderSize+int64(r.walker.Order.Uint32(head[4:])), found.Chunks)
	if r.size == pcm.ToTheEnd {
		if r.size, err = r.walker.SizeOpenEnded(&r.data); err != nil {
			return nil, err
		}
	}
	awaited := int64(0)
	if r.size != pcm.ToTheEnd && src.File() != nil {
		tail, err := r.walker.After(r.size).Tail()
		if err != nil {
			return nil, err
		}
		found.Add(tail)
	} else if room := riffEnd - r.walker.At - r.size - r.size%2; r.size != pcm.ToTheEnd && room >= iff.HeaderSize && room <= media.MaxMetadata {
		awaited = room &^ 1
	}
	if err := r.parseFormat(iff.Find(found.Chunks, "fmt "), iff.Find(found.Chunks, "fact")); err != nil {
		return nil, err
	}
	if r.frames == nil {
		r.measure(iff.Find(found.Chunks, "fact"))
	}
	r.header.Meta = r.describe(found).Merge(r.header.Meta)
	r.header.Meta.Awaited = awaited
	if r.sum != nil || awaited >= iff.HeaderSize+md5.Size { // a pipe may yet give one
		r.data.Sum = md5.New()
	}
	return r, r.walker.Tally.Err()
}

func (r *reader) describe(found iff.Found) sound.Metadata {
	if sum := iff.Find(found.Chunks, "MD5 "); len(sum) == md5.Size && slices.Max(sum) != 0 {
		r.sum = sum
	}
	if !r.isPacked { // the sum is of bytes that no output has
		found.Chunks = slices.DeleteFunc(found.Chunks, func(c iff.Chunk) bool { return c.ID == "MD5 " })
	}
	return readChunks(found.Chunks, r.walker.Order, r.walker.Tally).Merge(found.Other)
}

// settleSize finds the data's true size, and returns the file's.
func (r *reader) settleSize(size, riffEnd int64, chunks []iff.Chunk) int64 {
	const most = 1<<62 - 1 // sums of sizes must not overflow
	r.size = size
	if ds64 := iff.Find(chunks, "ds64"); len(ds64) >= 16 {
		if riffSize, dataSize := le.Uint64(ds64), le.Uint64(ds64[8:]); riffSize|dataSize != 0 && dataSize <= most {
			r.size = int64(dataSize)
			return iff.HeaderSize + int64(min(riffSize, most))
		}
	}
	if r.isPlaceholder(riffEnd, iff.Find(chunks, "fmt ")) {
		r.size = pcm.ToTheEnd
	}
	return riffEnd
}

// isPlaceholder gives the same answer for a file and for a pipe.
func (r *reader) isPlaceholder(riffEnd int64, format []byte) bool {
	block := int64(1)
	if len(format) >= plainFormatSize {
		block = max(1, int64(r.walker.Order.Uint16(format[12:])))
	}
	switch {
	case r.size == 0:
		next, _ := r.walker.Source.Peek(iff.HeaderSize)
		if len(next) < iff.HeaderSize || !iff.IsID(next) {
			return true
		}
		size := int64(r.walker.Order.Uint32(next[4:]))
		fits := riffEnd < sizeOfGStreamer && r.walker.At+iff.HeaderSize+size <= riffEnd
		return !fits && (size > media.MaxMetadata || !isMetadata(string(next[:4])))
	case r.size == sizeOfGStreamer, r.size == sizeOfSoX, r.size == sizeOfSoX/block*block, r.size >= nearTwoGiB && r.size <= 1<<31:
		// It is a true size if the file claims to go on behind it.
		return riffEnd < r.walker.At+r.size+iff.HeaderSize || riffEnd >= sizeUnknown
	}
	return r.size == sizeUnknown
}

func (r *reader) measure(fact []byte) {
	h, size := &r.header, r.size
	r.data.Left = size
	if file := r.data.Source.File(); file != nil {
		h.Certain = true
		if available := file.Size() - r.data.Source.Offset(); size == pcm.ToTheEnd || size > available {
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

func (r *reader) Header() sound.Header { return r.header }
func (r *reader) CutShort() bool       { return r.data.Cut || r.frames != nil && r.frames.CutShort() }

func (r *reader) LateMetadata() sound.Metadata {
	if r.frames != nil {
		return r.late.Merge(r.frames.LateMetadata())
	}
	return r.late
}

func (r *reader) Read(frames []byte) (int, error) {
	n, err := r.samples.Read(frames)
	if errors.Is(err, io.EOF) && !r.ended {
		r.ended = true
		if failure := r.end(); failure != nil {
			return 0, failure
		}
	}
	return n, err
}

func (r *reader) end() error {
	if r.data.Cut {
		return nil
	}
	if r.data.Ragged {
		r.env.Lose(media.LostDamaged, "the sound ends in part of a frame, which is dropped")
	}
	if r.data.Source.File() == nil {
		tail, err := r.walker.PipeTail(&r.data, r.size)
		if err != nil {
			return err
		}
		r.late = r.describe(tail)
	}
	if r.sum != nil && r.data.Sum != nil {
		// Writers differ on the order of its bytes.
		sum := r.data.Sum.Sum(nil)
		forwards := bytes.Equal(sum, r.sum)
		if slices.Reverse(sum); !forwards && !bytes.Equal(sum, r.sum) {
			r.env.Lose(media.LostDamaged, "the samples do not match the file's MD5 sum, so they are damaged or were edited")
		}
	}
	return r.walker.Tally.Err()
}
