package filters

import "github.com/satkit-go/satkit/numeric/vec"

// The filter at the lower rate: 117 dB down from its Nyquist rate on.
const (
	sincTaps   = 128
	sincCutoff = 0.9415
	sincBeta   = 11.93

	maxExactBank = 1 << 19 // coefficients; beyond it, rows are interpolated
	// Interpolating between this many rows a sample errs by under −125 dB.
	interpolatedRows = 2048
)

// bank is the filter for up results from each down samples, as a row for each phase.
type bank struct {
	up, down     int
	taps, rows   int
	coefficients []float32
}

// newBank returns a bank's shape, without its coefficients.
func newBank(up, down int) *bank {
	common := up
	for rest := down; rest != 0; {
		common, rest = rest, common%rest
	}
	b := &bank{up: up / common, down: down / common}
	b.taps = (int(sincTaps*b.widening()) + 7) &^ 7 // vec.Convolve takes multiples of 8
	b.rows = b.up
	if b.rows*b.taps > maxExactBank {
		b.rows = int(interpolatedRows / b.widening())
	}
	return b
}

// widening is how many samples stand for one at the lower rate.
func (b *bank) widening() float64 { return max(1, float64(b.down)/float64(b.up)) }

func (b *bank) size() int { return (b.rows + 1) * b.taps }

func (b *bank) fill() {
	b.coefficients = make([]float32, b.size())
	for row := range b.rows + 1 {
		fillSinc(b.row(row), float64(row)/float64(b.rows), sincCutoff/b.widening(), sincBeta)
	}
}

func (b *bank) row(n int) []float32 { return b.coefficients[n*b.taps:][:b.taps] }

// polyphase is one channel's way through a bank.
type polyphase struct {
	bank  *bank
	held  []float32
	phase int // of the next result, in 1/up of a sample from the start of held
}

// ready counts the results whose samples have all arrived.
func (p *polyphase) ready() int {
	b := p.bank
	span := (len(p.held)-b.taps+1)*b.up - p.phase
	return (max(span, 0) + b.down - 1) / b.down
}

// drain appends so many results, which are ready.
func (p *polyphase) drain(dst []float32, count int) []float32 {
	b, at := p.bank, len(dst)
	dst = append(dst, make([]float32, count)...)
	if b.rows == b.up {
		p.exact(dst[at:])
	} else {
		p.interpolated(dst[at:])
	}
	p.phase += count * b.down
	if used := p.phase / b.up; used > 0 {
		p.held = p.held[:copy(p.held, p.held[used:])]
	}
	p.phase %= b.up
	return dst
}

// pad adds the silence that lets the last sample leave the filter.
func (p *polyphase) pad() { p.held = append(p.held, make([]float32, p.bank.taps)...) }

// exact makes together the results that share a row.
func (p *polyphase) exact(dst []float32) {
	b := p.bank
	for i := range min(b.up, len(dst)) {
		position := p.phase + i*b.down
		vec.Convolve(dst[i:], b.up, p.held[position/b.up:], b.down, b.row(position%b.up), (len(dst)-i+b.up-1)/b.up)
	}
}

func (p *polyphase) interpolated(dst []float32) {
	b, pair := p.bank, make([]float32, 2)
	for i := range dst {
		position := p.phase + i*b.down
		fine := position % b.up * b.rows
		// The samples are the taps here, and slide over two rows of the bank.
		vec.Convolve(pair, 1, b.coefficients[fine/b.up*b.taps:], b.taps, p.held[position/b.up:][:b.taps], 2)
		dst[i] = pair[0] + float32((pair[1]-pair[0])*(float32(fine%b.up)/float32(b.up)))
	}
}
