package filters

import "math"

// Meter measures a sound as it streams past. The true peak is found in float32, and
// the rest in float64; nothing overflows. A float that is not finite counts as
// silence, and one from [WildLevel] up counts only in the peaks and AtFullScale.
type Meter[T Sound] struct {
	rate, bits      int
	weights         []float64
	shelf, highPass biquad
	states          [][4]float64
	between         *oversampler

	frames   int64
	tenths   int64      // finished stretches of 100 ms
	recent   [4]float64 // their weighted sums of squares, as a ring
	current  float64
	truePeak float32
	sum      float64
	squares  float64
	result   Measures
}

// Measures is what a [Meter] found. Levels are shares of full scale.
type Measures struct {
	Peak, TruePeak float64
	RMS, DC        float64 // over all channels
	AtFullScale    int64   // samples at either end of the range, or past it
	Loudness       Loudness
}

// NewMeter returns a Meter for one channel for each weight. BS.1770 gives 1 to
// front channels, 1.41 to surround ones and 0 to the LFE.
func NewMeter[T Sound](rate, bits int, weights []float64) *Meter[T] {
	m := &Meter[T]{rate: rate, bits: bits, weights: weights, states: make([][4]float64, len(weights))}
	m.shelf, m.highPass = kWeighting(rate)
	m.between = newOversampler(rate, len(weights))
	return m
}

// Add measures whole frames.
func (m *Meter[T]) Add(samples []T) {
	channels, scale := len(m.weights), FullScale[T](m.bits)
	for len(samples) > 0 {
		end := m.tenthEnd(m.tenths + 1)
		part := samples[:min(len(samples), int(min(end-m.frames, 4096))*channels)]
		samples, m.frames = samples[len(part):], m.frames+int64(len(part)/channels)
		m.addPeaks(part, scale)
		for c, weight := range m.weights {
			m.current += weight * m.filter(part, c)
		}
		if m.frames < end {
			continue
		}
		m.recent[m.tenths%4], m.current = m.current, 0
		m.tenths++
		if m.tenths >= 4 {
			length := float64(end - m.tenthEnd(m.tenths-4))
			m.result.Loudness.addBlock((m.recent[0] + m.recent[1] + m.recent[2] + m.recent[3]) / (length * scale * scale))
		}
	}
}

func (m *Meter[T]) tenthEnd(tenths int64) int64 { return (tenths*int64(m.rate) + 5) / 10 }

func (m *Meter[T]) addPeaks(samples []T, scale float64) {
	m.truePeak = raiseTruePeak(m.truePeak, m.between, samples)
	peak, top := Peak(samples, m.bits), scale-1
	if isFloat[T]() {
		top = 1
	}
	m.result.Peak = max(m.result.Peak, peak)
	for i := 0; peak*scale >= top && i < len(samples); i++ {
		if v := float64(samples[i]); (v >= top || v <= -scale) && isFinite(v) {
			m.result.AtFullScale++
		}
	}
}

// filter returns one channel's K-weighted sum of squares.
func (m *Meter[T]) filter(samples []T, channel int) (weighted float64) {
	s, h, z := &m.shelf, &m.highPass, &m.states[channel]
	z0, z1, z2, z3 := z[0], z[1], z[2], z[3]
	var sum, squares float64
	for i, step := channel, len(m.weights); i < len(samples); i += step {
		x := float64(samples[i])
		if isFloat[T]() && !isTame(x) {
			x = 0
		}
		sum, squares = sum+x, squares+x*x
		y := s[0]*x + z0
		z0, z1 = s[1]*x+z1-s[3]*y, s[2]*x-s[4]*y
		w := y + z2
		z2, z3 = z3-2*y-h[3]*w, y-h[4]*w
		weighted += w * w
	}
	// In silence the state would sink to subnormal numbers, which are slow.
	*z = [4]float64{z0, z1, z2, z3}
	if math.Abs(z0)+math.Abs(z1)+math.Abs(z2)+math.Abs(z3) < 1e-30 {
		*z = [4]float64{}
	}
	m.sum, m.squares = m.sum+sum, m.squares+squares
	return weighted
}

// Finish ends the sound, and returns its measures.
func (m *Meter[T]) Finish() Measures {
	scale := FullScale[T](m.bits)
	count := float64(max(1, m.frames*int64(len(m.weights))))
	m.truePeak = raiseTruePeak(m.truePeak, m.between, make([]T, oversampleTaps*len(m.weights)))
	m.result.TruePeak = max(m.result.Peak, float64(m.truePeak)/scale)
	m.result.RMS = math.Sqrt(m.squares/count) / scale
	m.result.DC = m.sum / count / scale
	return m.result
}
