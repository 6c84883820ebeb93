package jxl

// bitReader starts at the bottom of each byte. Past the end it gives zeros.
type bitReader struct {
	data  []byte
	at    int  // in bits
	isBad bool // a value was one that none may have
}

func (r *bitReader) isShort() bool { return r.at > 8*len(r.data) }

func (r *bitReader) failed() bool { return r.isBad || r.isShort() }

// err is what has gone wrong so far, in the part of the file that is named.
func (r *bitReader) err(part string) error {
	switch {
	case r.isShort():
		return errCutShort
	case r.isBad:
		return damaged("a bad " + part)
	}
	return nil
}

// require notes a broken rule, and reports whether it holds.
func (r *bitReader) require(holds bool) bool {
	r.isBad = r.isBad || !holds
	return holds
}

func (r *bitReader) skip(bits int) { r.at += bits }

func wholeBytes(bits int) int { return (bits + 7) / 8 }

func (r *bitReader) align() { r.at = 8 * wholeBytes(r.at) }

func (r *bitReader) read(bits int) (value int) {
	for i := range bits {
		if r.at < 8*len(r.data) {
			value |= int(r.data[r.at/8]>>(r.at%8)&1) << i
		}
		r.at++
	}
	return value
}

func (r *bitReader) flag() bool { return r.read(1) == 1 }

// halfBits is the size of a number in floating point.
const halfBits = 16

// skipHalvesIf reads a flag, and passes over the numbers that it announces.
func (r *bitReader) skipHalvesIf(count int) {
	if r.flag() {
		r.skip(count * halfBits)
	}
}

// coding is the standard's U32: two bits choose a form, which is a base and so many bits to add.
type coding [4]struct{ base, bits int }

var (
	enumCoding = coding{{0, 0}, {1, 0}, {2, 4}, {18, 6}}
	nameCoding = coding{{0, 0}, {0, 4}, {16, 5}, {48, 10}}
)

func (r *bitReader) number(c coding) int {
	form := c[r.read(2)]
	return form.base + r.read(form.bits)
}

func (r *bitReader) skipName() { r.skip(8 * r.number(nameCoding)) }

// long is the standard's U64.
func (r *bitReader) long() uint64 {
	form := r.read(2)
	value := uint64([]int{0, 1, 17, 0}[form] + r.read([]int{0, 4, 8, 12}[form]))
	for shift := 12; form == 3 && shift < 64 && r.flag(); shift += 8 {
		value |= uint64(r.read(min(8, 64-shift))) << shift
	}
	return value
}

func (r *bitReader) skipExtensions() {
	total := 0
	for present := r.long(); present != 0; present &= present - 1 {
		total += int(min(r.long(), uint64(8*len(r.data))))
	}
	r.skip(total)
}

// signed undoes the order 0, -1, 1, -2.
func signed(packed int) int { return packed>>1 ^ -(packed & 1) }

func packSigned(value int) int { return max(2*value, -2*value-1) }

type bitWriter struct {
	data []byte
	at   int
}

func (w *bitWriter) write(value, bits int) {
	for i := range bits {
		if w.at%8 == 0 {
			w.data = append(w.data, 0)
		}
		w.data[w.at/8] |= byte(value>>i&1) << (w.at % 8)
		w.at++
	}
}

// number takes a value that one of the forms holds.
func (w *bitWriter) number(c coding, value int) {
	for i, form := range c {
		if value >= form.base && value-form.base < 1<<form.bits {
			w.write(i, 2)
			w.write(value-form.base, form.bits)
			return
		}
	}
}

// field is a run of a codestream's bits.
type field struct{ start, end int }

// edit replaces a field by what a function writes, or by nothing.
type edit struct {
	field
	write func(*bitWriter)
}

// splice copies a field with edits, which are in order, and fills its last byte with zeros.
func splice(data []byte, whole field, edits ...edit) []byte {
	r, w := &bitReader{data: data, at: whole.start}, new(bitWriter)
	for _, e := range append(edits, edit{field: field{whole.end, whole.end}}) {
		for r.at < e.start {
			w.write(r.read(1), 1)
		}
		if r.at = e.end; e.write != nil {
			e.write(w)
		}
	}
	return w.data
}
