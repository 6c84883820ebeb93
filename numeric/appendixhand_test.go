package numeric

import "math/bits"

func mulS3x4(x, y int8) int8 { return int8(int32(x) * int32(y) / 16) }
func divS3x4(x, y int8) int8 { return int8(int32(x) * 16 / int32(y)) }

var handS3x4 = loops[int8]{
	func(out, a, b, _ *[benchLength]int8) {
		for i := range out {
			out[i] = a[i] + b[i]
		}
	},
	func(out, a, b, _ *[benchLength]int8) {
		for i := range out {
			out[i] = a[i] - b[i]
		}
	},
	func(out, a, b, _ *[benchLength]int8) {
		for i := range out {
			out[i] = mulS3x4(a[i], b[i])
		}
	},
	func(out, a, b, _ *[benchLength]int8) {
		for i := range out {
			out[i] = divS3x4(a[i], b[i])
		}
	},
	func(out, a, b, c *[benchLength]int8) {
		for i := range out {
			out[i] = mulS3x4(a[i], a[i]) + mulS3x4(b[i], b[i]) + mulS3x4(c[i], c[i])
		}
	},
	func(out, a, b, c *[benchLength]int8) {
		for i := range out {
			dx, dy, reach := a[i]-b[i], b[i]-c[i], a[i]+c[i]
			if out[i] = dx; mulS3x4(reach, reach) < mulS3x4(dx, dx)+mulS3x4(dy, dy) {
				out[i] = dy
			}
		}
	},
}

func mulU8x8(x, y uint16) uint16 { return uint16(uint32(x) * uint32(y) >> 8) }
func divU8x8(x, y uint16) uint16 { return uint16(uint32(x) << 8 / uint32(y)) }

var handU8x8 = loops[uint16]{
	func(out, a, b, _ *[benchLength]uint16) {
		for i := range out {
			out[i] = a[i] + b[i]
		}
	},
	func(out, a, b, _ *[benchLength]uint16) {
		for i := range out {
			out[i] = a[i] - b[i]
		}
	},
	func(out, a, b, _ *[benchLength]uint16) {
		for i := range out {
			out[i] = mulU8x8(a[i], b[i])
		}
	},
	func(out, a, b, _ *[benchLength]uint16) {
		for i := range out {
			out[i] = divU8x8(a[i], b[i])
		}
	},
	func(out, a, b, c *[benchLength]uint16) {
		for i := range out {
			out[i] = mulU8x8(a[i], a[i]) + mulU8x8(b[i], b[i]) + mulU8x8(c[i], c[i])
		}
	},
	func(out, a, b, c *[benchLength]uint16) {
		for i := range out {
			dx, dy, reach := a[i]-b[i], b[i]-c[i], a[i]+c[i]
			if out[i] = dx; mulU8x8(reach, reach) < mulU8x8(dx, dx)+mulU8x8(dy, dy) {
				out[i] = dy
			}
		}
	},
}

func mulS15x16(x, y int32) int32 { return int32(int64(x) * int64(y) / 65536) }
func divS15x16(x, y int32) int32 { return int32(int64(x) << 16 / int64(y)) }

var handS15x16 = loops[int32]{
	func(out, a, b, _ *[benchLength]int32) {
		for i := range out {
			out[i] = a[i] + b[i]
		}
	},
	func(out, a, b, _ *[benchLength]int32) {
		for i := range out {
			out[i] = a[i] - b[i]
		}
	},
	func(out, a, b, _ *[benchLength]int32) {
		for i := range out {
			out[i] = mulS15x16(a[i], b[i])
		}
	},
	func(out, a, b, _ *[benchLength]int32) {
		for i := range out {
			out[i] = divS15x16(a[i], b[i])
		}
	},
	func(out, a, b, c *[benchLength]int32) {
		for i := range out {
			out[i] = mulS15x16(a[i], a[i]) + mulS15x16(b[i], b[i]) + mulS15x16(c[i], c[i])
		}
	},
	func(out, a, b, c *[benchLength]int32) {
		for i := range out {
			dx, dy, reach := a[i]-b[i], b[i]-c[i], a[i]+c[i]
			if out[i] = dx; mulS15x16(reach, reach) < mulS15x16(dx, dx)+mulS15x16(dy, dy) {
				out[i] = dy
			}
		}
	},
}

func mulU32x32(x, y uint64) uint64 {
	high, low := bits.Mul64(x, y)
	return high<<32 | low>>32
}

func divU32x32(x, y uint64) uint64 {
	quotient, _ := bits.Div64(x>>32, x<<32, y)
	return quotient
}

var handU32x32 = loops[uint64]{
	func(out, a, b, _ *[benchLength]uint64) {
		for i := range out {
			out[i] = a[i] + b[i]
		}
	},
	func(out, a, b, _ *[benchLength]uint64) {
		for i := range out {
			out[i] = a[i] - b[i]
		}
	},
	func(out, a, b, _ *[benchLength]uint64) {
		for i := range out {
			out[i] = mulU32x32(a[i], b[i])
		}
	},
	func(out, a, b, _ *[benchLength]uint64) {
		for i := range out {
			out[i] = divU32x32(a[i], b[i])
		}
	},
	func(out, a, b, c *[benchLength]uint64) {
		for i := range out {
			out[i] = mulU32x32(a[i], a[i]) + mulU32x32(b[i], b[i]) + mulU32x32(c[i], c[i])
		}
	},
	func(out, a, b, c *[benchLength]uint64) {
		for i := range out {
			dx, dy, reach := a[i]-b[i], b[i]-c[i], a[i]+c[i]
			if out[i] = dx; mulU32x32(reach, reach) < mulU32x32(dx, dx)+mulU32x32(dy, dy) {
				out[i] = dy
			}
		}
	},
}

var floatLoops = loops[float64]{
	func(out, a, b, _ *[benchLength]float64) {
		for i := range out {
			out[i] = a[i] + b[i]
		}
	},
	func(out, a, b, _ *[benchLength]float64) {
		for i := range out {
			out[i] = a[i] - b[i]
		}
	},
	func(out, a, b, _ *[benchLength]float64) {
		for i := range out {
			out[i] = a[i] * b[i]
		}
	},
	func(out, a, b, _ *[benchLength]float64) {
		for i := range out {
			out[i] = a[i] / b[i]
		}
	},
	func(out, a, b, c *[benchLength]float64) {
		for i := range out {
			out[i] = a[i]*a[i] + b[i]*b[i] + c[i]*c[i]
		}
	},
	func(out, a, b, c *[benchLength]float64) {
		for i := range out {
			dx, dy, reach := a[i]-b[i], b[i]-c[i], a[i]+c[i]
			if out[i] = dx; reach*reach < dx*dx+dy*dy {
				out[i] = dy
			}
		}
	},
}
