package pcm

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// Law is a coding of 16-bit samples in one byte each.
type Law struct {
	values [256]int16
	codes  func() *[1 << 16]byte // by the bits of a sample
}

// The expansions of ITU-T G.711, from a code's segment and its step within that.
var (
	ALaw = law(0x55, func(segment, step int16) int16 {
		if segment == 0 {
			return step<<4 + 8
		}
		return (step<<4 + 0x108) << (segment - 1)
	})
	MuLaw = law(0xFF, func(segment, step int16) int16 { return (step<<3+0x84)<<segment - 0x84 })
)

func law(toggled int16, magnitude func(segment, step int16) int16) *Law {
	l := new(Law)
	table := &l.values
	for code := range int16(128) {
		table[code+128] = magnitude((code^toggled)>>4&7, (code^toggled)&15)
		table[code] = -table[code+128]
	}
	l.codes = sync.OnceValue(l.invert)
	return l
}

// invert gives each sample the code of the nearest value, and of the smaller in a tie.
func (l *Law) invert() *[1 << 16]byte {
	const positive = 0x80
	ladder := make([]byte, 0, positive) // the positive codes, by value
	for code := range byte(positive) {
		ladder = append(ladder, code|positive)
	}
	slices.SortFunc(ladder, func(a, b byte) int { return cmp.Compare(l.values[a], l.values[b]) })
	codes := new([1 << 16]byte)
	for magnitude := range -math.MinInt16 + 1 {
		if len(ladder) > 1 && 2*magnitude > int(l.values[ladder[0]])+int(l.values[ladder[1]]) {
			ladder = ladder[1:]
		}
		codes[uint16(-magnitude)] = ladder[0] &^ positive
		if magnitude <= math.MaxInt16 {
			codes[magnitude] = ladder[0]
		}
	}
	return codes
}

// Compress gives each sample the code of the nearest value, so it saturates.
func (l *Law) Compress(dst []byte, samples []int16) {
	codes := l.codes()
	for i, sample := range samples {
		dst[i] = codes[uint16(sample)]
	}
}
