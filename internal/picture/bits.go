package picture

// Unpack gives each sample of 1, 2 or 4 bits a byte of its own, times scale.
// The first sample is at the top of its byte.
func Unpack(dst, src []byte, bits int, scale byte) {
	mask := byte(1)<<bits - 1
	for i := range dst {
		dst[i] = src[i*bits>>3] >> (8 - bits - i*bits&7) & mask * scale
	}
}

// Pack is the inverse of Unpack. It keeps the low bits of each byte, which for
// grey that was scaled to 255 are the sample.
func Pack(dst, src []byte, bits int) {
	clear(dst[:(len(src)*bits+7)/8])
	mask := byte(1)<<bits - 1
	for i, sample := range src {
		dst[i*bits>>3] |= sample & mask << (8 - bits - i*bits&7)
	}
}

// GrayScale is what makes a sample of 1, 2, 4 or 8 bits span 0 to 255.
func GrayScale(bits int) byte { return 255 / byte(1<<bits-1) }

// IndexBits is the depth, among those that a format allows, to store a palette
// frame in: the source's, or the next one up.
func (f *Frame) IndexBits(allowed ...int) int {
	for _, bits := range allowed {
		if f.Bits != 0 && bits >= f.Bits && len(f.Palette) <= 1<<bits {
			return bits
		}
	}
	return 8
}
