package numeric

// Each format has its own loops, as in a program: generic ones would time the
// passing of type dictionaries too.
type (
	s3x4   = Fixed[int8, frac4]
	u8x8   = Fixed[uint16, Frac8]
	s15x16 = Fixed[int32, Frac16]
	u32x32 = Fixed[uint64, Frac32]
)

var fixedS3x4 = loops[s3x4]{
	func(out, a, b, _ *[benchLength]s3x4) {
		for i := range out {
			out[i] = a[i].Add(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]s3x4) {
		for i := range out {
			out[i] = a[i].Sub(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]s3x4) {
		for i := range out {
			out[i] = a[i].Mul(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]s3x4) {
		for i := range out {
			out[i] = a[i].Div(b[i])
		}
	},
	func(out, a, b, c *[benchLength]s3x4) {
		for i := range out {
			out[i] = a[i].Mul(a[i]).Add(b[i].Mul(b[i])).Add(c[i].Mul(c[i]))
		}
	},
	func(out, a, b, c *[benchLength]s3x4) {
		for i := range out {
			dx, dy, reach := a[i].Sub(b[i]), b[i].Sub(c[i]), a[i].Add(c[i])
			if out[i] = dx; reach.Mul(reach).Less(dx.Mul(dx).Add(dy.Mul(dy))) {
				out[i] = dy
			}
		}
	},
}

var fixedU8x8 = loops[u8x8]{
	func(out, a, b, _ *[benchLength]u8x8) {
		for i := range out {
			out[i] = a[i].Add(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]u8x8) {
		for i := range out {
			out[i] = a[i].Sub(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]u8x8) {
		for i := range out {
			out[i] = a[i].Mul(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]u8x8) {
		for i := range out {
			out[i] = a[i].Div(b[i])
		}
	},
	func(out, a, b, c *[benchLength]u8x8) {
		for i := range out {
			out[i] = a[i].Mul(a[i]).Add(b[i].Mul(b[i])).Add(c[i].Mul(c[i]))
		}
	},
	func(out, a, b, c *[benchLength]u8x8) {
		for i := range out {
			dx, dy, reach := a[i].Sub(b[i]), b[i].Sub(c[i]), a[i].Add(c[i])
			if out[i] = dx; reach.Mul(reach).Less(dx.Mul(dx).Add(dy.Mul(dy))) {
				out[i] = dy
			}
		}
	},
}

var fixedS15x16 = loops[s15x16]{
	func(out, a, b, _ *[benchLength]s15x16) {
		for i := range out {
			out[i] = a[i].Add(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]s15x16) {
		for i := range out {
			out[i] = a[i].Sub(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]s15x16) {
		for i := range out {
			out[i] = a[i].Mul(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]s15x16) {
		for i := range out {
			out[i] = a[i].Div(b[i])
		}
	},
	func(out, a, b, c *[benchLength]s15x16) {
		for i := range out {
			out[i] = a[i].Mul(a[i]).Add(b[i].Mul(b[i])).Add(c[i].Mul(c[i]))
		}
	},
	func(out, a, b, c *[benchLength]s15x16) {
		for i := range out {
			dx, dy, reach := a[i].Sub(b[i]), b[i].Sub(c[i]), a[i].Add(c[i])
			if out[i] = dx; reach.Mul(reach).Less(dx.Mul(dx).Add(dy.Mul(dy))) {
				out[i] = dy
			}
		}
	},
}

var fixedU32x32 = loops[u32x32]{
	func(out, a, b, _ *[benchLength]u32x32) {
		for i := range out {
			out[i] = a[i].Add(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]u32x32) {
		for i := range out {
			out[i] = a[i].Sub(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]u32x32) {
		for i := range out {
			out[i] = a[i].Mul(b[i])
		}
	},
	func(out, a, b, _ *[benchLength]u32x32) {
		for i := range out {
			out[i] = a[i].Div(b[i])
		}
	},
	func(out, a, b, c *[benchLength]u32x32) {
		for i := range out {
			out[i] = a[i].Mul(a[i]).Add(b[i].Mul(b[i])).Add(c[i].Mul(c[i]))
		}
	},
	func(out, a, b, c *[benchLength]u32x32) {
		for i := range out {
			dx, dy, reach := a[i].Sub(b[i]), b[i].Sub(c[i]), a[i].Add(c[i])
			if out[i] = dx; reach.Mul(reach).Less(dx.Mul(dx).Add(dy.Mul(dy))) {
				out[i] = dy
			}
		}
	},
}
