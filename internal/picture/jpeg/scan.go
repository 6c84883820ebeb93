package jpeg

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/satkit-go/satkit/internal/media"
)

// scan is one pass of entropy-coded data (section B.2.3).
type scan struct {
	components  []*component
	first, last uint // of the zigzag
	shift       uint8
	refines     bool

	wide, high   int // in MCUs, which with one component are single blocks
	untilRestart int
	restarts     int
	endedBlocks  uint // left of an end-of-band run
}

func (d *decoder) parseScan(data []byte) (*scan, error) {
	d.scans++
	if d.scans > maxScans {
		return nil, media.OverLimit("1,000 JPEG scans")
	}
	if d.components == nil || len(data) < 6 || len(data) != 4+2*int(data[0]) {
		return nil, damaged("a bad scan header, or no frame header before it")
	}
	s := &scan{last: 63, wide: d.mcusWide, high: d.mcusHigh, untilRestart: d.restartInterval}
	if tail := data[len(data)-3:]; d.progressive {
		s.first = uint(tail[0])
		s.last = uint(tail[1])
		s.refines = tail[2]>>4 != 0
		s.shift = tail[2] & 15
		if s.first > s.last || s.last > 63 || s.first == 0 && s.last != 0 || s.first > 0 && data[0] != 1 || s.shift > 13 {
			return nil, damaged("a bad progressive scan")
		}
	}
	for spec := range slices.Chunk(data[1:len(data)-3], 2) {
		if err := d.addToScan(s, spec[0], spec[1]); err != nil {
			return nil, err
		}
	}
	if only := s.components[0]; len(s.components) == 1 {
		s.wide, s.high = ceilDiv(only.width, 8), ceilDiv(only.height, 8)
	}
	d.script = append(d.script, d.bandOf(s))
	d.bits.restart()
	return s, d.countVisits(s)
}

func (d *decoder) countVisits(s *scan) error {
	var blocks int64
	for i := range d.components {
		c := &d.components[i]
		own := int64(d.mcusWide*c.h) * int64(d.mcusHigh*c.v)
		if blocks += own; slices.Contains(s.components, c) {
			d.visits += own
		}
	}
	if d.visits > maxPasses*blocks && (d.visits > spareVisits || d.offset == nil) {
		return media.OverLimit(fmt.Sprintf("%d JPEG scans over each block", maxPasses))
	}
	return nil
}

// hasEveryPixel reports whether the scans so far leave nothing to refine.
func (d *decoder) hasEveryPixel() bool {
	return !slices.ContainsFunc(d.components, func(c component) bool { return c.finished != math.MaxUint64 })
}

func (d *decoder) addToScan(s *scan, id, tables byte) error {
	var c *component
	// Some writers give every component one id, and mean them in order.
	for i := range slices.Backward(d.components) {
		if d.components[i].id == id && !slices.Contains(s.components, &d.components[i]) {
			c = &d.components[i]
		}
	}
	if c == nil || tables&^0x33 != 0 {
		return damaged("a scan names a component or table that cannot be")
	}
	c.dc = d.huffmanTable(0, tables>>4)
	c.ac = d.huffmanTable(1, tables&3)
	c.prediction = 0
	if c.quant == nil {
		c.quant = d.quant[c.quantID]
	}
	if c.quant == nil || c.dc == nil && s.first == 0 && !s.refines || c.ac == nil && s.last > 0 {
		return damaged("a scan needs a table that is missing")
	}
	if !d.progressive {
		c.ac.makePairs()
	}
	for k, step := range c.quant {
		c.dequant[inversePlace[k]] = int16(step)
	}
	for k := s.first; k <= s.last && s.shift == 0; k++ {
		c.finished |= 1 << k
	}
	s.components = append(s.components, c)
	return nil
}

func (d *decoder) huffmanTable(class, id byte) *huffmanTable {
	if d.huffman[class][id] == nil && id < 2 {
		d.huffman[class][id] = newHuffmanTable(&typicalHuffman[class][id])
	}
	return d.huffman[class][id]
}

// blockRow makes rows only as data reaches them, so a false size costs no memory.
func (d *decoder) blockRow(c *component, y int) *blockRow {
	row := &c.rows[y%len(c.rows)]
	if row.blocks == nil {
		row.blocks = d.newBlocks(d.mcusWide * c.h)
		if d.progressive {
			row.nonzero = make([]uint64, len(row.blocks))
		}
	}
	return row
}

