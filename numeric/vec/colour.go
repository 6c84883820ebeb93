package vec

import (
	"math"
	"math/bits"
	"slices"

	"github.com/satkit-go/satkit/numeric"
)

// ToneCurves give the light of red, green and blue, from 0 for black to 1 for white. Each has
// two or more values, for evenly spaced levels from the least to the greatest, and is straight between them.
type ToneCurves [3][]float64

// ColourMap converts pixels to an RGB colour space: from levels to linear light, through a
// matrix, and to levels again. Make one with [NewColourMap] or [NewColourGrid]. Goroutines may share it.
type ColourMap[T Level] struct {
	inputs int
	// One of these two gives a pixel's light.
	curves [3][]int32 // by level
	grid   *colourGrid

	matrix [3][3]int64
	// One of these two gives the levels of light, by the size of T.
	bytes  [3]*[1 << byteIndexBits]uint8
	shorts [3]*[shortEntries]int32
}

const (
	lightBits  = 28 // of fraction, in an int32
	matrixBits = 24 // of fraction
	// maxFactor keeps the sum of three products within 63 bits.
	maxFactor = 32

	byteIndexBits = 16

	// Curves are steep near black, so the table for 16 bits has as many entries for each doubling of light.
	octaveBits   = 8
	shortEntries = (lightBits-octaveBits+1)<<octaveBits + 2
	shortBits    = 8 // of fraction, in its entries
)

// light is three linear quantities, with lightBits.
type light [3]int32

// NewColourMap returns the map between two spaces that have tone curves. Each row of the matrix
// makes one channel of the light of to from that of from. Light saturates at ±8 before the matrix,
// and factors at ±32. If each row sums to 1 and each space has one curve, greys stay exactly grey.
func NewColourMap[T Level](from ToneCurves, matrix [3][3]float64, to ToneCurves) *ColourMap[T] {
	m := newColourMap[T](3, matrix, to)
	m.curves = perCurve(from, func(curve []float64) []int32 {
		table := make([]int32, int(^T(0))+1)
		for level := range table {
			table[level] = rounded[int32](valueAt(curve, level, len(table)-1), 1<<lightBits)
		}
		return table
	})
	return m
}

func newColourMap[T Level](inputs int, matrix [3][3]float64, to ToneCurves) *ColourMap[T] {
	m := &ColourMap[T]{inputs: inputs}
	for i, row := range matrix {
		// Rounding the running sum, and not each factor, keeps the row's total.
		sum, before := 0.0, int64(0)
		for j, factor := range row {
			sum += min(max(factor, -maxFactor), maxFactor)
			m.matrix[i][j] = rounded[int64](sum, 1<<matrixBits) - before
			before += m.matrix[i][j]
		}
	}
	if sizeOf[T]() == 1 {
		m.bytes = perCurve(to, byteLevels)
	} else {
		m.shorts = perCurve(to, shortLevels)
	}
	return m
}

// Apply converts each pixel of src, and rounds to nearest. Colours that the new space lacks
// saturate, each channel alone. With alpha, every pixel has one more sample, which is copied.
// The two slices have one number of pixels, or it panics.
func (m *ColourMap[T]) Apply(dst, src []T, alpha bool) {
	dstStep, srcStep := 3+int(count(alpha)), m.inputs+int(count(alpha))
	pixels := len(dst) / dstStep
	checkLengths(len(dst), pixels*dstStep)
	checkLengths(len(src), pixels*srcStep)
	var room [256]light
	for len(dst) > 0 {
		lights := room[:min(len(room), len(dst)/dstStep)]
		switch {
		case m.grid == nil:
			lightByCurves(lights, src, srcStep, &m.curves)
		case m.inputs == 3:
			lightByCube(lights, src, srcStep, m.grid)
		default:
			lightByHypercube(lights, src, srcStep, m.grid)
		}
		if sizeOf[T]() == 1 {
			m.toBytes(dst, dstStep, lights)
		} else {
			m.toShorts(dst, dstStep, lights)
		}
		for i := 1; alpha && i <= len(lights); i++ {
			dst[i*dstStep-1] = src[i*srcStep-1]
		}
		dst, src = dst[len(lights)*dstStep:], src[len(lights)*srcStep:]
	}
}

