package jpeg

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"sync"
)

// codeBook has, for each symbol, its code moved up to make room for its value, and
// in the low byte the length of both together.
type codeBook [256]uint64

// typicalBooks is indexed as typicalHuffman is.
var typicalBooks = sync.OnceValue(func() *[2][2]codeBook {
	books := new([2][2]codeBook)
	for class := range books {
		for id := range books[class] {
			typicalHuffman[class][id].eachCode(func(symbol byte, code, length uint32) {
				books[class][id][symbol] = uint64(code)<<(symbol&15)<<8 | uint64(length+uint32(symbol&15))
			})
		}
	}
	// A value's bits are above its size (section F.1.2.1).
	for v := -2047; v < 2048; v++ {
		size := bits.Len(uint(max(v, -v)))
		magnitudes[v&4095] = uint16((v+v>>63)&(1<<size-1)<<4 | size)
	}
	return books
})

var magnitudes [4096]uint16

// The symbols without a value.
const (
	endOfBlock   = 0x00
	sixteenZeros = 0xF0
)

// bitWriter gathers codes without stuffing, so that it needs no branch for it.
type bitWriter struct {
	pending uint64
	count   uint64 // of bits in pending; under 8 between codes
	end     uint64
	window  [windowBytes + 8]byte
}

// encode adds a block. The window must have room for reach bytes.
func (w *bitWriter) encode(b *block, nonzero uint64, difference int16, dc, ac *codeBook) {
	pending, count, end := w.pending, w.count, w.end
	put := func(entry, value uint64) {
		pending, count = pending<<(entry&63)|entry>>8|value, count+entry&63
		binary.BigEndian.PutUint64(w.window[end&(windowBytes-1):], pending<<(-count&63))
		end, count = end+count>>3, count&7
	}
	magnitude := uint64(magnitudes[difference&4095])
	put(dc[magnitude&15], magnitude>>4)
	next := uint64(1)
	for nonzero &^= 1; nonzero != 0; nonzero &= nonzero - 1 {
		k := uint64(bits.TrailingZeros64(nonzero))
		run := k - next
		for next = k + 1; run > 15; run -= 16 {
			put(ac[sixteenZeros], 0)
		}
		magnitude = uint64(magnitudes[b[forwardPlace[k&63]&63]&4095])
		put(ac[uint8(run<<4|magnitude&15)], magnitude>>4)
	}
	if next < 64 {
		put(ac[endOfBlock], 0)
	}
	w.pending, w.count, w.end = pending, count, end
}

// pad fills the last byte with ones.
func (w *bitWriter) pad() {
	if w.count > 0 {
		w.window[w.end] |= 0xFF >> w.count
		w.end, w.count = w.end+1, 0
	}
}

// drain appends the whole bytes to dst, with a 0 after each 0xFF.
func (w *bitWriter) drain(dst []byte) []byte {
	rest := w.window[:w.end]
	for at := bytes.IndexByte(rest, 0xFF); at >= 0; at = bytes.IndexByte(rest, 0xFF) {
		dst, rest = append(append(dst, rest[:at+1]...), 0), rest[at+1:]
	}
	dst = append(dst, rest...)
	w.window[0], w.end = w.window[w.end], 0
	return dst
}
