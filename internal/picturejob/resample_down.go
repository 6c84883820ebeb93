package picturejob

import (
	"cmp"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// downPass changes a frame's height. It holds only the rows of one window.
type downPass struct {
	env      *media.Env
	src      rowSource
	axis     axis
	math     lineMath
	rowBytes int

	read, given int    // rows
	ring        buffer // has the terms of row y at y modulo ringRows
	ringRows    int
	pixels      buffer // rows on their way to being terms
	sums        buffer
	weights     buffer
}

// start begins a frame, and keeps the memory of the last.
func (p *downPass) start(src rowSource, frame *picture.Frame, down axis) {
	p.src, p.axis, p.math, p.rowBytes = src, down, lineMathFor(frame.Layout), frame.RowBytes()
	p.read, p.given, p.ringRows = 0, 0, down.maxTaps()
}

func (p *downPass) ReadRows(rows []byte) error {
	if p.given == 0 {
		if err := p.allocate(); err != nil {
			return err
		}
	}
	stride := p.rowBytes * p.math.termScale
	for row := range slices.Chunk(rows, p.rowBytes) {
		w := p.axis.window(p.given, media.View[int16](p.weights.bytes))
		if err := p.readUpTo(w.end()); err != nil {
			return err
		}
		slot := w.first % p.ringRows
		beforeWrap := min(len(w.weights), p.ringRows-slot)
		clear(p.sums.bytes)
		p.math.add(p.sums.bytes, p.ring.bytes[slot*stride:], stride, w.weights[:beforeWrap])
		p.math.add(p.sums.bytes, p.ring.bytes, stride, w.weights[beforeWrap:])
		p.math.narrow(row, p.sums.bytes)
		p.given++
	}
	return nil
}

func (p *downPass) allocate() error {
	if err := p.ring.resize(p.env, p.ringRows*p.rowBytes*p.math.termScale); err != nil {
		return err
	}
	return cmp.Or(p.sums.resize(p.env, p.rowBytes*p.math.sumScale), p.weights.resize(p.env, 2*p.ringRows))
}

func (p *downPass) readUpTo(end int) error {
	stride := p.rowBytes * p.math.termScale
	for p.read < end {
		slot := p.read % p.ringRows
		count := min(end-p.read, p.ringRows-slot, max(1, blockBytes/p.rowBytes))
		if err := p.readTerms(p.ring.bytes[slot*stride:][:count*stride]); err != nil {
			return err
		}
		p.read += count
	}
	return nil
}

func (p *downPass) readTerms(terms []byte) error {
	if p.math.weigh == nil {
		return p.src.ReadRows(terms)
	}
	if err := p.pixels.resize(p.env, len(terms)/p.math.termScale); err != nil {
		return err
	}
	if err := p.src.ReadRows(p.pixels.bytes); err != nil {
		return err
	}
	p.math.weigh(terms, p.pixels.bytes)
	return nil
}
