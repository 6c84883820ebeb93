package layer3

import (
	"math"
	"sync"
)

// aliasFactors are cs and ca, from the coefficients of table B.9.
var aliasFactors = func() (factors [8][2]float32) {
	for i, c := range [8]float64{-0.6, -0.535, -0.33, -0.185, -0.095, -0.041, -0.0142, -0.0037} {
		length := math.Sqrt(1 + float64(c*c))
		factors[i] = [2]float32{float32(1 / length), float32(c / length)}
	}
	return factors
}()

// reduceAliases works on the borders between long subbands (section 2.4.3.4.10.1),
// and returns how many subbands are then used.
func reduceAliases(lines *spectrum, used, longSubbands int) int {
	if longSubbands == subbands {
		crossBorders(lines)
	} else {
		crossBordersGo(lines, longSubbands-1)
	}
	if used > 0 && used < longSubbands {
		used++
	}
	return used
}

// blockMatrix takes a subband's 18 lines to 36 windowed samples (section 2.4.3.4.10.2).
type blockMatrix [2 * slots][slots]float32

var blockMatrices = sync.OnceValue(func() *[4]blockMatrix {
	matrices := new([4]blockMatrix)
	for _, block := range []blockType{normalBlock, startBlock, stopBlock} {
		for t := range 2 * slots {
			for k := range slots {
				matrices[block][t][k] = float32(longWindowAt(block, t) * cosine((2*t+1+slots)*(2*k+1), 4*slots))
			}
		}
	}
	// Three windows of 12 samples overlap by half, in the middle of the 36. Their lines take turns.
	for line := range slots {
		window, k := line%3, line/3
		for t := range 12 {
			matrices[shortBlocks][6+6*window+t][line] = float32(sineWindow(t, 12) * cosine((2*t+1+6)*(2*k+1), 24))
		}
	}
	return matrices
})

// cosine is cos(π × n ÷ d), and exactly 0 where it should be.
func cosine(n, d int) float64 {
	if n %= 2 * d; 2*n == d || 2*n == 3*d {
		return 0
	}
	return math.Cos(math.Pi * float64(n) / float64(d))
}

func sineWindow(t, length int) float64 { return math.Sin(math.Pi * float64(2*t+1) / float64(2*length)) }

func longWindowAt(block blockType, t int) float64 {
	if block == stopBlock {
		t = 2*slots - 1 - t
	}
	switch {
	case block == normalBlock || t < 18:
		return sineWindow(t, 36)
	case t < 24:
		return 1
	case t < 30:
		return sineWindow(t-18, 12)
	}
	return 0
}

// hybrid turns each subband's lines into its samples.
type hybrid struct {
	samples [slots]row
	overlap [slots]row // the second half of the last block
	used    int        // subbands of overlap
}

// transform returns a row of subband samples for each slot, and how many subbands they use.
// The lowest normalSubbands take the normal block, whatever the others take.
func (h *hybrid) transform(lines *spectrum, used int, block blockType, normalSubbands int) (*[slots]row, int) {
	if normalSubbands == 0 {
		h.apply(lines, block)
	} else {
		normal := *h
		normal.apply(lines, normalBlock)
		h.apply(lines, block)
		for t := range slots {
			copy(h.samples[t][:normalSubbands], normal.samples[t][:])
			copy(h.overlap[t][:normalSubbands], normal.overlap[t][:])
		}
	}
	used, h.used = max(used, h.used), used
	return &h.samples, used
}

// apply also negates the odd samples of odd subbands (section 2.4.3.4.10.5).
func (h *hybrid) apply(lines *spectrum, block blockType) {
	matrix := &blockMatrices()[block]
	combine(&h.samples, &h.overlap, &alternating, lines[:GranuleSamples], flat(matrix[:slots]), slots, slots)
	combine(&h.overlap, &silence, &alternating, lines[:GranuleSamples], flat(matrix[slots:]), slots, slots)
}
