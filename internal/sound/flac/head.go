package flac

import (
	"bytes"
	"cmp"
	"crypto/md5"
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

const streamInfoSize = 34

func startsFrame(data []byte) bool { return len(data) >= 2 && be.Uint16(data)&^1 == frameSync }

// readHead reads the metadata, and leaves the Source at the first frame.
func (r *reader) readHead() error {
	if _, err := r.src.Discard(len(signature)); err != nil {
		return err
	}
	info, last, err := r.readBlock()
	if err == nil {
		err = r.parseStreamInfo(info)
	}
	if err != nil {
		return err
	}
	var blocks []block
	var start int64 // of the blocks, in a file
	if r.src.File() != nil {
		start = r.src.Offset()
	}
	next, _ := r.src.Peek(trailer.HeadBytes)
	// A block that should say that it is the last may not.
	for ; !last && err == nil && !startsFrame(next); next, _ = r.src.Peek(trailer.HeadBytes) {
		var b block
		if b, last, err = r.readBlock(); err == nil {
			blocks = append(blocks, b)
		}
	}
	switch isWhole := err == nil && (len(next) == 0 || startsFrame(next) || trailer.Starts(next)); {
	case isWhole && !last:
		r.env.Warn("its metadata has no end mark")
	case !isWhole && r.src.File() != nil && r.tally.Err() == nil:
		at, failure := r.findFrames(start)
		if failure != nil {
			return failure
		} else if at >= 0 {
			blocks, err = trusted(blocks, at), cmp.Or(r.src.Rewind(), r.src.Skip(start+int64(at)))
			r.header.Meta.Note(sound.Damaged, "", "a metadata block, and those behind it")
		}
	}
	if err != nil {
		return err
	}
	readBlocks(&r.header, blocks, r.tally)
	return r.tally.Err()
}

func (r *reader) readBlock() (_ block, last bool, _ error) {
	head, err := media.ReadExactly(r.src, blockHeaderSize)
	if err != nil {
		return block{}, false, err
	}
	if head[0]&^lastBlock == blockForbidden {
		return block{}, false, damaged("a metadata block is of no type")
	}
	data, err := r.tally.Read(r.src, int64(be.Uint32(head)&maxBlockSize))
	return block{head[0] &^ lastBlock, data}, head[0]&lastBlock != 0, err
}

func (r *reader) parseStreamInfo(b block) error {
	if b.kind != blockStreamInfo || len(b.data) < streamInfoSize {
		return damaged("it does not start with its stream info")
	}
	// Section 8.2: 20 bits of rate, 3 of channels less 1, 5 of depth less 1, and 36 of length.
	fields, h := be.Uint64(b.data[10:]), &r.header
	h.Rate = int(fields >> 44)
	h.Channels = int(fields>>41&7) + 1
	h.Frames = cmp.Or(int64(fields&(1<<36-1)), sound.UnknownLength)
	r.decoder = frameDecoder{rate: h.Rate, depth: int(fields>>36&31) + 1, channels: make([][]int64, h.Channels)}
	h.Encoding = sound.IntegerEncoding(r.decoder.depth)
	if sum := b.data[streamInfoSize-md5.Size : streamInfoSize]; slices.Max(sum) != 0 { // zeros are no sum
		r.sum, r.summer = sum, newSummer(r.env)
	}
	const sampleBytes = 16 // as it is decoded, interleaved and packed
	largestFrame := int64(be.Uint16(b.data[2:])) * int64(h.Channels)
	return cmp.Or(h.Check("FLAC"), r.env.Reserve(largestFrame*sampleBytes))
}

// findFrames is for a file whose blocks' sizes have led astray. It returns how far behind
// the start the frame numbered 0 is, or −1.
func (r *reader) findFrames(start int64) (int, error) {
	const (
		searchBytes = 20 << 20 // a block of the largest size, and a frame
		maxTries    = 16
	)
	file := r.src.File()
	size := min(searchBytes, file.Size()-start)
	hold := r.env.NewHold()
	if err := hold.Set(size); err != nil {
		return 0, err
	}
	defer hold.Set(0) //nolint:errcheck // giving back cannot fail
	window := make([]byte, size+slack)
	if _, err := file.ReadAt(window[:size], start); err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	for at, tries := 0, 0; tries < maxTries; at++ {
		ahead := bytes.IndexByte(window[at:size], 0xFF)
		if at += ahead; ahead < 0 {
			break
		}
		r.decoder.bitReader = bitReader{data: window[at:]}
		if !startsFrame(window[at:]) {
			continue
		} else if _, _, err := r.decoder.decodeHeader(); err != nil || r.decoder.number != 0 {
			continue
		}
		tries++
		if _, err := r.decoder.decode(window[at:size]); err == nil {
			return at, nil
		}
	}
	return -1, nil
}

// trusted is the first blocks, as far as they are of known types and lie within so many bytes.
func trusted(blocks []block, bytes int) []block {
	for i, b := range blocks {
		if bytes -= blockHeaderSize + len(b.data); bytes < 0 || b.kind > blockPicture {
			return blocks[:i]
		}
	}
	return blocks
}
