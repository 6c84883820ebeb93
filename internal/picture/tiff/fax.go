package tiff

import (
	"bufio"
	"io"
	"math/bits"
	"sync"
)

// faxReader decodes ITU-T T.4 and T.6, and TIFF's own form without line ends.
// The ccitt package lacks that form, two-dimensional T.4 and fill bits, which are
// what fax machines write. Each Read gives one row, in which 1 is a black run.
type faxReader struct {
	src         *bufio.Reader
	width       int
	compression int
	twoWay      bool // each line of T.4 says whether it is coded against the last

	held, count  uint32
	padding      uint32 // bits of held that lie past the data
	above, edges []int  // where the colour changes, starting from white
}

const longestRunCode = 13

type runCode struct{ length, run uint16 }

var runTables = sync.OnceValue(func() *[2][1 << longestRunCode]runCode {
	tables := new([2][1 << longestRunCode]runCode)
	for colour, codes := range runCodes {
		for i, code := range codes {
			length := bits.Len16(code) - 1
			for rest := range 1 << (longestRunCode - length) {
				tables[colour][int(code^1<<length)<<(longestRunCode-length)|rest] = runCode{uint16(length), uint16(max(i, (i-63)*64))}
			}
		}
	}
	return tables
})

var errFax = damaged("a fax code makes no sense")

func (f *faxReader) peek(n uint32) uint32 {
	for f.count < n {
		b, err := f.src.ReadByte()
		f.held, f.count = f.held<<8|uint32(b), f.count+8
		if err != nil {
			f.padding += 8
		}
	}
	return f.held >> (f.count - n) & (1<<n - 1)
}

func (f *faxReader) take(n uint32) uint32 {
	value := f.peek(n)
	f.count -= n
	return value
}

func (f *faxReader) overrun() bool { return f.count < f.padding }

func (f *faxReader) Read(row []byte) (int, error) {
	againstAbove := f.compression == compressionGroup4
	if f.compression == compressionHuffman {
		f.count &^= 7
	}
	if f.compression == compressionGroup3 && f.peek(11) == 0 { // an end of line, after any fill
		for f.take(1) == 0 && !f.overrun() { //nolint:revive // the condition does the work
		}
	}
	if f.compression == compressionGroup3 && f.twoWay {
		againstAbove = f.take(1) == 0
	}
	f.edges = append(f.edges, f.width, f.width, f.width) // so that every search for an edge ends
	f.above, f.edges = f.edges, f.above[:0]
	ok := againstAbove && f.readDifferences() || !againstAbove && f.readRuns()
	if f.overrun() {
		return 0, io.ErrUnexpectedEOF
	} else if !ok {
		return 0, errFax
	}
	clear(row)
	f.edges = append(f.edges, f.width)
	for i := 0; i+1 < len(f.edges); i += 2 {
		for x := f.edges[i]; x < f.edges[i+1]; x++ {
			row[x/8] |= 0x80 >> (x % 8)
		}
	}
	return len(row), nil
}

// addRun reads a run of the current colour that starts at x, and returns its end.
func (f *faxReader) addRun(x int) (end int, ok bool) {
	for table := &runTables()[len(f.edges)%2]; x <= f.width && len(f.edges) <= 2*f.width+2; {
		code := table[f.peek(longestRunCode)]
		f.count, x = f.count-uint32(code.length), x+int(code.run)
		if code.run < 64 {
			f.edges = append(f.edges, x)
			return x, code.length > 0 && x <= f.width
		}
	}
	return x, false
}

func (f *faxReader) readRuns() (ok bool) {
	for x := 0; x < f.width; {
		if x, ok = f.addRun(x); !ok {
			return false
		}
	}
	return true
}

// readDifferences is section 4.2.1.3 of T.4, with its names a0, b1 and b2.
func (f *faxReader) readDifferences() (ok bool) {
	for a0, b1 := -1, 0; a0 < f.width; {
		// Stepping back by a pair finds an edge that a vertical step to the left has uncovered.
		for b1 = max(b1&^1-2, 0) | len(f.edges)%2; f.above[b1] <= a0; {
			b1 += 2
		}
		zeros := uint32(bits.LeadingZeros8(uint8(f.peek(8))))
		f.count -= min(zeros+1, 8)
		switch zeros {
		case 3: // pass
			a0 = f.above[min(b1+1, len(f.above)-1)]
		case 2: // horizontal
			if a0, ok = f.addRun(max(a0, 0)); ok {
				a0, ok = f.addRun(a0)
			}
			if !ok {
				return false
			}
		case 0, 1, 4, 5: // vertical, by 0 to 3
			a1 := f.above[b1]
			if distance := [...]int{0, 1, 4: 2, 3}[zeros]; distance > 0 {
				a1 += distance * (2*int(f.take(1)) - 1)
			}
			if a1 < max(a0, 0) || a1 > f.width || len(f.edges) > 2*f.width+2 {
				return false
			}
			a0, f.edges = a1, append(f.edges, a1)
		default:
			return false
		}
	}
	return true
}
