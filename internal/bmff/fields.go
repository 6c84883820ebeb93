package bmff

import "bytes"

// Fields reads a box's body in order. Past its end, every field is empty and IsShort is set.
type Fields struct {
	Rest    []byte
	IsShort bool
}

// Bytes takes the next n.
func (f *Fields) Bytes(n int) []byte {
	if n > len(f.Rest) {
		f.Rest, f.IsShort = nil, true
		return nil
	}
	taken := f.Rest[:n]
	f.Rest = f.Rest[n:]
	return taken
}

// Number takes one of so many bytes. One of 8 may come out negative.
func (f *Fields) Number(size int) int64 { return Number(f.Bytes(size), 0, size) }

// Text takes a string, which ends with a NUL or with the box.
func (f *Fields) Text() string {
	text, rest, _ := bytes.Cut(f.Rest, []byte{0})
	f.Rest = rest
	return string(text)
}

// Version takes the start of a "full" box.
func (f *Fields) Version() (version, flags int64) { return f.Number(1), f.Number(VersionSize - 1) }
