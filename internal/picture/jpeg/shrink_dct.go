package jpeg

import "github.com/satkit-go/satkit/numeric"

// shrunkBasis is basis for a block of 2 or 4 samples a side, each of which stands for a run
// of the 8. They are chosen so that a block of those runs has the true block's lowest
// frequencies at their full strength, where the runs' plain means would blur them.
func shrunkBasis(side int) (weights [4][4]int32) {
	run := 8 / side
	for k := range side {
		var sums [4]int64
		var whole, kept int64 // the wave's energy, and that of its means times run
		for x, weight := range basis[k] {
			sums[x/run] += int64(weight)
			whole += int64(weight) * int64(weight)
		}
		for _, sum := range sums {
			kept += sum * sum
		}
		for x, sum := range sums {
			weights[k][x] = int32(sum * whole / kept)
		}
	}
	return weights
}

var basisOf2, basisOf4 = shrunkBasis(2), shrunkBasis(4)

// shrinkDCT is inverseDCT into side × side samples a block, where side is 1, 2 or 4.
// It reads only that many of the lowest frequencies, and leaves the blocks as they are.
func shrinkDCT(dst []byte, stride, side int, blocks []block, quant *block) {
	_ = dst[(side-1)*stride+side*len(blocks)-1]
	switch side {
	case 1:
		for i := range blocks {
			dst[i] = numeric.SaturateCast[uint8](meanOf(&blocks[i], quant))
		}
	case 2:
		shrinkTo2(dst, dst[stride:], blocks, quant)
	default:
		shrinkTo4(dst, stride, blocks, quant)
	}
}

// meanOf is a block's mean level, rounded as inverseDCT rounds it and not yet saturated.
func meanOf(b, quant *block) int32 { return roundShift(int32(b[0]*quant[0]), 3) + 128 }

func shrinkTo2(upper, lower []byte, blocks []block, quant *block) {
	const across, down, shift = 32, 8, 29 // inverseIndex of (1, 0) and (0, 1); the gain of two passes
	flat, tilt := int64(basisOf2[0][0]), int64(basisOf2[1][0])
	sample := func(sum int64) uint8 { return numeric.SaturateCast[uint8](sum >> shift) }
	for i := range blocks {
		at := func(place int) int64 { return int64(blocks[i][place] * quant[place]) }
		mean, sideways := at(0)*(flat*flat)+128<<shift+1<<(shift-1), at(across)*(flat*tilt)
		upward, twist := at(down)*(flat*tilt), at(across+down)*(tilt*tilt)
		upper[2*i], upper[2*i+1] = sample(mean+upward+(sideways+twist)), sample(mean+upward-(sideways+twist))
		lower[2*i], lower[2*i+1] = sample(mean-upward+(sideways-twist)), sample(mean-upward-(sideways-twist))
	}
}

// shrinkTo4 rounds as inverseDCT does.
func shrinkTo4(dst []byte, stride int, blocks []block, quant *block) {
	done := 0
	if simd.shrinkTo4 != nil && len(blocks) > 1 {
		done = len(blocks) &^ 1
		simd.shrinkTo4(&dst[0], stride, &blocks[0], quant, done)
	}
	for i := done; i < len(blocks); i++ {
		var across [4][4]int32
		for v := range 4 {
			var line [4]int32
			for u := range line {
				line[u] = int32(blocks[i][inverseIndex[u][v]&63] * quant[inverseIndex[u][v]&63])
			}
			for x, sum := range inverseOf4(&line) {
				across[x][v] = int32(numeric.SaturateCast[int16](roundShift(sum, 9)))
			}
		}
		for x := range across {
			for y, sum := range inverseOf4(&across[x]) {
				dst[y*stride+4*i+x] = numeric.SaturateCast[uint8](roundShift(sum, 20) + 128)
			}
		}
	}
}

func inverseOf4(in *[4]int32) (out [4]int32) {
	for x := range 2 {
		even, odd := in[0]*basisOf4[0][x]+in[2]*basisOf4[2][x], in[1]*basisOf4[1][x]+in[3]*basisOf4[3][x]
		out[x], out[3-x] = even+odd, even-odd
	}
	return out
}

// measureBlocks gives the sum of the squares of each block's dequantised coefficients. With
// a step of 0 for DC, that is 64 times its variance. Only a damaged file's can wrap.
func measureBlocks(energies []uint32, blocks []block, quant *block) {
	energies = energies[:len(blocks)]
	if simd.measureBlocks != nil {
		simd.measureBlocks(&energies[0], &blocks[0], quant, len(blocks))
		return
	}
	for i := range blocks {
		var energy uint32
		for k, step := range quant {
			coefficient := int32(blocks[i][k] * step)
			energy += uint32(coefficient * coefficient)
		}
		energies[i] = energy
	}
}
