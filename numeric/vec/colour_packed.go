package vec

// packedLight is the fast path for 8 bits. For each level of each channel it has what that adds to
// the three channels of the result, side by side in one word, so a pixel takes two additions.
type packedLight [3][256]uint64

// A lane has light plus 4, from 0 to under 8. So its top bit says that light is not
// negative, and either of the next two that it is 1 or more.
const (
	laneBits     = 21
	laneFraction = laneBits - 3
	laneSign     = laneBits - 1
	eachLane     = 1 | 1<<laneBits | 1<<(2*laneBits)
)

// packLight returns nil if a lane could overflow, as it does only for spaces far wider than the eye's.
func packLight(curves *[3][]int32, matrix *[3][3]int64) *packedLight {
	const shift = lightBits + matrixBits - laneFraction
	packed := new(packedLight)
	for lane, factors := range matrix {
		var least, most [3]int64
		for level := range packed[0] {
			// Rounding the running sum gives a grey the same total in every lane.
			var sum, before int64
			for channel, factor := range factors {
				sum += factor * int64(curves[channel][level])
				part := sum>>shift - before
				before += part
				least[channel], most[channel] = min(least[channel], part), max(most[channel], part)
				packed[channel][level] += uint64(part) << (lane * laneBits) // a borrow is paid back by the sum
			}
			packed[0][level] += 1 << (lane*laneBits + laneSign)
		}
		if least[0]+least[1]+least[2] < -1<<laneSign || most[0]+most[1]+most[2] >= 1<<laneSign {
			return nil
		}
	}
	return packed
}

func applyPacked[T Level](dst, src []T, step int, packed *packedLight, tables *[3]*byteTable) {
	const spare = laneFraction - byteIndexBits
	red, green, blue := tables[0], tables[1], tables[2]
	dst = dst[:len(src)]
	for i := 0; i < len(src)-2; i += step {
		from, to := src[i:i+3:i+3], dst[i:i+3:i+3]
		lanes := packed[0][uint8(from[0])] + packed[1][uint8(from[1])] + packed[2][uint8(from[2])]
		notNegative := lanes & (eachLane << laneSign)
		lanes &= notNegative - notNegative>>laneSign
		over := (lanes | lanes>>1) & (eachLane << laneFraction)
		lanes |= over - over>>laneFraction
		to[0] = T(red[uint16(lanes>>spare)])
		to[1] = T(green[uint16(lanes>>(laneBits+spare))])
		to[2] = T(blue[uint16(lanes>>(2*laneBits+spare))])
	}
}
