package jxl

import (
	"math/bits"
	"slices"
)

const maxPrefixBits = 15

// prefixCode is a canonical one, stored as Brotli's are (RFC 7932, sections 3.4 and 3.5).
type prefixCode struct {
	counts  [maxPrefixBits + 1]int // of each length
	symbols []int                  // in the order of their codes
}

func newPrefixCode(lengths []int) *prefixCode {
	c := new(prefixCode)
	for symbol, length := range lengths {
		if length > 0 {
			c.counts[length]++
			c.symbols = append(c.symbols, symbol)
		}
	}
	slices.SortStableFunc(c.symbols, func(a, b int) int { return lengths[a] - lengths[b] })
	return c
}

func (c *prefixCode) read(r *bitReader) int {
	if len(c.symbols) == 1 {
		return c.symbols[0]
	}
	rank, passed := 0, 0 // among the codes of this length; the symbols with shorter ones
	for _, count := range c.counts[1:] {
		if rank = 2*rank + r.read(1); rank < count {
			return c.symbols[passed+rank]
		}
		rank, passed = rank-count, passed+count
	}
	r.require(false)
	return 0
}

func readPrefixCodes(r *bitReader, count int) (codes []*prefixCode) {
	sizes := make([]int, count)
	for i := range sizes {
		sizes[i] = 1 + readSmall(r, 4)
	}
	for _, size := range sizes {
		const listed = 1
		lengths := make([]int, size)
		if size == 1 {
			lengths[0] = 1
		} else if form := r.read(2); form == listed {
			readListedLengths(r, lengths)
		} else {
			readCodedLengths(r, lengths, readLengthCode(r, form))
		}
		codes = append(codes, newPrefixCode(lengths))
	}
	return codes
}

// readSmall reads 0, or a number behind its length, which has so many bits.
func readSmall(r *bitReader, lengthBits int) int {
	if !r.flag() {
		return 0
	}
	length := r.read(lengthBits)
	return 1<<length + r.read(length)
}

func readListedLengths(r *bitReader, lengths []int) {
	symbols := make([]int, 1+r.read(2))
	for i := range symbols {
		symbols[i] = r.read(bits.Len(uint(len(lengths) - 1)))
	}
	shape := [][]int{{1}, {1, 1}, {1, 2, 2}, {2, 2, 2, 2}}[len(symbols)-1]
	if len(symbols) == 4 && r.flag() {
		shape = []int{1, 2, 3, 3}
	}
	for i, symbol := range symbols {
		if r.require(symbol < len(lengths)) {
			lengths[symbol] = shape[i]
		}
	}
}

// readLengthCode reads the code that the lengths of another are in.
func readLengthCode(r *bitReader, skipped int) *prefixCode {
	const whole = 32
	fixed := newPrefixCode([]int{2, 4, 3, 2, 2, 4})
	order := []int{1, 2, 3, 4, 0, 5, 17, 6, 16, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	lengths := make([]int, len(order))
	for at, space := skipped, whole; at < len(order) && space > 0; at++ {
		if length := fixed.read(r); length > 0 {
			lengths[order[at]], space = length, space-whole>>length
		}
	}
	return newPrefixCode(lengths)
}

func readCodedLengths(r *bitReader, lengths []int, code *prefixCode) {
	const whole, repeatLast, repeatZero = 1 << maxPrefixBits, 16, 17
	lastLength, lastSymbol, run := 8, 0, 0
	space := whole
	for at := 0; at < len(lengths) && space > 0 && !r.failed(); {
		symbol := code.read(r)
		length, count := symbol, 1
		if symbol >= repeatLast {
			extraBits := 2
			if length = lastLength; symbol == repeatZero {
				length, extraBits = 0, 3
			}
			longer := 3 + r.read(extraBits)
			if symbol == lastSymbol { // it makes the last run longer
				longer += (run - 2) << extraBits
			} else {
				run = 0
			}
			count, run = longer-run, longer
		}
		if lastSymbol = symbol; !r.require(count <= len(lengths)-at) {
			return
		}
		for ; count > 0; count, at = count-1, at+1 {
			if length > 0 {
				lengths[at], lastLength, space = length, length, space-whole>>length
			}
		}
	}
	r.require(space == 0)
}
