package flac

import (
	"io"
	"math/bits"

	"github.com/satkit-go/satkit/internal/media"
)

// slack is how many bytes past its data a bitReader may look at.
const slack = 8

// bitReader gives zeros past its end, and overrun tells afterwards.
type bitReader struct {
	data []byte // with slack
	at   uint
}

// peek returns at least 57 bits, at the top.
func (b *bitReader) peek(at uint) uint64 {
	return be.Uint64(b.data[min(at>>3, uint(len(b.data)-slack)):]) << (at & 7)
}

func (b *bitReader) overrun() bool { return b.at > 8*uint(len(b.data)-slack) }

func (b *bitReader) unsigned(n int) int {
	b.at += uint(n)
	return int(b.peek(b.at-uint(n)) >> (64 - n))
}

func (b *bitReader) signed(dst []int64, n int) {
	for i := range dst {
		dst[i] = int64(b.peek(b.at)) >> (64 - n) * int64(min(n, 1))
		b.at += uint(n)
	}
}

func (b *bitReader) unary() (zeros int) {
	for b.peek(b.at)>>8 == 0 && !b.overrun() {
		b.at, zeros = b.at+56, zeros+56
	}
	run := bits.LeadingZeros64(b.peek(b.at))
	b.at += uint(run + 1)
	return zeros + run
}

// rice is section 9.2.7.2.
func (b *bitReader) rice(dst []int64, parameter uint) {
	var window uint64
	at, held := b.at, uint(0)
	for i := range dst {
		zeros := uint(bits.LeadingZeros64(window | 1))
		length := zeros + 1 + parameter
		if length > held {
			window, held = b.peek(at), 57
			zeros = uint(bits.LeadingZeros64(window | 1))
			length = zeros + 1 + parameter
		}
		// The bit that ends the zeros is worth one quotient.
		folded := uint64(zeros-1)<<(parameter&31) + window>>(-length&63)
		if length > held {
			b.at = at
			folded = uint64(b.unary())<<parameter | uint64(b.unsigned(int(parameter)))
			at, length, held = b.at, 0, 0
		}
		at, held, window = at+length, held-length, window<<(length&63)
		dst[i] = int64(folded>>1) ^ -int64(folded&1)
	}
	b.at = at
}

// frameDecoder leaves each frame's samples in channels.
type frameDecoder struct {
	rate, depth int
	channels    [][]int64
	number      int64 // of the frame, or of its first sample
	bitReader
}

// decode returns the frame's size, or io.ErrUnexpectedEOF if data ends inside it.
// There must be room for slack zeros behind data.
func (d *frameDecoder) decode(data []byte) (size int, err error) {
	d.bitReader = bitReader{data: data[:len(data)+slack]}
	count, coding, err := d.decodeHeader()
	for c := 0; c < len(d.channels) && err == nil; c++ {
		depth := d.depth
		if c == 0 && coding == sideRight || c == 1 && (coding == leftSide || coding == midSide) {
			depth++
		}
		d.channels[c] = media.Sized(d.channels[c], count)
		err = d.decodeSubframe(d.channels[c], depth)
	}
	if err == nil {
		d.at = (d.at+7)&^7 + 16
	}
	switch {
	case d.overrun():
		return 0, io.ErrUnexpectedEOF
	case err != nil:
		return 0, err
	case crc16(data[:d.at/8]) != 0:
		return 0, damaged("a frame has a bad CRC")
	case coding >= leftSide:
		undoStereo(d.channels[0], d.channels[1], coding)
	}
	return int(d.at / 8), nil
}