// spareBlocks passes rows from file to file. They are most of a batch's garbage, and
// each collection stops every worker.
var spareBlocks sync.Pool

// A larger picture's rows are not kept, or they would outlive its share of the memory budget.
const maxPooledPixels = 16 << 20

func (d *decoder) newBlocks(count int) []block {
	if d.width*d.height > maxPooledPixels {
		return make([]block, count)
	}
	blocks, ok := spareBlocks.Get().(*[]block)
	if ok && cap(*blocks) >= count {
		clear((*blocks)[:count])
	} else {
		blocks = new(make([]block, count))
	}
	d.env.Defer(func() { spareBlocks.Put(blocks) })
	return (*blocks)[:count]
}

// decodeRow decodes one row of a scan's MCUs.
func (d *decoder) decodeRow(s *scan, y int) error {
	// A lane is one row of blocks within the MCUs.
	type lane struct {
		*component
		*blockRow
		step int
	}
	lanes := make([]lane, 0, 16)
	for _, c := range s.components {
		h, v := c.h, c.v
		if len(s.components) == 1 {
			h, v = 1, 1
		}
		for i := range v {
			lanes = append(lanes, lane{c, d.blockRow(c, y*v+i), h})
		}
	}
	b := &d.bits
	for x := range s.wide {
		if d.restartInterval > 0 {
			if err := d.countToRestart(s); err != nil {
				return err
			}
		}
		for _, l := range lanes {
			for i := x * l.step; i < (x+1)*l.step; i++ {
				ok := b.ready()
				if ok && d.progressive {
					ok = s.decodeProgressive(b, l.component, &l.blocks[i], &l.nonzero[i])
				} else if ok {
					ok = b.decodeSequential(&l.blocks[i], l.component)
				}
				if !ok {
					return b.failure()
				}
			}
		}
	}
	if b.overrun() {
		return b.failure()
	}
	return nil
}

func (d *decoder) countToRestart(s *scan) error {
	s.untilRestart--
	if s.untilRestart >= 0 {
		return nil
	}
	marker, err := d.bits.finish()
	if err != nil {
		return err
	}
	if marker != markerRST0+byte(s.restarts%8) {
		return damaged("a restart marker is missing, so part of the picture is")
	}
	s.untilRestart = d.restartInterval - 1
	s.restarts++
	s.endedBlocks = 0
	for _, c := range s.components {
		c.prediction = 0
	}
	d.bits.restart()
	return nil
}

// nextScan follows the last block of a scan. It returns nil at the picture's end.
func (d *decoder) nextScan() (*scan, error) {
	if d.hasEveryPixel() {
		return d.scanAfterPixels()
	}
	marker, err := d.bits.finish()
	if err != nil {
		return nil, err
	}
	return d.readToScan(marker)
}

// heldBlockBytes is a block of coefficients, and the bits that say which are not zero.
const heldBlockBytes = 64*2 + 8

// leastCounted spares the rows of an ordinary picture a visit to the memory budget.
const leastCounted = 1 << 20

// start reads up to the pixels. It returns the scan to stream, or nil if it had
// to decode every scan.
func (d *decoder) start() (*scan, error) {
	s, err := d.readToScan(markerSOI)
	if err != nil {
		return nil, err
	}
	if s == nil {
		return nil, damaged("it has no picture")
	}
	streams := !d.progressive && len(s.components) == len(d.components)
	held := int64(0)
	for i := range d.components {
		c := &d.components[i]
		c.rows = make([]blockRow, c.v*d.mcusHigh)
		if streams {
			c.rows = c.rows[:c.v]
		}
		held += int64(len(c.rows)*d.mcusWide*c.h) * heldBlockBytes
	}
	if streams && held < leastCounted {
		return s, nil
	}
	if err := d.hold.Set(held); err != nil || streams {
		return s, err
	}
	for s != nil && err == nil {
		for y := 0; y < s.high && err == nil; y++ {
			err = d.decodeRow(s, y)
		}
		if err == nil {
			s, err = d.nextScan()
		}
	}
	if err == nil && slices.ContainsFunc(d.components, func(c component) bool { return c.quant == nil }) {
		err = damaged("a component has no scan")
	}
	return nil, err
}
