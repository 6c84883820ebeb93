// Package pcm streams uncompressed samples, in whatever form a container stores them.
package pcm

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// Storage is how a file holds samples of an Encoding.
type Storage struct {
	Encoding  sound.Encoding
	BigEndian bool
	Signed8   bool        // U8 is stored without its offset
	Law       *[256]int16 // each byte stands for an S16
}

// Bytes is the stored size of one sample.
func (s Storage) Bytes() int {
	if s.Law != nil {
		return 1
	}
	return s.Encoding.Bytes()
}

// Swap turns stored samples into packed ones or back, in place. It does not apply a Law.
func (s Storage) Swap(data []byte) {
	if s.BigEndian {
		media.SwapBytes(data, s.Bytes())
	}
	for i := 0; s.Signed8 && i < len(data); i++ {
		data[i] ^= 0x80
	}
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

func law(toggled int16, magnitude func(segment, step int16) int16) *[256]int16 {
	table := new([256]int16)
	for code := range int16(128) {
		table[code+128] = magnitude((code^toggled)>>4&7, (code^toggled)&15)
		table[code] = -table[code+128]
	}
	return table
}

// ToTheEnd is the size of data that only the input's end limits.
const ToTheEnd = -1

// Data reads a container's sample data, and notes whether it ends early.
type Data struct {
	Source *media.Source
	Left   int64 // bytes, or ToTheEnd
	Cut    bool
	taken  int64
}

// Fill reads until data is full or the samples end.
func (d *Data) Fill(data []byte) (int, error) {
	if d.Left != ToTheEnd {
		data = data[:min(int64(len(data)), d.Left)]
	}
	n, err := io.ReadFull(d.Source, data)
	d.taken += int64(n)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		d.Cut, d.Left, err = d.Cut || d.Left != ToTheEnd, 0, nil
	} else if d.Left != ToTheEnd {
		d.Left -= int64(n)
	}
	return n, err
}

// Reader gives packed frames.
type Reader struct {
	*Data
	Storage
	Channels int
	codes    []byte
}

func (r *Reader) Read(frames []byte) (int, error) {
	stored, open := frames, r.Left == ToTheEnd
	if r.Law != nil {
		r.codes = media.Sized(r.codes, len(frames)/2)
		stored = r.codes
	}
	n, err := r.Fill(stored)
	spare := n % (r.Channels * r.Bytes())
	// Without a size, only half a frame shows a cut; one byte may be a chunk's padding.
	n -= spare
	if open && spare > 0 && (spare > 1 || r.taken%2 == 1) {
		r.Cut = true
	}
	r.Swap(stored[:n])
	if r.Law != nil {
		for i, samples := 0, media.View[int16](frames); i < n; i++ {
			samples[i] = r.Law[stored[i]]
		}
		n *= 2
	}
	if n == 0 && err == nil {
		err = io.EOF
	}
	return n, err
}
