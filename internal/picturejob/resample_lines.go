package picturejob

import (
	"unsafe"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

// lineMath makes a line of pixels, a row or a column, as a weighted sum of other lines.
// It hides the types of one layout's pixels, of the terms that they become, and of sums.
type lineMath struct {
	termScale, sumScale int // their bytes, for each byte of pixels
	// weigh makes terms. It is nil without alpha, where pixels are terms as they are.
	weigh func(terms, pixels []byte)
	// add adds lines of terms, which start stride bytes apart, each times its weight.
	add func(sums, terms []byte, stride int, weights []int16)
	// narrow saturates. Overshoot is the filter's doing, and so is not counted as clipping.
	narrow func(pixels, sums []byte)
}

func lineMathFor(layout picture.Layout) lineMath {
	switch channels := layout.Model.Channels(); {
	case layout.Model.HasAlpha() && layout.Depth == 16:
		return mathWithAlpha[uint16, uint32, int64](channels)
	case layout.Model.HasAlpha():
		return mathWithAlpha[uint8, uint16, int32](channels)
	case layout.Depth == 16:
		return opaqueMath[uint16]()
	}
	return opaqueMath[uint8]()
}

func opaqueMath[T uint8 | uint16]() lineMath {
	return lineMath{
		termScale: 1,
		sumScale:  4 / int(unsafe.Sizeof(T(0))),
		add:       addLines[int32, T],
		narrow:    func(pixels, sums []byte) { vec.Narrow(media.View[T](pixels), media.View[int32](sums), weightBits) },
	}
}

func mathWithAlpha[T uint8 | uint16, Term uint16 | uint32, S int32 | int64](channels int) lineMath {
	return lineMath{
		termScale: 2,
		sumScale:  4,
		weigh:     func(terms, pixels []byte) { vec.WeighByAlpha(media.View[Term](terms), media.View[T](pixels), channels) },
		add:       addLines[S, Term],
		narrow: func(pixels, sums []byte) {
			vec.NarrowByAlpha(media.View[T](pixels), media.View[S](sums), channels, weightBits)
		},
	}
}

// linesAtOnce is about how many places in memory a processor can read ahead of.
const linesAtOnce = 32

func addLines[S int32 | int64, Term uint8 | uint16 | uint32](sums, terms []byte, stride int, weights []int16) {
	for first := 0; first < len(weights); first += linesAtOnce {
		some := weights[first:min(first+linesAtOnce, len(weights))]
		vec.AccumulateRows(media.View[S](sums), media.View[Term](terms[first*stride:]), stride/int(unsafe.Sizeof(Term(0))), some)
	}
}

// transpose is vec.Transpose on elements of a size. The strides and rowBytes are in bytes.
func transpose(size int, dst []byte, dstStride int, src []byte, srcStride, rowBytes, rows int) {
	dstStride, srcStride, columns := dstStride/size, srcStride/size, rowBytes/size
	switch size {
	case 1:
		vec.Transpose(dst, dstStride, src, srcStride, columns, rows)
	case 2:
		vec.Transpose(media.View[uint16](dst), dstStride, media.View[uint16](src), srcStride, columns, rows)
	case 4:
		vec.Transpose(media.View[uint32](dst), dstStride, media.View[uint32](src), srcStride, columns, rows)
	default:
		vec.Transpose(media.View[int64](dst), dstStride, media.View[int64](src), srcStride, columns, rows)
	}
}
