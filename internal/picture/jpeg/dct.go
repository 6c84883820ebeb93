package jpeg

import "github.com/satkit-go/satkit/numeric"

// block is 64 coefficients, in the order that a transform's kernel likes:
// see inversePlace and forwardPlace.
type block [64]int16

// basis[k][x] is the DCT of section A.3.3 times √2, with 14 fraction bits. That makes
// the DC weight exact, so a flat block that lies halfway rounds as it does in libjpeg.
var basis = func() (b [8][8]int32) {
	cosines := [9]int32{8192, 11363, 10703, 9633, 8192, 6436, 4433, 2260, 0} // of sixteenths of π; the first is for k = 0
	for k := range 8 {
		for x := range 8 {
			angle := (2*x + 1) * k % 32
			angle = min(angle, 32-angle)
			if angle > 8 {
				b[k][x] = -cosines[16-angle]
			} else {
				b[k][x] = cosines[angle]
			}
		}
	}
	return b
}()

// laneOrder pairs the frequencies that one multiply-add combines.
var laneOrder = [8]int{0, 4, 2, 6, 1, 3, 5, 7}

// inverseIndex is where the inverse transform wants frequency (u, v).
var inverseIndex = func() (index [8][8]uint8) {
	for i, u := range laneOrder {
		for j, v := range laneOrder {
			index[u][v] = uint8(i/2*16 + j*2 + i%2)
		}
	}
	return index
}()

// The place in a block of each coefficient of the zigzag, for each transform.
var inversePlace, forwardPlace = func() (inverse, forward [64]uint8) {
	for k, f := range zigzag {
		inverse[k], forward[k] = inverseIndex[f.u][f.v], uint8(f.u*8+f.v)
	}
	return inverse, forward
}()

func roundShift(n int32, shift uint) int32 { return (n + 1<<(shift-1)) >> shift }

// inverseDCT dequantises a row of blocks into eight rows of dst, and clears them.
// The first pass keeps 5 fraction bits.
func inverseDCT(dst []byte, stride int, blocks []block, quant *block) {
	_ = dst[7*stride+8*len(blocks)-1]
	if simd.inverseDCT != nil {
		simd.inverseDCT(&dst[0], stride, &blocks[0], quant, len(blocks))
		return
	}
	for i := range blocks {
		var across [8][8]int32
		for v := range 8 {
			var line [8]int32
			for u := range line {
				line[u] = int32(blocks[i][inverseIndex[u][v]&63] * quant[inverseIndex[u][v]&63])
			}
			for x, sum := range inverse1D(&line) {
				across[x][v] = int32(numeric.SaturateCast[int16](roundShift(sum, 9)))
			}
		}
		for x := range across {
			for y, sum := range inverse1D(&across[x]) {
				dst[y*stride+8*i+x] = numeric.SaturateCast[uint8](roundShift(sum, 20) + 128)
			}
		}
		blocks[i] = block{}
	}
}

func inverse1D(in *[8]int32) (out [8]int32) {
	for x := range 4 {
		even := in[0]*basis[0][x] + in[2]*basis[2][x] + in[4]*basis[4][x] + in[6]*basis[6][x]
		odd := in[1]*basis[1][x] + in[3]*basis[3][x] + in[5]*basis[5][x] + in[7]*basis[7][x]
		out[x], out[7-x] = even+odd, even-odd
	}
	return out
}

// reciprocalsOf gives 2¹⁶ ÷ step for each place of a forward block.
func reciprocalsOf(table *quantTable) *[64]int32 {
	var reciprocals [64]int32
	for k, step := range table {
		reciprocals[forwardPlace[k]] = (1<<16 + int32(step)/2) / int32(step)
	}
	return &reciprocals
}

// forwardDCT transforms and quantises eight rows of src. Bit k of each nonzero
// says whether coefficient k of the zigzag is. Both passes keep 4 fraction bits.
func forwardDCT(blocks []block, nonzero []uint64, src []byte, stride int, reciprocals *[64]int32) {
	_, _ = src[7*stride+8*len(blocks)-1], nonzero[len(blocks)-1]
	if simd.forwardDCT != nil {
		simd.forwardDCT(&blocks[0], &nonzero[0], &src[0], stride, reciprocals, len(blocks))
		return
	}
	for i := range blocks {
		var down [8][8]int32
		for x := range 8 {
			var line [8]int32
			for y := range line {
				line[y] = int32(src[y*stride+8*i+x]) - 128
			}
			for v, sum := range forward1D(&line) {
				down[v][x] = roundShift(sum, 10)
			}
		}
		for v := range down {
			for u, sum := range forward1D(&down[v]) {
				blocks[i][u*8+v] = int16(roundShift(roundShift(sum, 15)*reciprocals[u*8+v], 20))
			}
		}
		nonzero[i] = 0
		for k, place := range forwardPlace {
			nonzero[i] |= uint64(min(uint16(blocks[i][place]), 1)) << k
		}
	}
}

func forward1D(in *[8]int32) (out [8]int32) {
	folded := [2][4]int32{{in[0] + in[7], in[1] + in[6], in[2] + in[5], in[3] + in[4]}, {in[0] - in[7], in[1] - in[6], in[2] - in[5], in[3] - in[4]}}
	for k := range out {
		half := &folded[k%2]
		out[k] = half[0]*basis[k][0] + half[1]*basis[k][1] + half[2]*basis[k][2] + half[3]*basis[k][3]
	}
	return out
}
