package vec

import "github.com/satkit-go/satkit/numeric"

// AccumulateRows is [Accumulate] for several rows at once: it adds weights[k] ×
// src[k×stride + i], for every k, to each sums[i], exactly. It is the inner loop of
// a filter that runs down a picture. The caller chooses an S that is wide enough:
// a sum that leaves its range wraps. It panics if a row does not fit src.
func AccumulateRows[S Sum, T numeric.Integer](sums []S, src []T, stride int, weights []int16) {
	if len(sums) == 0 || len(weights) == 0 {
		return
	}
	checkRows(len(src), stride, len(weights), len(sums))
	done := 0
	if kernel, n := simd.accumulateRows[kindOf[T]()], inBlocks[T](len(sums)); kernel != nil && n > 0 && sizeOf[S]() == 4 {
		kernel(start(sums), start(src), n*sizeOf[T](), stride*sizeOf[T](), &weights[0], len(weights))
		done = n
	}
	if sums = sums[done:]; len(sums) == 0 {
		return
	}
	for k, weight := range weights {
		for i, sample := range src[k*stride+done:][:len(sums)] {
			sums[i] += S(sample) * S(weight)
		}
	}
}

// checkRows takes at least one row and one column.
func checkRows(length, stride, rows, columns int) {
	if length < columns || rows > 1 && (stride < columns || rows-1 > (length-columns)/stride) {
		panic("vec: rows that overlap, or do not fit their slice")
	}
}

// tileBytes is how much of each row a transposing kernel takes at a time. It takes
// as many rows as make a block of each column.
const tileBytes = 16

// Transpose makes columns of rows: it sets dst[x×dstStride + y] to src[y×srcStride + x],
// for each x under columns and y under rows. That lets [AccumulateRows] run across
// a picture. dst must not overlap src. It panics if a row does not fit its slice.
func Transpose[T numeric.Integer](dst []T, dstStride int, src []T, srcStride, columns, rows int) {
	if columns <= 0 || rows <= 0 {
		return
	}
	checkRows(len(src), srcStride, rows, columns)
	checkRows(len(dst), dstStride, columns, rows)
	size, tiledRows, tiledColumns := sizeOf[T](), 0, 0
	if kernel, tiles := simd.transpose[size], columns*size/tileBytes; kernel != nil && tiles > 0 {
		tiledRows, tiledColumns = inBlocks[T](rows), tiles*tileBytes/size
		for y := 0; y < tiledRows; y += blockBytes / size {
			kernel(start(dst[y:]), dstStride*size, start(src[y*srcStride:]), srcStride*size, tiles)
		}
	}
	if tiledColumns < columns {
		transposeEach(dst[tiledColumns*dstStride:], dstStride, src[tiledColumns:], srcStride, columns-tiledColumns, tiledRows)
	}
	if tiledRows < rows {
		transposeEach(dst[tiledRows:], dstStride, src[tiledRows*srcStride:], srcStride, columns, rows-tiledRows)
	}
}

func transposeEach[T numeric.Integer](dst []T, dstStride int, src []T, srcStride, columns, rows int) {
	for x := range columns {
		column := dst[x*dstStride:][:rows]
		for y := range column {
			column[y] = src[y*srcStride+x]
		}
	}
}
