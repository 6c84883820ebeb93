package layer3

import (
	"encoding/binary"
	"math/rand/v2"
)

type bitWriter struct {
	data []byte
	at   int
}

func (w *bitWriter) put(value, bits int) {
	for bit := bits - 1; bit >= 0; bit-- {
		if w.at%8 == 0 {
			w.data = append(w.data, 0)
		}
		w.data[w.at/8] |= byte(value>>bit&1) << (7 - w.at%8)
		w.at++
	}
}

func (w *bitWriter) putFlag(flag bool) {
	if flag {
		w.put(1, 1)
	} else {
		w.put(0, 1)
	}
}

// inventor writes valid frames of random content, with what no encoder at hand uses:
// intensity stereo, mixed blocks, and every table and size of scale factor.
type inventor struct {
	random *rand.Rand
	mixes  bool
}

// headerOf is at the highest bit rate, with a CRC.
func headerOf(version, rateIndex, mode, extension int) Header {
	return Header(0x7FF<<21 | version<<19 | layerIII<<17 | 14<<12 | rateIndex<<10 | mode<<6 | extension<<4)
}

// stream goes through the blocks in the order that their windows need.
func (v *inventor) stream(h Header, frames int) (stream [][]byte) {
	order, at := []blockType{normalBlock, normalBlock, normalBlock, startBlock, shortBlocks, shortBlocks, stopBlock}, 0
	for range frames {
		var blocks [2]blockType
		for g := range h.Granules() {
			blocks[g], at = order[at%len(order)], at+1
		}
		frame := v.frame(h, blocks)
		for len(frame) > h.Size() {
			frame = v.frame(h, blocks)
		}
		frame = append(frame, make([]byte, h.Size()-len(frame))...)
		binary.BigEndian.PutUint16(frame[HeaderBytes:], checksum(h, frame))
		stream = append(stream, frame)
	}
	return stream
}

func (v *inventor) frame(h Header, blocks [2]blockType) []byte {
	var head, main bitWriter
	head.put(int(h>>16), 16)
	head.put(int(h&0xFFFF), 16)
	head.put(0, 16)
	var reuses [2]int
	if h.isMPEG1() {
		head.put(0, 9+[...]int{1: 5, 2: 3}[h.Channels()])
		for c := range h.Channels() {
			if blocks == [2]blockType{} {
				reuses[c] = v.random.IntN(16)
			}
			head.put(reuses[c], 4)
		}
	} else {
		head.put(0, 8+h.Channels())
	}
	for g := range h.Granules() {
		for c := range h.Channels() {
			info, start := v.granule(h, blocks[g], c), main.at
			v.putFactors(&main, h, &info, c, g*reuses[c])
			v.putLines(&main, h, &info)
			info.bits = main.at - start
			putGranule(&head, h, &info)
		}
	}
	return append(head.data, main.data...)
}

func (v *inventor) granule(h Header, block blockType, c int) granule {
	n := v.random.IntN
	g := granule{
		pairs: n(min(h.Size()/8, 250)), globalGain: 150 + n(16), compress: n(512), block: block, mixed: v.mixes && block == shortBlocks,
		regionBands: [2]int{1 + n(13), 1 + n(8)}, coarseScale: n(2) == 1, quadTable: n(2),
	}
	if h.isMPEG1() {
		g.compress, g.preflag = n(16), n(2) == 1
	}
	if c == 1 && h.isIntensity() {
		g.pairs /= 2
	}
	for i := range g.tables {
		for g.tables[i] = 4; g.tables[i] == 4 || g.tables[i] == 14; { // which are not used
			g.tables[i] = uint8(n(32))
		}
		if block != normalBlock {
			g.subblockGain[i] = n(3)
		}
	}
	return g
}

func putGranule(w *bitWriter, h Header, g *granule) {
	w.put(g.bits, 12)
	w.put(g.pairs, 9)
	w.put(g.globalGain, 8)
	w.put(g.compress, [...]int{1: 9, 2: 4}[h.Granules()])
	w.putFlag(g.block != normalBlock)
	if g.block != normalBlock {
		w.put(int(g.block), 2)
		w.putFlag(g.mixed)
		w.put(int(g.tables[0])<<5|int(g.tables[1]), 10)
		w.put(g.subblockGain[0]<<6|g.subblockGain[1]<<3|g.subblockGain[2], 9)
	} else {
		w.put(int(g.tables[0])<<10|int(g.tables[1])<<5|int(g.tables[2]), 15)
		w.put((g.regionBands[0]-1)<<3|(g.regionBands[1]-1), 7)
	}
	if h.isMPEG1() {
		w.putFlag(g.preflag)
	}
	w.putFlag(g.coarseScale)
	w.put(g.quadTable, 1)
}

func (v *inventor) putFactors(w *bitWriter, h Header, g *granule, c, reuses int) {
	holdsPositions := c == 1 && h.isIntensity()
	p, _ := mpeg2Partitions(g, holdsPositions)
	if h.isMPEG1() {
		p = mpeg1Partitions(g)
	}
	for i, count := range p.bands {
		choices := 1 << p.bits[i]
		// Decoders disagree on positions past 7, and on which one means "none" at the lower rates.
		if holdsPositions && h.isMPEG1() {
			choices = min(choices, 8)
		} else if holdsPositions {
			choices = max(1, min(choices-1, 7))
		}
		for k := 0; k < count && reuses>>(3-i)&1 == 0; k++ {
			w.put(v.random.IntN(choices), p.bits[i])
		}
	}
}

func (v *inventor) putLines(w *bitWriter, h Header, g *granule) {
	n, line := v.random.IntN, 0
	for region, end := range g.regionEnds(h) {
		number := g.tables[region]
		extra, codes := int(escapeBits[number]), pairCodes[number]
		if extra > 0 {
			codes = pairCodes[number&^7]
		}
		for ; line < end && codes != nil; line += 2 {
			x, y := n(len(codes)), n(len(codes))
			w.put(splitCode(codes[x][y]))
			for _, value := range []int{x, y} {
				if value == escape {
					w.put(n(1<<min(extra, 6)), extra)
				}
				w.put(n(2), min(value, 1))
			}
		}
		line = end
	}
	for quads := n(16); quads > 0 && line+4 <= GranuleSamples; quads, line = quads-1, line+4 {
		values := n(16)
		w.put(splitCode(quadCodes[g.quadTable][values]))
		for ; values != 0; values &= values - 1 {
			w.put(n(2), 1)
		}
	}
}
