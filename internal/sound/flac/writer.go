package flac

import (
	"cmp"
	"crypto/md5"
	"errors"
	"hash"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/pipeline"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

const (
	blockFrames = 4096
	batchBytes  = 256 << 10 // about what one worker takes at a time
	// paddingBytes is room for tags that come late, or that a user adds.
	paddingBytes  = 4096
	seekSeconds   = 10
	maxSeekPoints = 4096
	seekPointSize = 18
)

type writer struct {
	env     *media.Env
	out     io.Writer
	header  sound.Header
	batches *pipeline.Ordered[batch]
	filling *batch
	blocks  int64 // started
	md5     hash.Hash

	metadata          []byte // the blocks behind the seek table, but for the padding
	headSize          int
	frames, size      int64 // written
	smallest, largest int   // of the coded frames
	seekPoints        int
	seekEvery         int64 // blocks
	seekTable         []byte
}

// batch is some blocks, and the frames that they become.
type batch struct {
	packed  []byte
	first   int64
	samples []int32
	encoder frameEncoder
	sizes   []int
}

func create(env *media.Env, out io.Writer, header sound.Header) (sound.Writer, error) {
	if header.Channels > 8 || header.Rate >= 1<<20 {
		return nil, errors.New("FLAC holds no more than 8 channels or 1,048,575 Hz; write WAV")
	}
	w := &writer{env: env, out: out, header: header, md5: md5.New(), seekEvery: 1}
	w.batches = pipeline.NewOrdered(env, w.encode)
	if _, patchable := out.(media.Patchable); patchable && header.Frames > int64(seekSeconds*header.Rate) {
		blocks := (header.Frames + blockFrames - 1) / blockFrames
		w.seekEvery = max(int64(seekSeconds*header.Rate/blockFrames), blocks/maxSeekPoints+1)
		w.seekPoints = int((blocks + w.seekEvery - 1) / w.seekEvery)
	}
	// A length that proved wrong on a pipe would make the stream look damaged.
	frames := int64(0)
	if header.Certain {
		frames = header.Frames
	}
	w.metadata = packBlocks(env, header)
	head := w.head(frames, nil)
	head = append(be.AppendUint32(head, (lastBlock|blockPadding)<<24|paddingBytes), make([]byte, paddingBytes)...)
	w.headSize = len(head)
	_, err := out.Write(head)
	return w, err
}

// head is all the metadata but the padding.
func (w *writer) head(frames int64, sum []byte) []byte {
	h := w.header
	if frames >= 1<<36 {
		frames = 0 // unknown
	}
	info := be.AppendUint32(nil, blockFrames<<16|blockFrames)
	info = append(info, be.AppendUint64(nil, uint64(w.smallest)<<24|uint64(w.largest))[2:]...)
	info = be.AppendUint64(info, uint64(h.Rate)<<44|uint64(h.Channels-1)<<41|uint64(h.Encoding.Bits()-1)<<36|uint64(frames))
	blocks := []block{{blockStreamInfo, append(append(info, sum...), make([]byte, md5.Size-len(sum))...)}}
	if w.seekPoints > 0 {
		placeholder := append(be.AppendUint64(nil, 1<<64-1), make([]byte, seekPointSize-8)...)
		blocks = append(blocks, block{blockSeekTable, slices.Concat(w.seekTable, slices.Repeat(placeholder, w.seekPoints-len(w.seekTable)/seekPointSize))})
	}
	head := []byte(signature)
	for _, b := range blocks {
		head = b.appendTo(head)
	}
	return append(slices.Grow(head, len(w.metadata)+blockHeaderSize+paddingBytes), w.metadata...)
}

func (w *writer) Write(frames []byte) error {
	blockBytes := blockFrames * w.header.FrameBytes()
	full := max(1, batchBytes/blockBytes) * blockBytes
	for len(frames) > 0 {
		if w.filling == nil {
			w.filling = w.batches.Spare()
			w.filling.packed, w.filling.first = w.filling.packed[:0], w.blocks
			w.blocks += int64(full / blockBytes)
		}
		n := min(len(frames), full-len(w.filling.packed))
		w.filling.packed = append(w.filling.packed, frames[:n]...)
		frames = frames[n:]
		if len(w.filling.packed) == full {
			if err := w.flush(false); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *writer) flush(all bool) error {
	if w.filling != nil {
		w.batches.Start(w.filling)
	}
	w.filling = nil
	return w.batches.Drain(all, w.writeBatch)
}

func (w *writer) encode(b *batch) error {
	e, encoding := &b.encoder, w.header.Encoding
	e.rate = w.header.Rate
	e.depth = encoding.Bits()
	e.channels = w.header.Channels
	e.end = 0
	b.sizes = b.sizes[:0]
	for packed := range slices.Chunk(b.packed, blockFrames*e.channels*encoding.Bytes()) {
		b.samples = media.Sized(b.samples, len(packed)/encoding.Bytes())
		pcm.Unpack(b.samples, packed, encoding)
		start := e.end
		e.encode(b.samples, b.first+int64(len(b.sizes)))
		b.sizes = append(b.sizes, e.end-start)
	}
	return nil
}

func (w *writer) writeBatch(b *batch) error {
	pcm.Storage{Signed8: w.header.Encoding == sound.U8}.Swap(b.packed)
	w.md5.Write(b.packed)
	left := len(b.packed) / w.header.FrameBytes()
	for i, size := range b.sizes {
		count := min(left, blockFrames)
		if (b.first+int64(i))%w.seekEvery == 0 && len(w.seekTable) < w.seekPoints*seekPointSize {
			w.seekTable = be.AppendUint16(be.AppendUint64(be.AppendUint64(w.seekTable, uint64(w.frames)), uint64(w.size)), uint16(count))
		}
		w.smallest = min(cmp.Or(w.smallest, size), size)
		w.largest = max(w.largest, size)
		w.frames += int64(count)
		w.size += int64(size)
		left -= count
	}
	_, err := w.out.Write(b.encoder.data[:b.encoder.end])
	return err
}

func (w *writer) Close(late sound.Metadata) error {
	if err := w.flush(true); err != nil {
		return err
	}
	file, patchable := w.out.(media.Patchable)
	if !patchable {
		sound.ForgoLate(w.env, late)
		return nil
	}
	w.addLate(late)
	head := w.head(w.frames, w.md5.Sum(nil))
	_, err := file.WriteAt(be.AppendUint32(head, (lastBlock|blockPadding)<<24|uint32(w.headSize-len(head)-blockHeaderSize)), 0)
	return err
}

// addLate puts late metadata into the padding: all of it, or else all but the covers.
func (w *writer) addLate(late sound.Metadata) {
	if len(late.Tags)+len(late.Covers)+len(late.Cues) == 0 {
		return
	}
	fits := func(more sound.Metadata) bool {
		header := w.header
		header.Meta = sound.Metadata{}
		header.Meta.Add(w.header.Meta)
		header.Meta.Add(more)
		longer := packBlocks(w.env, header)
		if len(longer) > len(w.metadata)+paddingBytes {
			return false
		}
		w.metadata = longer
		return true
	}
	switch {
	case fits(late):
	case fits(sound.Metadata{Tags: late.Tags, Cues: late.Cues}):
		sound.ForgoLate(w.env, sound.Metadata{Covers: late.Covers})
	default:
		sound.ForgoLate(w.env, late)
	}
}
