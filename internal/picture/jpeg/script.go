package jpeg

import "slices"

// band is what one scan codes (section G.1.1).
type band struct {
	channels    []int
	first, last uint // of the zigzag
	shift       uint // low bits that are left to later scans
	refines     bool // it has only the one bit above those
}

// maxBlocksInMCU is the limit of section B.2.3.
const maxBlocksInMCU = 10

// together gives a scan for every channel at once, or where an MCU would be too large, one for each.
func (l *layout) together(b band) []band {
	if l.blocksInMCU() > maxBlocksInMCU {
		return l.apart(b)
	}
	b.channels = []int{0, 1, 2, 3}[:len(l.channels)]
	return []band{b}
}

func (l *layout) apart(b band) (scans []band) {
	for i := range l.channels {
		b.channels = []int{i}
		scans = append(scans, b)
	}
	return scans
}

// script lists a file's scans. A progressive one has the usual: a coarse picture, its detail, and then the last bits.
// Chroma has too little detail to be worth as many scans.
func (l *layout) script(isProgressive bool) []band {
	if !isProgressive {
		return l.together(band{last: 63})
	}
	script := l.together(band{shift: 1})
	add := func(table token, b band) {
		for i, scan := range l.apart(b) {
			if l.channels[i].table == table {
				script = append(script, scan)
			}
		}
	}
	add(lumaTable, band{first: 1, last: 5, shift: 2})
	add(chromaTable, band{first: 1, last: 63, shift: 1})
	add(lumaTable, band{first: 6, last: 63, shift: 2})
	add(lumaTable, band{first: 1, last: 63, shift: 1, refines: true})
	script = append(script, l.together(band{refines: true})...)
	add(chromaTable, band{first: 1, last: 63, refines: true})
	add(lumaTable, band{first: 1, last: 63, refines: true})
	return script
}

func (d *decoder) bandOf(s *scan) band {
	b := band{first: s.first, last: s.last, shift: uint(s.shift), refines: s.refines}
	for i := range d.components {
		if slices.Contains(s.components, &d.components[i]) {
			b.channels = append(b.channels, i)
		}
	}
	return b
}

// maxScansWritten is more than any encoder's own choice. Each has its buffers.
const maxScansWritten = 24

// canFollow reports whether a source's progressive script gives every bit once, and in the
// order of section G.1.1.1. Some encoders search for the one that suits their picture best.
func (l *layout) canFollow(script []band) bool {
	const untold = -1
	bitsLeft := slices.Repeat([]int{untold}, 64*len(l.channels))
	for _, b := range script {
		if len(b.channels) > 1 && l.blocksInMCU() > maxBlocksInMCU {
			return false
		}
		before := untold
		if b.refines {
			before = int(b.shift) + 1
		}
		for _, i := range b.channels {
			left := bitsLeft[64*i:]
			for k := b.first; k <= b.last; k++ {
				if left[k] != before || k > 0 && left[0] == untold {
					return false
				}
				left[k] = int(b.shift)
			}
		}
	}
	return len(script) <= maxScansWritten && !slices.ContainsFunc(bitsLeft, func(left int) bool { return left != 0 })
}

// appendHeader adds the scan header of section B.2.3.
func (b *band) appendHeader(file []byte, l *layout) []byte {
	header := []byte{byte(len(b.channels))}
	for _, i := range b.channels {
		c := &l.channels[i]
		var tables token
		if b.first == 0 && !b.refines {
			tables = c.table << 4
		}
		if b.last > 0 {
			tables |= c.table
		}
		header = append(header, c.id, byte(tables))
	}
	shifts := b.shift
	if b.refines {
		shifts |= (b.shift + 1) << 4
	}
	return appendSegment(file, markerSOS, header, []byte{byte(b.first), byte(b.last), byte(shifts)})
}
