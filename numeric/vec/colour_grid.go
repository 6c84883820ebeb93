package vec

import "math"

// colourGrid has the light of a lattice of colours, and interpolates between the corners of the
// simplex that a pixel lies in. So a grey depends only on the lattice's greys.
type colourGrid struct {
	places  []gridPlace // by level, along any axis
	strides [4]uint32
	nodes   []node
}

// gridPlace is a cell along an axis, and how far into it, from 0 to wholeCell.
type gridPlace struct{ cell, share uint32 }

// node has, in 16 bits each, the root of each light plus a little, which changes more evenly between nodes
// than light does. Light is (root² - blackRoot²) / 2^(2×rootBits), from -1/64 to nearly 4.
type node uint64

const (
	shareBits = 16
	wholeCell = 1 << shareBits
	rootBits  = 15
	blackRoot = 1 << (rootBits - 3)
	// maxNodes keeps offsets, and places along an axis, within 32 bits.
	maxNodes = 1 << 24
)

// NewGridColourTransform is [NewColourTransform] from a space of 3 or 4 samples a pixel that is any smooth function.
// It calls from for every combination of the marks, with a slice that it then reuses, and interpolates
// between the results. Those are kept in 16 bits, more finely near black, and saturate at -1/64 and
// near 4, so XYZ suits them better than RGB. The marks are levels that rise from 0 to 1, with at
// most 2^24 combinations, or it panics.
func NewGridColourTransform[T Level](inputs int, marks []float64, from func(levels []float64) [3]float64, matrix [3][3]float64, to ToneCurves) *ColourTransform[T] {
	if inputs != 3 && inputs != 4 {
		panic("vec: a colour grid has 3 or 4 inputs")
	}
	checkMarks(marks, inputs)
	g, size := &colourGrid{places: placesAmong(marks, int(^T(0)))}, 1
	for axis := inputs - 1; axis >= 0; axis-- {
		g.strides[axis] = uint32(size)
		size *= len(marks)
	}
	g.nodes = make([]node, size)
	levels := make([]float64, inputs)
	for i := range g.nodes {
		for axis := range levels {
			levels[axis] = marks[i/int(g.strides[axis])%len(marks)]
		}
		for channel, value := range from(levels) {
			const little = blackRoot * blackRoot / float64(1<<(2*rootBits))
			if math.IsNaN(value) {
				value = 0
			}
			g.nodes[i] |= node(rounded[uint16](math.Sqrt(max(value+little, 0)), 1<<rootBits)) << (16 * channel)
		}
	}
	m := newColourTransform[T](inputs, matrix, to)
	m.grid = g
	return m
}

func checkMarks(marks []float64, inputs int) {
	rises := len(marks) >= 2 && marks[0] == 0 && marks[len(marks)-1] == 1
	for i := 1; rises && i < len(marks); i++ {
		rises = marks[i] > marks[i-1]
	}
	if !rises {
		panic("vec: marks that do not rise from 0 to 1")
	}
	if math.Pow(float64(len(marks)), float64(inputs)) > maxNodes {
		panic("vec: a colour grid of more than 2^24 points")
	}
}

func placesAmong(marks []float64, top int) []gridPlace {
	places, search := make([]gridPlace, top+1), levelSearch{curve: marks}
	cells := uint32(len(marks) - 1)
	for level := range places {
		along := rounded[uint32](search.next(float64(level)/float64(top)), float64(cells*wholeCell))
		cell := min(along/wholeCell, cells-1)
		places[level] = gridPlace{cell, along - cell*wholeCell}
	}
	return places
}

// edge is a step along one axis: its share in the high half, so that edges sort by it, and its stride in the low.
type edge int64

func (e edge) share() uint64  { return uint64(e >> 32) }
func (e edge) stride() uint32 { return uint32(e) }

// longerFirst has no branch, which photos would make unpredictable.
func longerFirst(a, b edge) (_, _ edge) {
	shortfall := a - b
	shortfall &= shortfall >> 63 // 0 unless it is negative
	return a - shortfall, b + shortfall
}

// along returns the offset of a level's cell on an axis, and the way across it.
func (g *colourGrid) along(axis, level int) (uint32, edge) {
	p, stride := g.places[level], g.strides[axis]
	return p.cell * stride, edge(p.share)<<32 | edge(stride)
}

// roots is a weighted sum of nodes, whose weights come to wholeCell, so each has 32 bits.
type roots struct{ firstAndLast, middle uint64 }

func (r roots) plus(n node, weight uint64) roots {
	return roots{r.firstAndLast + uint64(n&0xFFFF_0000_FFFF)*weight, r.middle + uint64(uint32(n)>>16)*weight}
}

func (l *light) setSquares(r roots) {
	l[0], l[1], l[2] = squared(uint32(r.firstAndLast)), squared(uint32(r.middle)), squared(uint32(r.firstAndLast>>32))
}

func squared(root uint32) int32 {
	const black = blackRoot * blackRoot >> (2*rootBits - lightBits)
	return int32(uint64(root)*uint64(root)>>(2*(rootBits+shareBits)-lightBits)) - black // under 2^30
}

// lightByCube walks from a cell's first corner to its last, along the axes in the order of their shares.
func lightByCube[T Level](lights []light, src []T, step int, g *colourGrid) {
	for i := range lights {
		pixel := src[i*step : i*step+3 : i*step+3]
		x, a := g.along(0, int(pixel[0]))
		y, b := g.along(1, int(pixel[1]))
		z, c := g.along(2, int(pixel[2]))
		a, b = longerFirst(a, b)
		b, c = longerFirst(b, c)
		a, b = longerFirst(a, b)
		at := x + y + z
		sum := roots{}.plus(g.nodes[at], wholeCell-a.share())
		at += a.stride()
		sum = sum.plus(g.nodes[at], a.share()-b.share())
		at += b.stride()
		sum = sum.plus(g.nodes[at], b.share()-c.share())
		sum = sum.plus(g.nodes[at+c.stride()], c.share())
		lights[i].setSquares(sum)
	}
}

func lightByHypercube[T Level](lights []light, src []T, step int, g *colourGrid) {
	for i := range lights {
		pixel := src[i*step : i*step+4 : i*step+4]
		w, a := g.along(0, int(pixel[0]))
		x, b := g.along(1, int(pixel[1]))
		y, c := g.along(2, int(pixel[2]))
		z, d := g.along(3, int(pixel[3]))
		at := w + x + y + z
		a, b = longerFirst(a, b)
		c, d = longerFirst(c, d)
		a, c = longerFirst(a, c)
		b, d = longerFirst(b, d)
		b, c = longerFirst(b, c)
		sum := roots{}.plus(g.nodes[at], wholeCell-a.share())
		at += a.stride()
		sum = sum.plus(g.nodes[at], a.share()-b.share())
		at += b.stride()
		sum = sum.plus(g.nodes[at], b.share()-c.share())
		at += c.stride()
		sum = sum.plus(g.nodes[at], c.share()-d.share())
		sum = sum.plus(g.nodes[at+d.stride()], d.share())
		lights[i].setSquares(sum)
	}
}
