package jpeg

import (
	"encoding/binary"
	"slices"
)

// space is what a frame's components are.
type space uint8

const (
	spaceGrey space = iota
	spaceYCC
	spaceRGB
	spaceCMYK
	spaceYCCK
)

func (s space) hasInks() bool { return s == spaceCMYK || s == spaceYCCK }

// layout is how a picture that we write is cut into blocks.
type layout struct {
	width, height      int
	space              space
	channels           []channel
	maxH, maxV         int
	mcusWide, mcusHigh int
}

// The Huffman tables of a channel. Whatever is not chroma goes with luma.
const lumaTable, chromaTable = 0, 1

// channel is one component of a layout.
type channel struct {
	h, v  int // blocks in an MCU
	quant quantTable

	id    byte
	table token
	// The blocks that show. Those beyond only fill MCUs.
	wide, high int
}

// showsOffset reports whether the channel moves when red, green and blue all do.
func (c *channel) showsOffset() bool { return c.table == lumaTable }

// newLayout takes channels that have their sampling and their steps.
func newLayout(width, height int, space space, channels []channel) *layout {
	l := &layout{width: width, height: height, space: space, channels: channels}
	for _, c := range channels {
		l.maxH, l.maxV = max(l.maxH, c.h), max(l.maxV, c.v)
	}
	l.mcusWide, l.mcusHigh = ceilDiv(width, 8*l.maxH), ceilDiv(height, 8*l.maxV)
	for i := range channels {
		c := &channels[i]
		c.wide, c.high = ceilDiv(width*c.h, 8*l.maxH), ceilDiv(height*c.v, 8*l.maxV)
		switch space {
		case spaceRGB:
			c.id = "RGB"[i]
		case spaceCMYK:
			c.id = "CMYK"[i]
		default:
			c.id, c.table = byte(i+1), [...]token{lumaTable, chromaTable, chromaTable, lumaTable}[i]
		}
	}
	return l
}

func (l *layout) blocksInMCU() (count int) {
	for _, c := range l.channels {
		count += c.h * c.v
	}
	return count
}

// strip is a row of MCUs: for each channel, its rows of blocks.
type strip [][][]block

func (l *layout) newStrip() (s strip) {
	for _, c := range l.channels {
		s = append(s, slices.Collect(slices.Chunk(make([]block, c.v*c.h*l.mcusWide), c.h*l.mcusWide)))
	}
	return s
}

// samples are one channel's of a strip.
type samples struct {
	bytes  []byte
	stride int
}

func (l *layout) newSamples(c *channel) samples {
	stride := l.mcusWide * 8 * c.h
	return samples{make([]byte, 8*c.v*stride), stride}
}

func (s *samples) row(y int) []byte { return s.bytes[y*s.stride:][:s.stride] }

// appendHeaders adds the quantisation tables and the frame header (sections B.2.4.1 and B.2.2).
func (l *layout) appendHeaders(file []byte, progressive bool) []byte {
	const sampleBits, wideSteps = 8, 0x10
	frame := binary.BigEndian.AppendUint16([]byte{sampleBits}, uint16(l.height))
	frame = append(binary.BigEndian.AppendUint16(frame, uint16(l.width)), byte(len(l.channels)))
	kind := byte(markerSOF0)
	var tables []quantTable
	for _, c := range l.channels {
		if !slices.Contains(tables, c.quant) {
			tables = append(tables, c.quant)
		}
		frame = append(frame, c.id, byte(c.h<<4|c.v), byte(slices.Index(tables, c.quant)))
	}
	for id, table := range tables {
		steps, isWide := []byte{byte(id)}, slices.Max(table[:]) > 255
		if isWide {
			kind, steps[0] = markerSOF1, steps[0]|wideSteps
		}
		for _, step := range table {
			if isWide {
				steps = append(steps, byte(step>>8))
			}
			steps = append(steps, byte(step))
		}
		file = appendSegment(file, markerDQT, steps)
	}
	if progressive {
		kind = markerSOF2
	}
	return appendSegment(file, kind, frame)
}