func (d *frameDecoder) decodeHeader() (count, coding int, err error) {
	if d.unsigned(16)&^1 != frameSync {
		return 0, 0, damaged("a frame is missing where one should start")
	}
	sizeCode := d.unsigned(4)
	rateCode := d.unsigned(4)
	coding = d.unsigned(4)
	depth := depthCodes[d.unsigned(4)>>1]
	d.number = d.codedNumber()
	switch {
	case sizeCode == 1:
		count = 192
	case sizeCode >= 8:
		count = 1 << sizeCode
	case sizeCode >= 6:
		count = d.unsigned(8*(sizeCode-5)) + 1
	case sizeCode >= 2:
		count = 144 << sizeCode
	}
	rate, channels := 0, coding+1
	if rateCode < len(rateCodes) {
		rate = rateCodes[rateCode]
	} else {
		rate = d.unsigned(min(8*(rateCode-11), 16)) * [...]int{1000, 1, 10, 0}[rateCode-12]
	}
	if coding >= leftSide {
		channels = 2
	}
	d.at += 8
	switch {
	case d.overrun() || crc8(d.data[:d.at/8]) != 0 || count == 0 || coding > midSide:
		err = damaged("a frame has a bad header")
	case channels != len(d.channels) || rate != 0 && rate != d.rate || depth != 0 && depth != d.depth:
		err = media.Unsupported("FLAC", "a change of rate, depth or channels in mid-stream")
	}
	return count, coding, err
}

// codedNumber is section 9.1.5: a number coded as in UTF-8.
func (d *frameDecoder) codedNumber() int64 {
	first := d.unsigned(8)
	ones := bits.LeadingZeros8(^uint8(first))
	number := int64(first & (0x7F >> ones))
	for range ones - 1 {
		number = number<<6 | int64(d.unsigned(8)&0x3F)
	}
	return number
}

var errSubframe = damaged("a frame makes no sense")

func (d *frameDecoder) decodeSubframe(samples []int64, depth int) error {
	kind, wasted := d.unsigned(7), 0
	if d.unsigned(1) == 1 {
		wasted = d.unary() + 1
	}
	depth -= wasted
	switch {
	case depth < 1:
		return errSubframe
	case kind == typeConstant:
		d.signed(samples[:1], depth)
		for i := range samples {
			samples[i] = samples[0]
		}
	case kind == typeVerbatim:
		d.signed(samples, depth)
	case !d.decodePredicted(samples, kind, depth):
		return errSubframe
	}
	for i := 0; wasted > 0 && i < len(samples); i++ {
		samples[i] <<= wasted
	}
	return nil
}

func (d *frameDecoder) decodePredicted(samples []int64, kind, depth int) bool {
	order, shift := kind-typeLinear, 0
	if kind <= typeLinear {
		order = kind - typeFixed
	}
	if order < 0 || order > 32 || kind <= typeLinear && order >= len(fixedPredictors) || order > len(samples) {
		return false
	}
	d.signed(samples[:order], depth)
	var weights [32]int64
	if kind <= typeLinear {
		copy(weights[:], fixedPredictors[order])
	} else {
		precision := d.unsigned(4) + 1
		shift = d.unsigned(5)
		if precision == 16 || shift > 15 {
			return false
		}
		d.signed(weights[:order], precision)
	}
	method, partitionOrder := d.unsigned(2), d.unsigned(4)
	size := len(samples) >> partitionOrder
	if method > 1 || size<<partitionOrder != len(samples) || size < order {
		return false
	}
	for end := size; end <= len(samples) && !d.overrun(); end += size {
		if part, parameter := samples[max(end-size, order):end], d.unsigned(4+method); parameter == 16<<method-1 {
			d.signed(part, d.unsigned(5))
		} else {
			d.rice(part, uint(parameter))
		}
	}
	restore(samples, &weights, order, uint(shift))
	return true
}

func undoStereo(first, second []int64, coding int) {
	second = second[:len(first)]
	switch coding {
	case leftSide:
		for i, left := range first {
			second[i] = left - second[i]
		}
	case sideRight:
		for i, right := range second {
			first[i] += right
		}
	default:
		for i, mid := range first {
			side := second[i]
			second[i] = mid - side>>1
			first[i] = second[i] + side
		}
	}
}
