package png

// The filter types of section 9.2.
const (
	filterNone = iota
	filterSub
	filterUp
	filterAverage
	filterPaeth
	filterTypes
)

// margin is the room on both sides of a row. On the left it holds zeros; on the
// right, kernels may read and write anything.
const margin = 32

// kernels holds nil wherever a back end has nothing better than Go.
type kernels struct {
	// An unfilter goes a pixel at a time, and touches up to 32 bytes past n.
	unfilter [filterTypes]func(dst, src, above *byte, n, step int)
	// A filter takes a multiple of 32 bytes, and returns the sum of their magnitudes.
	filter [filterTypes]func(dst, row, above *byte, n, step int) int
}

var simd = detect()

// line is a row with its margins.
type line []byte

// lineBytes is the size of the line for a row of n bytes.
func lineBytes(n int) int { return n + 2*margin }

func threeLines(memory []byte) (first, second, third line) {
	n := len(memory) / 3
	return memory[:n:n], memory[n : 2*n : 2*n], memory[2*n:]
}

func (l line) bytes() []byte { return l[margin : len(l)-margin] }

func predict(kind byte, left, above, corner byte) byte {
	a, b, c := int(left), int(above), int(corner)
	switch kind {
	case filterSub:
		return left
	case filterUp:
		return above
	case filterAverage:
		return byte((a + b) / 2)
	case filterPaeth:
		// Section 9.4, by where 3c − a − b lies against the lesser and greater of a and b.
		pivot, best := 3*c-a-b, c
		if max(a, b) <= pivot {
			best = min(a, b)
		}
		if pivot <= min(a, b) {
			best = max(a, b)
		}
		return byte(best)
	}
	return 0
}

func unfilter(kind byte, dst, src, above line, step int) {
	n := len(dst.bytes())
	if kind == filterNone {
		copy(dst.bytes(), src.bytes())
		return
	}
	if kernel := simd.unfilter[kind]; kernel != nil {
		kernel(&dst[margin], &src[margin], &above[margin], n, step)
		return
	}
	for i := margin; i < margin+n; i++ {
		dst[i] = src[i] + predict(kind, dst[i-step], above[i], above[i-step])
	}
}

// filter returns the sum of the results' magnitudes, taken as signed bytes.
func filter(kind byte, dst []byte, row, above line, step int) (cost int) {
	done := 0
	if kernel := simd.filter[kind]; kernel != nil && len(dst) >= 32 {
		done = len(dst) &^ 31
		cost = kernel(&dst[0], &row[margin], &above[margin], done, step)
	}
	for i := done; i < len(dst); i++ {
		at := margin + i
		dst[i] = row[at] - predict(kind, row[at-step], above[at], above[at-step])
		cost += int(min(dst[i], -dst[i]))
	}
	return cost
}
