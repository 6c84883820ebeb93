package layer3

// blockType is the window of a granule's transform (section 2.4.2.7).
type blockType uint8

const (
	normalBlock blockType = iota
	startBlock
	shortBlocks
	stopBlock
)

// granule is the side information of one channel for 576 samples (section 2.4.1.7).
type granule struct {
	bits       int // of scale factors and Huffman codes
	pairs      int // big_values
	globalGain int
	gainAt     uint // the bit of the side information where globalGain starts
	compress   int  // scalefac_compress

	block        blockType
	mixed        bool // the lowest subbands keep the normal block
	tables       [3]uint8
	regionBands  [2]int // in the first two regions, unless the window is switched
	subblockGain [3]int

	preflag     bool
	coarseScale bool // scalefac_scale
	quadTable   int
}

// side is a frame's side information.
type side struct {
	reach    int    // main_data_begin: how many bytes before the frame its main data starts
	reuses   [2]int // scfsi: a bit for each partition whose scale factors the second granule shares
	granules [2][2]granule
}

// parse reports whether the values are possible. The frame has at least MainStart bytes.
func (s *side) parse(h Header, frame []byte) (ok bool) {
	var padded [32 + overread]byte
	copy(padded[:], frame[h.sideStart():h.MainStart()])
	b, channels := bitReader{data: padded[:]}, h.Channels()
	if h.isMPEG1() {
		s.reach = b.take(9)
		b.take([...]uint{1: 5, 2: 3}[channels]) // private bits
		for c := range channels {
			s.reuses[c] = b.take(4)
		}
	} else {
		s.reach = b.take(8)
		b.take(uint(channels)) // private bits
	}
	ok = true
	for g := range h.Granules() {
		for c := range channels {
			ok = s.granules[g][c].parse(&b, h.isMPEG1()) && ok
		}
	}
	return ok
}

func (g *granule) parse(b *bitReader, isMPEG1 bool) (ok bool) {
	*g = granule{bits: b.take(12), pairs: b.take(9)}
	g.gainAt = b.at
	g.globalGain = b.take(8)
	if isMPEG1 {
		g.compress = b.take(4)
	} else {
		g.compress = b.take(9)
	}
	switches := b.flag()
	if switches {
		g.block = blockType(b.take(2))
		g.mixed = b.flag()
		g.tables = [3]uint8{uint8(b.take(5)), uint8(b.take(5))}
		g.subblockGain = [3]int{b.take(3), b.take(3), b.take(3)}
	} else {
		g.tables = [3]uint8{uint8(b.take(5)), uint8(b.take(5)), uint8(b.take(5))}
		g.regionBands = [2]int{b.take(4) + 1, b.take(3) + 1}
	}
	g.preflag = isMPEG1 && b.flag()
	g.coarseScale = b.flag()
	g.quadTable = b.take(1)
	return g.pairs <= GranuleSamples/2 && switches == (g.block != normalBlock)
}

// mainBytes is the size of the frame's main data, without any ancillary bytes behind it.
func (s *side) mainBytes(h Header) int {
	bits := 0
	for g := range h.Granules() {
		for c := range h.Channels() {
			bits += s.granules[g][c].bits
		}
	}
	return (bits + 7) / 8
}

// Reach is how many bytes before a whole frame its main data starts, which is 0 in a file's
// first, and how many it leaves for the next. Those are negative if the frame is impossible.
func Reach(frame []byte) (before, spare int) {
	var s side
	h := HeaderAt(frame)
	if !s.parse(h, frame) {
		return s.reach, -1
	}
	return s.reach, s.reach + len(frame) - h.MainStart() - s.mainBytes(h)
}
