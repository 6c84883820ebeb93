package layer3

// spectrum holds a granule's lines as 18 rows, with a column for each subband, so that
// a transform works on all subbands at once. Its length spares the checks of bounds.
type spectrum [1024]float32

// channel is what a Decoder holds of one channel.
type channel struct {
	lines    spectrum
	used     int // subbands, from the lowest, that may hold more than zeros
	factors  scaleFactors
	hybrid   hybrid
	bank     filterBank
	timeline [GranuleSamples]float32
}

// Decoder turns frames into samples. Its zero value is at the start of a stream.
type Decoder struct {
	channels [2]channel
}

// Memory is how many granules before it a granule's samples depend on. A new Decoder
// that is first given those goes on with the same bits as one that had them all.
const Memory = 2

// Decode fills dst with the frame's interleaved samples, which have full scale 1 and may
// pass it. It reports whether the codes ended within their bits, as a sound frame's do.
func (d *Decoder) Decode(dst []float32, f *Frame) (isWhole bool) {
	h, channels := f.Header, d.channels[:f.Header.Channels()]
	b := bitReader{data: f.main}
	isWhole = true
	for c := range channels {
		channels[c].factors = scaleFactors{}
	}
	for g := range h.Granules() {
		granules := &f.side.granules[g]
		for c := range channels {
			clear(channels[c].lines[:GranuleSamples])
			channels[c].used = 0
			if !f.Fault.silences() {
				isWhole = channels[c].read(&b, f, g, c) && isWhole
			}
		}
		if len(channels) == 2 {
			joinStereo(h, &granules[1], &channels[0], &channels[1])
		}
		for c := range channels {
			channels[c].synthesise(h, &granules[c])
		}
		interleave(dst[g*GranuleSamples*len(channels):], channels)
	}
	return isWhole
}

// read decodes the scale factors and lines of granule g of channel c.
func (ch *channel) read(b *bitReader, f *Frame, g, c int) (isWhole bool) {
	h, info := f.Header, &f.side.granules[g][c]
	r := lineReader{bitReader: *b, end: b.at + uint(info.bits), tables: huffman(), lines: &ch.lines}
	b.at = r.end
	if !ch.readFactors(&r, f, g, c) || info.bits == 0 {
		return info.bits == 0
	}
	l, ends := h.layout(info.shape()), info.regionEnds(h)
	r.place = &l.place
	var gains [maxBands]float32
	region := 0
	for i, band := range l.bands {
		gains[i] = ch.factors.gain(info, i, band.window)
		for from := band.start; from < min(band.end, ends[2]); {
			for from >= ends[region] {
				region++
			}
			to := min(band.end, ends[region])
			r.readPairs(from, to, int(info.tables[region]), gains[i])
			from = to
		}
	}
	ch.used = l.subbandsUnder(r.readQuads(ends[2], info.quadTable, l.bands, &gains))
	return r.at <= r.end
}

func (ch *channel) readFactors(r *lineReader, f *Frame, g, c int) bool {
	info, reuses := &f.side.granules[g][c], 0
	var p partitions
	if f.Header.isMPEG1() {
		p, ch.factors.preflag = mpeg1Partitions(info), info.preflag
		if g == 1 && info.shape() == allLong {
			reuses = f.side.reuses[c]
		}
	} else {
		p, ch.factors.preflag = mpeg2Partitions(info, c == 1 && f.Header.isIntensity())
	}
	return ch.factors.read(&r.bitReader, r.end, p, reuses)
}

// subbandsUnder counts the subbands that the first so many coded lines can lie in.
func (l *layout) subbandsUnder(lines int) int {
	for _, band := range l.bands {
		if lines > l.longLines && band.window == 2 && band.end >= lines {
			lines = band.end
			break
		}
	}
	return (lines + slots - 1) / slots
}

func (ch *channel) synthesise(h Header, g *granule) {
	longSubbands := h.layout(g.shape()).longLines / slots
	used := reduceAliases(&ch.lines, ch.used, longSubbands)
	normalSubbands := 0
	if g.mixed {
		normalSubbands = h.layout(mixedBlocks).longLines / slots
	}
	samples, used := ch.hybrid.transform(&ch.lines, used, g.block, normalSubbands)
	ch.bank.synthesise(&ch.timeline, samples, used)
}

func interleave(dst []float32, channels []channel) {
	if len(channels) == 1 {
		copy(dst, channels[0].timeline[:])
		return
	}
	frames, left, right := (*[2 * GranuleSamples]float32)(dst), &channels[0].timeline, &channels[1].timeline
	for i := 0; i < GranuleSamples-1; i += 2 {
		*(*[4]float32)(frames[2*i:]) = [4]float32{left[i], right[i], left[i+1], right[i+1]}
	}
}
