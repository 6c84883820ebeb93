package mp3

import (
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
)

// batchGranules is long enough that decoding layer3.Memory again costs little, and short
// enough that its samples stay in a second-level cache.
const batchGranules = 64

// batch is frames of one rate and number of channels, which one goroutine decodes.
// It starts with the last frames of the batch before, whose samples it drops.
type batch struct {
	frames []batchFrame
	header layer3.Header // of its own first frame
	own    int           // the first frame that is not repeated

	decoder layer3.Decoder
	samples []float32
	faults  faults
}

type batchFrame struct {
	coded    layer3.Frame
	from, to int // see placed
}

// faults counts frames.
type faults struct{ silenced, damaged, withoutReservoir, wrongCRC int64 }

func (f *faults) add(other faults) {
	f.silenced += other.silenced
	f.damaged += other.damaged
	f.withoutReservoir += other.withoutReservoir
	f.wrongCRC += other.wrongCRC
}

// start empties the batch for frames like h, and repeats those that came before.
func (b *batch) start(h layer3.Header, before []layer3.Frame) {
	b.frames, b.header, b.own = b.frames[:0], h, len(before)
	for i := range before {
		b.grow().coded.Set(&before[i])
	}
}

// grow keeps the buffer that the new frame had in an earlier batch.
func (b *batch) grow() *batchFrame {
	b.frames = slices.Grow(b.frames, 1)[:len(b.frames)+1]
	return &b.frames[len(b.frames)-1]
}

func (b *batch) takes(f placed) bool {
	return !f.startsPart && f.header.Channels() == b.header.Channels() && (len(b.frames)-b.own)*b.header.Granules() < batchGranules
}

// last copies the frames that the next batch must repeat.
func (b *batch) last(dst []layer3.Frame) []layer3.Frame {
	count := min(layer3.Memory/b.header.Granules(), len(b.frames))
	dst = slices.Grow(dst[:0], count)[:count]
	for i := range dst {
		dst[i].Set(&b.frames[len(b.frames)-count+i].coded)
	}
	return dst
}

func (b *batch) decode() error {
	channels, frameSamples := b.header.Channels(), b.header.Samples()
	b.decoder, b.faults = layer3.Decoder{}, faults{}
	b.samples = media.Sized(b.samples, (len(b.frames)-b.own)*frameSamples*channels+2*frameSamples)[:0]
	for i := range b.frames {
		f, room := &b.frames[i], b.samples[len(b.samples):cap(b.samples)]
		isWhole := b.decoder.Decode(room, &f.coded)
		if i < b.own {
			continue
		}
		if f.to > f.from {
			b.count(f.coded.Fault, isWhole)
		}
		if f.from > 0 {
			copy(room, room[f.from*channels:f.to*channels])
		}
		b.samples = b.samples[:len(b.samples)+(f.to-f.from)*channels]
	}
	return nil
}

func (b *batch) count(fault layer3.Fault, isWhole bool) {
	switch {
	case fault == layer3.Damaged:
		b.faults.silenced++
	case fault == layer3.NoReservoir:
		b.faults.withoutReservoir++
	case !isWhole:
		b.faults.damaged++
	case fault == layer3.WrongCRC:
		b.faults.wrongCRC++
	}
}
