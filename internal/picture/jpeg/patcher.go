package jpeg

import (
	"cmp"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
)

const (
	// dcPerLevel is what one level on every sample adds to the DC coefficient (section A.3.3).
	dcPerLevel = 8
	// The range of a DC coefficient, in which every difference has a baseline code (table F.1).
	leastDC, greatestDC = -1024, 1023

	// slack is how many levels a sample may lie outside the range, before or after an offset, in a
	// block that keeps its coefficients. Rounding the offset to steps can put it there, and that
	// must not stop the opposite offset from undoing it.
	slack = 1
)

// cells has a bit for each square of 8 by 8 pixels in an MCU, which is at most 4 of them wide.
type cells uint16

func cellAt(x, y int) cells { return 1 << (4*y + x) }

// patcher brings strips up to date with their edited pixels. A block whose pixels have only moved
// by the offset has its DC coefficient moved. Any other is encoded again, as the writer would.
type patcher struct {
	output  *layout
	offset  int
	shift   shift
	moves   []dcMove // by channel
	sampler *sampler
	painter *painter

	// By MCU: the cells that an offset does not explain, and those with samples at the
	// end of the range that it moves away from.
	touched, atEnd []cells
	// What markChanges has found in a row of cells so far.
	changed, lowest []byte

	pixels  []byte
	scratch []block
}

func newPatcher(source *layout, offset int) *patcher {
	p := &patcher{offset: offset, painter: newPainter(source)}
	rise := max(offset, -offset)
	p.shift = shift{rise: byte(rise), highest: byte(255 - rise)}
	if rise > slack { // else the slack would add up, save after save
		p.shift.highest += slack
	}
	if offset < 0 {
		p.shift.flip = 0xFF
	}
	channels := slices.Clone(source.channels)
	for i := range channels {
		c, move := &channels[i], dcMove{times: 1}
		if c.showsOffset() {
			move = dcMoveFor(offset, int(c.quant[0]))
		}
		c.quant[0] /= uint16(move.times)
		p.moves = append(p.moves, move)
	}
	l := newLayout(source.width, source.height, source.space, channels)
	p.output, p.sampler, p.scratch = l, newSampler(l), make([]block, l.mcusWide*l.maxH)
	p.touched, p.atEnd = make([]cells, l.mcusWide), make([]cells, l.mcusWide)
	rowBytes := l.mcusWide * 8 * l.maxH * len(channels)
	p.changed, p.lowest, p.pixels = make([]byte, rowBytes), make([]byte, rowBytes), make([]byte, rowBytes)
	return p
}

// dcMove makes a DC coefficient so many times itself, plus so many steps.
type dcMove struct{ times, plus int }

// dcMoveFor rounds an offset to whole steps, alike in both directions. A step so coarse that this
// misses by a level or more is divided, by the least number that brings it within half a level.
func dcMoveFor(offset, step int) dcMove {
	wanted, allowed := dcPerLevel*max(offset, -offset), dcPerLevel-1
	for times := 1; ; times, allowed = times+1, dcPerLevel/2 {
		if step%times != 0 {
			continue
		}
		finer := step / times
		steps := (wanted + finer/2) / finer
		if miss := steps*finer - wanted; max(miss, -miss) > allowed {
			continue
		}
		if offset < 0 {
			steps = -steps
		}
		return dcMove{times, steps}
	}
}

// add takes the next row of pixels, as it was and as it is, and reports whether it completes a strip.
func (p *patcher) add(before, after []byte) (completes bool) {
	y := p.sampler.y
	p.shift.markChanges(p.changed, p.lowest, before, after)
	if completes = p.sampler.add(after); completes || y%8 == 7 {
		p.gather(p.touched, y/8, p.changed)
		p.gather(p.atEnd, y/8, p.lowest)
		clear(p.changed)
		clear(p.lowest)
	}
	return completes
}

// gather marks, in row y of the cells of some MCUs, those in which a flag is set.
func (p *patcher) gather(mcus []cells, y int, flags []byte) {
	cellsWide, words := p.output.maxH, media.View[int64](flags)
	if len(p.output.channels) == 1 {
		for mcu, word := range words[:len(mcus)] {
			mcus[mcu] |= cells(min(uint64(word), 1))
		}
		return
	}
	for mcu := range mcus {
		var found cells
		for x := range cellsWide {
			found |= cells(min(uint64(words[0]|words[1]|words[2]), 1)) << (x & 3)
			words = words[3:]
		}
		mcus[mcu] |= found * cellAt(0, y)
	}
}

