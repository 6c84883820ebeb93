package filters

import "math"

// Loudness is the gating blocks of one or more sounds, by ITU-R BS.1770. It keeps
// them in bins of 0.01 LU, so its size does not grow. The zero value is silence.
type Loudness struct {
	bins map[int]bin
}

type bin struct {
	blocks int64
	energy float64
}

const (
	absoluteGate = -70 // LUFS
	relativeGate = -10 // LU
)

func lufs(energy float64) float64 { return -0.691 + 10*math.Log10(energy) }

func (l *Loudness) add(index int, b bin) {
	if l.bins == nil {
		l.bins = map[int]bin{}
	}
	l.bins[index] = bin{l.bins[index].blocks + b.blocks, l.bins[index].energy + b.energy}
}

func (l *Loudness) addBlock(energy float64) {
	if level := lufs(energy); level > absoluteGate {
		l.add(min(int((level-absoluteGate)*100), loudestBin), bin{1, energy})
	}
}

// loudestBin, 200 LU over the gate, also takes every block above it.
const loudestBin = 20000

// Merge adds the blocks of another sound, as for an album.
func (l *Loudness) Merge(other Loudness) {
	for index, b := range other.bins {
		l.add(index, b)
	}
}

// LUFS returns the integrated loudness, or −Inf if the sound is shorter than 400 ms
// or never passes −70 LUFS. Blocks within 0.01 LU of each other are gated together.
func (l Loudness) LUFS() float64 {
	above := func(gate float64) float64 {
		var total bin
		for index := range loudestBin + 1 { // in order, so that the sum repeats
			if b, ok := l.bins[index]; ok && lufs(b.energy/float64(b.blocks)) > gate {
				total = bin{total.blocks + b.blocks, total.energy + b.energy}
			}
		}
		return lufs(total.energy / float64(max(total.blocks, 1)))
	}
	return above(above(absoluteGate) + relativeGate)
}

// biquad is b0, b1, b2, a1, a2.
type biquad [5]float64

// kWeighting gives the standard's shelf and high-pass at any rate, by the bilinear
// transform of the analogue filters that its 48 kHz coefficients come from.
func kWeighting(rate int) (shelf, highPass biquad) {
	poles := func(frequency, q float64) (k, a0 float64, filter biquad) {
		k = math.Tan(math.Pi * min(frequency/float64(rate), 0.49))
		a0 = 1 + k/q + k*k
		return k, a0, biquad{1, -2, 1, 2 * (k*k - 1) / a0, (1 - k/q + k*k) / a0}
	}
	const shelfQ = 0.7071752369554196
	k, a0, shelf := poles(1681.974450955533, shelfQ)
	high := math.Pow(10, 3.999843853973347/20)
	band := math.Pow(high, 0.4996667741545416) * k / shelfQ
	shelf[0] = (high + band + k*k) / a0
	shelf[1] = 2 * (k*k - high) / a0
	shelf[2] = (high - band + k*k) / a0
	_, _, highPass = poles(38.13547087602444, 0.5003270373238773)
	return shelf, highPass
}
