package layer3

import "sync"

// bandWidths is table B.8, and B.2 of 13818-3: the lines in each scale factor band.
type bandWidths struct {
	long  [22]uint8
	short [13]uint8
}

var widthsAt16k = bandWidths{
	[22]uint8{6, 6, 6, 6, 6, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 38, 46, 52, 60, 68, 58, 54},
	[13]uint8{4, 4, 4, 6, 8, 10, 12, 14, 18, 24, 30, 40, 18},
}

// widths is by a header's version and rate index.
var widths = [4][3]bandWidths{
	versionMPEG1: {{
		[22]uint8{4, 4, 4, 4, 4, 4, 6, 6, 8, 8, 10, 12, 16, 20, 24, 28, 34, 42, 50, 54, 76, 158},
		[13]uint8{4, 4, 4, 4, 6, 8, 10, 12, 14, 18, 22, 30, 56},
	}, {
		[22]uint8{4, 4, 4, 4, 4, 4, 6, 6, 6, 8, 10, 12, 16, 18, 22, 28, 34, 40, 46, 54, 54, 192},
		[13]uint8{4, 4, 4, 4, 6, 6, 10, 12, 14, 16, 20, 26, 66},
	}, {
		[22]uint8{4, 4, 4, 4, 4, 4, 6, 6, 8, 10, 12, 16, 20, 24, 30, 38, 46, 56, 68, 84, 102, 26},
		[13]uint8{4, 4, 4, 4, 6, 8, 12, 16, 20, 26, 34, 42, 12},
	}},
	versionMPEG2: {{
		widthsAt16k.long,
		[13]uint8{4, 4, 4, 6, 6, 8, 10, 14, 18, 26, 32, 42, 18},
	}, {
		[22]uint8{6, 6, 6, 6, 6, 6, 8, 10, 12, 14, 16, 18, 22, 26, 32, 38, 46, 54, 62, 70, 76, 36},
		[13]uint8{4, 4, 4, 6, 8, 10, 12, 14, 18, 24, 32, 44, 12},
	}, widthsAt16k},
	versionMPEG25: {widthsAt16k, widthsAt16k, {
		[22]uint8{12, 12, 12, 12, 12, 12, 16, 20, 24, 28, 32, 40, 48, 56, 64, 76, 90, 2, 2, 2, 2, 2},
		[13]uint8{8, 8, 8, 12, 16, 20, 24, 28, 36, 2, 2, 2, 26},
	}},
}

// shape is how a granule's lines are grouped.
type shape uint8

const (
	allLong shape = iota
	allShort
	mixedBlocks
)

func (g *granule) shape() shape {
	switch {
	case g.block != shortBlocks:
		return allLong
	case g.mixed:
		return mixedBlocks
	}
	return allShort
}

const (
	maxBands   = 3 * 13
	longWindow = 3 // beside the short windows 0 to 2
	// firstMixedShort is the short band that follows the long ones in mixed blocks.
	firstMixedShort = 3
)

// band is the lines that share a scale factor. A short band is one for each window.
type band struct {
	start, end int // in the order of coding
	window     int
}

// layout is the bands of one shape at one rate.
type layout struct {
	bands     []band
	longLines int
	// place is where each line, in the order of coding, lies in a spectrum. It has room for
	// a last quadruple that runs over, and a length that spares the checks of bounds.
	place [1024]uint16
}

var layouts = sync.OnceValue(func() *[4][3][3]func() *layout {
	all := new([4][3][3]func() *layout)
	for version := range all {
		for rate := range all[version] {
			for s := range all[version][rate] {
				all[version][rate][s] = sync.OnceValue(func() *layout { return newLayout(&widths[version][rate], shape(s)) })
			}
		}
	}
	return all
})

func (h Header) layout(s shape) *layout { return layouts()[h.version()][h.rateIndex()][s]() }

func newLayout(w *bandWidths, s shape) *layout {
	l, firstShort := new(layout), [...]int{allLong: len(w.short), allShort: 0, mixedBlocks: firstMixedShort}[s]
	for _, width := range w.short[:firstShort] {
		l.longLines += 3 * int(width)
	}
	line := 0
	for i := 0; line < l.longLines; i++ {
		l.bands = append(l.bands, band{line, line + int(w.long[i]), longWindow})
		for range w.long[i] {
			l.place[line] = placeOf(line)
			line++
		}
	}
	for _, width := range w.short[firstShort:] {
		start := line
		for window := range 3 {
			l.bands = append(l.bands, band{line, line + int(width), window})
			for i := range int(width) { // the reordering of section 2.4.3.4.8
				l.place[line] = placeOf(start + 3*i + window)
				line++
			}
		}
	}
	return l
}

// placeOf puts a line in the row of its place within a subband, and the column of that subband.
func placeOf(frequency int) uint16 { return uint16(frequency%slots*subbands + frequency/slots) }

// regionEnds are the lines at which each of the three Huffman tables ends.
func (g *granule) regionEnds(h Header) [3]int {
	long, end := h.layout(allLong).bands, 2*g.pairs
	endOf := func(bands int) int { return min(end, long[min(bands, len(long))-1].end) }
	switch g.block {
	case normalBlock:
		return [3]int{endOf(g.regionBands[0]), endOf(g.regionBands[0] + g.regionBands[1]), end}
	case shortBlocks:
		return [3]int{min(end, h.layout(mixedBlocks).longLines), end, end}
	}
	return [3]int{endOf(8), end, end}
}