// patch follows the last row of a strip.
func (p *patcher) patch(blocks strip) {
	if p.offset != 0 {
		p.touchClamped(blocks)
	}
	for i := range blocks {
		for v, row := range blocks[i] {
			p.patchRow(row, i, v)
		}
	}
	clear(p.touched)
	clear(p.atEnd)
}

// touchClamped finds the cells in which decoding clamped a sample. Moving their DC would bring
// into view the ringing that lies beyond the range.
func (p *patcher) touchClamped(blocks strip) {
	const group = kernelPixels / 8 // MCUs that are a whole number of the kernels' widths
	isInDoubt := func(first int) bool {
		for mcu := first; mcu < min(first+group, len(p.atEnd)); mcu++ {
			if p.atEnd[mcu]&^p.touched[mcu] != 0 {
				return true
			}
		}
		return false
	}
	for first := 0; first < len(p.atEnd); first += group {
		end := first
		for isInDoubt(end) {
			end += group
		}
		if end > first {
			p.touchClampedIn(blocks, first, min(end, len(p.atEnd)))
			first = end
		}
	}
}

// touchClampedIn looks for samples that stay at the end of the range though they are moved by more than the slack.
func (p *patcher) touchClampedIn(blocks strip, first, end int) {
	l := p.output
	for i, c := range l.channels {
		for v, row := range blocks[i] {
			copies := p.scratch[:copy(p.scratch, row[first*c.h:end*c.h])]
			p.painter.paint(copies, i, v, (slack+1)*cmp.Compare(p.offset, 0))
		}
	}
	pixels := p.pixels[:(min(end*8*l.maxH, l.width)-first*8*l.maxH)*len(l.channels)]
	rows := (p.sampler.rows-1)%(8*l.maxV) + 1
	for y := range rows {
		p.painter.row(pixels, y)
		p.shift.markChanges(p.changed, p.lowest, pixels, pixels)
		if y%8 == 7 || y == rows-1 {
			p.gather(p.touched[first:end], y/8, p.lowest)
			clear(p.lowest[:len(pixels)])
		}
	}
	clear(p.changed[:len(pixels)])
}

// patchRow does row v of channel i.
func (p *patcher) patchRow(row []block, i, v int) {
	l, c, move := p.output, &p.output.channels[i], p.moves[i]
	var covers [4]cells // by a block's column in its MCU
	for x := range c.h {
		for cellY := v * l.maxV / c.v; cellY < ceilDiv((v+1)*l.maxV, c.v); cellY++ {
			for cellX := x * l.maxH / c.h; cellX < ceilDiv((x+1)*l.maxH, c.h); cellX++ {
				covers[x] |= cellAt(cellX, cellY)
			}
		}
	}
	from, x := 0, 0 // the blocks between these are to be encoded
	for _, touched := range p.touched {
		for _, covered := range covers[:c.h] {
			if touched&covered == 0 && move.apply(&row[x]) {
				if from < x {
					p.encode(row[from:x], i, v, from)
				}
				from = x + 1
			}
			x++
		}
	}
	if from < x {
		p.encode(row[from:], i, v, from)
	}
}

// apply reports whether the coefficient stays in range.
func (m dcMove) apply(b *block) bool {
	if m == (dcMove{times: 1}) {
		return true
	}
	dc := int(b[0])*m.times + m.plus
	b[0] = int16(dc)
	return dc >= leastDC && dc <= greatestDC
}

func (p *patcher) encode(blocks []block, i, v, x int) {
	encoded, from := p.scratch[:len(blocks)], &forwardPlaceOf
	p.sampler.transform(encoded, i, v, x)
	for n := range blocks {
		dst, src := &blocks[n], &encoded[n]
		for at := 0; at <= len(dst)-4; at += 4 {
			dst[at], dst[at+1] = src[from[at]&63], src[from[at+1]&63]
			dst[at+2], dst[at+3] = src[from[at+2]&63], src[from[at+3]&63]
		}
	}
}

// forwardPlaceOf is by the place in a block that was read.
var forwardPlaceOf = func() (places [64]uint8) {
	for k, place := range inversePlace {
		places[place] = forwardPlace[k]
	}
	return places
}()
