package vec

import (
	"math"
	"slices"

	"github.com/satkit-go/satkit/numeric"
)

// ToneCurves give the light of red, green and blue, from 0 for black to 1 for white. Each has values
// for evenly spaced levels from the least to the greatest, and is straight between them. A function
// that is given a curve of fewer than two values panics. None keeps a curve.
type ToneCurves [3][]float64

// ColourTransform converts pixels to an RGB colour space: from levels to linear light, through a
// matrix, and to levels again. Make one with [NewColourTransform] or [NewGridColourTransform], since
// the zero value is of no use. Goroutines may share it.
type ColourTransform[T Level] struct {
	inputs int
	// One of these two gives a pixel's light.
	curves [3][]int32 // by level
	grid   *colourGrid

	matrix [3][3]int64
	packed *packedLight // curves and matrix in one, or nil
	// One of these two gives the levels of light, by the size of T.
	bytes  [3]*byteTable
	shorts [3]*shortTable
}

const (
	lightBits  = 28 // of fraction, in an int32
	matrixBits = 24 // of fraction
	// maxFactor keeps the sum of three products within 63 bits.
	maxFactor = 32
)

// light is three linear quantities, with lightBits.
type light [3]int32

// NewColourTransform converts between two spaces that have tone curves. Each row of the matrix
// makes one channel of the light of to from that of from. Light saturates at ±8 before the matrix,
// and factors at ±32; NaN counts as 0. Where a curve of to is flat or falls, light gets the least level
// that reaches it. If each row sums to 1 and each space has one curve, greys stay exactly grey.
func NewColourTransform[T Level](from ToneCurves, matrix [3][3]float64, to ToneCurves) *ColourTransform[T] {
	m := newColourTransform[T](3, matrix, to)
	m.curves = perCurve(from, func(curve []float64) []int32 {
		table := make([]int32, int(^T(0))+1)
		for level := range table {
			table[level] = rounded[int32](valueAt(curve, level, len(table)-1), 1<<lightBits)
		}
		return table
	})
	if sizeOf[T]() == 1 {
		m.packed = packLight(&m.curves, &m.matrix)
	}
	return m
}

func newColourTransform[T Level](inputs int, matrix [3][3]float64, to ToneCurves) *ColourTransform[T] {
	m := &ColourTransform[T]{inputs: inputs}
	for i, row := range matrix {
		// Rounding the running sum, and not each factor, keeps the row's total.
		sum, before := 0.0, int64(0)
		for j, factor := range row {
			if !math.IsNaN(factor) {
				sum += min(max(factor, -maxFactor), maxFactor)
			}
			m.matrix[i][j] = rounded[int64](sum, 1<<matrixBits) - before
			before += m.matrix[i][j]
		}
	}
	if sizeOf[T]() == 1 {
		m.bytes = perCurve(to, newByteTable)
	} else {
		m.shorts = perCurve(to, newShortTable)
	}
	return m
}

// Apply converts each pixel of src, and rounds to nearest. For 8-bit samples light is first kept to
// 1/65,536, which merges the darkest levels of a curve as steep as a plain power. Colours that
// the new space lacks saturate, each channel alone, and are not counted. With alpha, every pixel has
// one more sample, which is copied. The two slices have one number of whole pixels, or it panics.
// They may be the very same, unless src has four colour samples a pixel.
func (m *ColourTransform[T]) Apply(dst, src []T, alpha bool) {
	dstStep, srcStep := 3+int(count(alpha)), m.inputs+int(count(alpha))
	pixels := len(dst) / dstStep
	checkLengths(len(dst), pixels*dstStep)
	checkLengths(len(src), pixels*srcStep)
	if m.packed != nil {
		applyPacked(dst, src, dstStep, m.packed, &m.bytes)
	} else {
		m.applyInPasses(dst, dstStep, src, srcStep)
	}
	for i := 1; alpha && i <= pixels; i++ {
		dst[i*dstStep-1] = src[i*srcStep-1]
	}
}

func (m *ColourTransform[T]) applyInPasses(dst []T, dstStep int, src []T, srcStep int) {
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
		transform(lights, &m.matrix)
		if sizeOf[T]() == 1 {
			toBytes(dst, dstStep, lights, &m.bytes)
		} else {
			toShorts(dst, dstStep, lights, &m.shorts)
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

// transform leaves light from 0 to just under 1. It is a pass of its own because the
// compiler saturates by branches whatever is then used as an index.
func transform(lights []light, m *[3][3]int64) {
	for i := range lights {
		l := &lights[i]
		x, y, z := int64(l[0]), int64(l[1]), int64(l[2])
		l[0] = inGamut(m[0][0]*x + m[0][1]*y + m[0][2]*z)
		l[1] = inGamut(m[1][0]*x + m[1][1]*y + m[1][2]*z)
		l[2] = inGamut(m[2][0]*x + m[2][1]*y + m[2][2]*z)
	}
}

func inGamut(sum int64) int32 { return int32(min(max(sum>>matrixBits, 0), 1<<lightBits-1)) }

func toBytes[T Level](dst []T, step int, lights []light, tables *[3]*byteTable) {
	const shift = lightBits - byteIndexBits
	red, green, blue := tables[0], tables[1], tables[2]
	for i := range lights {
		pixel, l := dst[i*step:i*step+3:i*step+3], &lights[i]
		pixel[0], pixel[1], pixel[2] = T(red[uint16(l[0]>>shift)]), T(green[uint16(l[1]>>shift)]), T(blue[uint16(l[2]>>shift)])
	}
}

func toShorts[T Level](dst []T, step int, lights []light, tables *[3]*shortTable) {
	red, green, blue := tables[0], tables[1], tables[2]
	for i := range lights {
		pixel, l := dst[i*step:i*step+3:i*step+3], &lights[i]
		pixel[0], pixel[1], pixel[2] = T(red.level(l[0])), T(green.level(l[1])), T(blue.level(l[2]))
	}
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
func perCurve[Table []int32 | *byteTable | *shortTable](curves ToneCurves, build func([]float64) Table) (tables [3]Table) {
	for i, curve := range curves {
		if len(curve) < 2 {
			panic("vec: a tone curve of fewer than two values")
		}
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
