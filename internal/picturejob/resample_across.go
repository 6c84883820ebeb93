package picturejob

import (
	"cmp"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const (
	// bandRows is the height of a band: a column of it fills a vector of bytes.
	bandRows = 32
	// maxBandBytes makes the bands of a very wide picture lower, and so slower.
	maxBandBytes = 8 << 20
	// columnsAtOnce is how many columns of a result are summed before they are narrowed.
	columnsAtOnce = 32
)

// acrossPass changes a frame's width. It turns a band of rows into columns, which are
// then summed just as rows are.
type acrossPass struct {
	env      *media.Env
	src      rowSource
	shrinker shrunkRowSource // read in place of src, or nil
	layout   picture.Layout
	math     lineMath
	windows  windowTable

	rowsLeft          int // of the source
	height            int // of a full band
	inBytes, outBytes int // of a row

	band       buffer
	nextFactor int // of a row that was read for the next band, and is this one's first; or 0

	columns, terms, sums, narrowed buffer

	result buffer
	unread []byte // of result
	factor int    // how often each of its rows is given
	copies int    // given of the first unread row
}

// start begins a frame, and keeps the memory of the last.
func (p *acrossPass) start(src rowSource, shrinker shrunkRowSource, frame *picture.Frame, across axis) {
	p.src, p.shrinker, p.layout, p.math = src, shrinker, frame.Layout, lineMathFor(frame.Layout)
	p.windows.use(across)
	p.rowsLeft, p.inBytes, p.outBytes = frame.Height, frame.RowBytes(), across.to*frame.PixelBytes()
	p.height = max(1, min(bandRows, maxBandBytes/max(p.inBytes, p.outBytes)))
	p.nextFactor, p.unread, p.copies = 0, nil, 0
}

func (p *acrossPass) ReadRows(rows []byte) error {
	for row := range slices.Chunk(rows, p.outBytes) {
		if len(p.unread) == 0 {
			if err := p.nextBand(); err != nil {
				return err
			}
		}
		copy(row, p.unread)
		if p.copies++; p.copies == p.factor {
			p.unread, p.copies = p.unread[p.outBytes:], 0
		}
	}
	return nil
}

func (p *acrossPass) nextBand() error {
	if err := p.band.resize(p.env, p.height*p.inBytes); err != nil {
		return err
	}
	if p.shrinker != nil {
		return p.nextShrunkBand()
	}
	count := min(p.height, p.rowsLeft)
	p.rowsLeft -= count
	if err := p.src.ReadRows(p.band.bytes[:count*p.inBytes]); err != nil {
		return err
	}
	return p.resampleBand(count, 1)
}

// nextShrunkBand ends a band early where the factor changes.
func (p *acrossPass) nextShrunkBand() error {
	count, bandFactor := min(p.nextFactor, 1), p.nextFactor
	for p.nextFactor = 0; count < p.height && p.rowsLeft > 0; count++ {
		row := p.band.bytes[count*p.inBytes:][:p.inBytes]
		factor, err := p.shrinker.ReadShrunkRow(row)
		if err != nil {
			return err
		}
		p.rowsLeft -= factor
		if bandFactor = cmp.Or(bandFactor, factor); factor != bandFactor {
			err := p.resampleBand(count, bandFactor)
			copy(p.band.bytes, row)
			p.nextFactor = factor
			return err
		}
	}
	return p.resampleBand(count, bandFactor)
}

// resampleBand makes the result of the band's first rows. The rest of the band goes
// through the kernels too, since they are fastest on a full one, and is not given out.
func (p *acrossPass) resampleBand(count, factor int) error {
	windows, err := p.windows.grouped(p.env, factor)
	if err != nil {
		return err
	}
	pixelBytes := p.layout.PixelBytes()
	columnBytes := p.height * pixelBytes
	terms, err := p.bandAsColumns((p.windows.axis.from + factor - 1) / factor)
	if err == nil {
		err = p.result.resize(p.env, p.height*p.outBytes)
	}
	if err == nil {
		err = cmp.Or(p.narrowed.resize(p.env, columnsAtOnce*columnBytes), p.sums.resize(p.env, columnsAtOnce*columnBytes*p.math.sumScale))
	}
	if err != nil {
		return err
	}
	termStride, sumStride, size := columnBytes*p.math.termScale, columnBytes*p.math.sumScale, p.elementBytes()
	for left := 0; left < len(windows); left += columnsAtOnce {
		some := windows[left:min(left+columnsAtOnce, len(windows))]
		sums, narrowed := p.sums.bytes[:len(some)*sumStride], p.narrowed.bytes[:len(some)*columnBytes]
		clear(sums)
		for i, w := range some {
			p.math.add(sums[i*sumStride:][:sumStride], terms[w.first*termStride:], termStride, w.weights)
		}
		p.math.narrow(narrowed, sums)
		transpose(size, p.result.bytes[left*pixelBytes:], p.outBytes, narrowed, p.height*size, p.height*size, len(some)*pixelBytes/size)
	}
	p.unread, p.factor = p.result.bytes[:count*p.outBytes], factor
	return nil
}

// bandAsColumns returns the terms of so many columns.
func (p *acrossPass) bandAsColumns(width int) ([]byte, error) {
	rowBytes, size := width*p.layout.PixelBytes(), p.elementBytes()
	if err := p.columns.resize(p.env, p.height*rowBytes); err != nil {
		return nil, err
	}
	transpose(size, p.columns.bytes, p.height*size, p.band.bytes, p.inBytes, rowBytes, p.height)
	if p.math.weigh == nil {
		return p.columns.bytes, nil
	}
	if err := p.terms.resize(p.env, len(p.columns.bytes)*p.math.termScale); err != nil {
		return nil, err
	}
	p.math.weigh(p.terms.bytes, p.columns.bytes)
	return p.terms.bytes, nil
}

// elementBytes is what a transposition keeps together. Colours stay beside their alpha.
func (p *acrossPass) elementBytes() int {
	if p.layout.Model.HasAlpha() {
		return p.layout.PixelBytes()
	}
	return p.layout.Depth / 8
}

// windowTable keeps every window of an axis, which each band needs again.
type windowTable struct {
	axis     axis
	byFactor map[int][]window
	hold     *media.Hold
}

// windowBytes is the size of a window without its weights.
const windowBytes = 32

func (t *windowTable) use(a axis) {
	if t.axis != a {
		t.axis, t.byFactor = a, map[int][]window{}
	}
}

func (t *windowTable) bytesFor(factors int) int64 {
	if factors == 0 { // there may be no axis
		return 0
	}
	return int64(factors) * int64(t.axis.to) * int64(windowBytes+2*t.axis.maxTaps())
}

// grouped gives the windows for rows whose pixels each stand for so many.
func (t *windowTable) grouped(env *media.Env, factor int) ([]window, error) {
	if windows, known := t.byFactor[factor]; known {
		return windows, nil
	}
	if bytes := t.bytesFor(len(t.byFactor) + 1); bytes > uncountedBytes {
		if t.hold == nil {
			t.hold = env.NewHold()
		}
		if err := t.hold.Set(bytes); err != nil {
			return nil, err
		}
	}
	taps := t.axis.maxTaps()
	windows, weights, full := make([]window, t.axis.to), make([]int16, t.axis.to*taps), make([]int16, taps)
	for i := range windows {
		windows[i] = t.axis.window(i, full).grouped(factor, weights)
		weights = weights[len(windows[i].weights):]
	}
	t.byFactor[factor] = windows
	return windows, nil
}