func lightByCurves[T Level](lights []light, src []T, step int, curves *[3][]int32) {
	levels := int(^T(0)) + 1
	red, green, blue := curves[0][:levels], curves[1][:levels], curves[2][:levels]
	for i := range lights {
		pixel, l := src[i*step:i*step+3:i*step+3], &lights[i]
		l[0], l[1], l[2] = red[pixel[0]], green[pixel[1]], blue[pixel[2]]
	}
}

// toBytes and toShorts do one channel at a time, so that its factors stay in registers.
func (m *ColourMap[T]) toBytes(dst []T, step int, lights []light) {
	const shift = lightBits + matrixBits - byteIndexBits
	for channel, table := range m.bytes {
		a, b, c := m.matrix[channel][0], m.matrix[channel][1], m.matrix[channel][2]
		at := channel
		for i := range lights {
			l := &lights[i]
			sum := a*int64(l[0]) + b*int64(l[1]) + c*int64(l[2]) + 1<<(shift-1)
			dst[at] = T(table[numeric.SaturateCast[uint16](sum>>shift)])
			at += step
		}
	}
}

func (m *ColourMap[T]) toShorts(dst []T, step int, lights []light) {
	for channel, table := range m.shorts {
		a, b, c := m.matrix[channel][0], m.matrix[channel][1], m.matrix[channel][2]
		at := channel
		for i := range lights {
			l := &lights[i]
			sum := a*int64(l[0]) + b*int64(l[1]) + c*int64(l[2]) + 1<<(matrixBits-1)
			value := min(max(sum>>matrixBits, 0), 1<<lightBits)
			spacing := uint(bits.Len64(uint64(value)>>(octaveBits+1))) % 32 // of the entries here, as a power of 2
			entry, beyond := int64(spacing)<<octaveBits+value>>spacing, value&(1<<spacing-1)
			low, high := int64(table[entry]), int64(table[entry+1])
			dst[at] = T((low + (high-low)*beyond>>spacing + 1<<(shortBits-1)) >> shortBits) // between two levels
			at += step
		}
	}
}

func byteLevels(curve []float64) *[1 << byteIndexBits]uint8 {
	table, search := new([1 << byteIndexBits]uint8), levelSearch{curve: curve}
	for i := range table {
		table[i] = rounded[uint8](search.next(float64(i)/(1<<byteIndexBits)), math.MaxUint8)
	}
	return table
}

func shortLevels(curve []float64) *[shortEntries]int32 {
	table, search := new([shortEntries]int32), levelSearch{curve: curve}
	for i := range table {
		spacing := max(i>>octaveBits-1, 0)
		value := (i - spacing<<octaveBits) << spacing
		table[i] = rounded[int32](search.next(float64(value)/(1<<lightBits)), math.MaxUint16<<shortBits)
	}
	return table
}

// levelSearch inverts a curve, for amounts of light that are asked for in rising order.
type levelSearch struct {
	curve []float64
	at    int // every value before it is too dark
}

// next is the least level, from 0 to 1, that gives so much light, or 1 if none does.
func (s *levelSearch) next(wanted float64) float64 {
	for s.at < len(s.curve) && s.curve[s.at] < wanted {
		s.at++
	}
	switch s.at {
	case 0:
		return 0
	case len(s.curve):
		return 1
	}
	low, high := s.curve[s.at-1], s.curve[s.at]
	return (float64(s.at-1) + (wanted-low)/(high-low)) / float64(len(s.curve)-1)
}

// valueAt is a curve's value at one of the levels from 0 to top.
func valueAt(curve []float64, level, top int) float64 {
	place := int64(level) * int64(len(curve)-1)
	i, beyond := place/int64(top), place%int64(top)
	if beyond == 0 {
		return curve[i]
	}
	return curve[i] + (curve[i+1]-curve[i])*float64(beyond)/float64(top)
}

// perCurve makes one table for curves that are equal, as they mostly are.
func perCurve[Table []int32 | *[1 << byteIndexBits]uint8 | *[shortEntries]int32](curves ToneCurves, build func([]float64) Table) (tables [3]Table) {
	for i, curve := range curves {
		if i > 0 && slices.Equal(curve, curves[i-1]) {
			tables[i] = tables[i-1]
		} else {
			tables[i] = build(curve)
		}
	}
	return tables
}

func rounded[T numeric.Integer](x, scale float64) T {
	return numeric.SaturateFloat[T](math.Floor(float64(x*scale) + 0.5))
}
