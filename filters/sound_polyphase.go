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

func newBank(up, down int) *bank {
	common := up
	for rest := down; rest != 0; {
		common, rest = rest, common%rest
	}
	b := &bank{up: up / common, down: down / common}
	widening := max(1, float64(down)/float64(up))
	b.taps, b.rows = (int(sincTaps*widening)+7)&^7, b.up
	if b.rows*b.taps > maxExactBank {
		b.rows = int(interpolatedRows / widening)
	}
	b.coefficients = make([]float32, (b.rows+1)*b.taps)
	for row := range b.rows + 1 {
		fillSinc(b.row(row), float64(row)/float64(b.rows), sincCutoff/widening, sincBeta)
	}
	return b
}

func (b *bank) row(n int) []float32 { return b.coefficients[n*b.taps:][:b.taps] }

// polyphase is one channel's way through a bank.
type polyphase struct {
	*bank
	held  []float32
	phase int // of the next result, in 1/up of a sample from the start of held
}

// drain appends every result whose samples have all arrived.
func (p *polyphase) drain(dst []float32) []float32 {
	span := (len(p.held)-p.taps+1)*p.up - p.phase
	if span <= 0 {
		return dst
	}
	at, count := len(dst), (span+p.down-1)/p.down
	dst = append(dst, make([]float32, count)...)
	if p.rows == p.up {
		p.exact(dst[at:])
	} else {
		p.interpolated(dst[at:])
	}
	p.phase += count * p.down
	p.held = p.held[:copy(p.held, p.held[p.phase/p.up:])]
	p.phase %= p.up
	return dst
}

// exact makes together the results that share a row.
func (p *polyphase) exact(dst []float32) {
	for i := range min(p.up, len(dst)) {
		position := p.phase + i*p.down
		vec.Convolve(dst[i:], p.up, p.held[position/p.up:], p.down, p.row(position%p.up), (len(dst)-i+p.up-1)/p.up)
	}
}

func (p *polyphase) interpolated(dst []float32) {
	pair := make([]float32, 2)
	for i := range dst {
		position := p.phase + i*p.down
		fine := position % p.up * p.rows
		// The samples are the taps here, and slide over two rows of the bank.
		vec.Convolve(pair, 1, p.coefficients[fine/p.up*p.taps:], p.taps, p.held[position/p.up:][:p.taps], 2)
		dst[i] = pair[0] + float32((pair[1]-pair[0])*(float32(fine%p.up)/float32(p.up)))
	}
}
