// Package pcm streams uncompressed samples, in whatever form a container stores them.
package pcm

import (
	"bytes"
	"errors"
	"hash"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// Storage is how a file holds samples of an Encoding.
type Storage struct {
	Encoding  sound.Encoding
	BigEndian bool
	Signed8   bool // U8 is stored without its offset
	Law       *Law // each byte stands for an S16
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

// ToTheEnd is the size of data that only the input's end limits.
const ToTheEnd = -1

// Data reads a container's sample data, and notes whether it ends early.
type Data struct {
	Source   *media.Source
	Left     int64 // bytes, or ToTheEnd
	Unpadded bool  // no byte can follow it to make its size even
	Cut      bool
	Ragged   bool      // its stated size ended in part of a frame
	Sum      hash.Hash // if set, it is given every byte
	// FindTail, if set, is shown the last bytes of data that runs ToTheEnd, and says how many
	// of them are samples. Tail gets the others.
	FindTail func(last []byte) int
	Tail     []byte
	taken    int64
}

// Fill reads until data is full or the samples end.
func (d *Data) Fill(data []byte) (int, error) {
	if d.Left != ToTheEnd {
		data = data[:min(int64(len(data)), d.Left)]
	}
	n, err := io.ReadFull(d.Source, data)
	if d.FindTail != nil && (err == nil || isEnd(err)) {
		n, err = d.stopAtTail(data[:n], err != nil)
	}
	d.taken += int64(n)
	if d.Sum != nil {
		d.Sum.Write(data[:n])
	}
	if isEnd(err) {
		d.Cut, d.Left, err = d.Cut || d.Left != ToTheEnd, 0, nil
	} else if d.Left != ToTheEnd {
		d.Left -= int64(n)
	}
	return n, err
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// tailBytes is the longest tail that is sure to be found. A pipe is read so far ahead.
const tailBytes = 4096

// stopAtTail returns how many of the bytes just read are samples, and io.EOF if they are the last.
func (d *Data) stopAtTail(read []byte, ended bool) (n int, err error) {
	var ahead []byte
	if !ended {
		if ahead, err = d.Source.Peek(tailBytes); !isEnd(err) {
			return len(read), err
		}
	}
	sure := max(0, len(read)-tailBytes)
	last := slices.Concat(read[sure:], ahead)
	samples := d.FindTail(last)
	d.FindTail, d.Tail = nil, last[samples:]
	if given := len(read) - sure; samples > given {
		d.Source = media.FromPipe(bytes.NewReader(last[given:samples]))
		return len(read), nil
	}
	return sure + samples, io.EOF
}

// Reader gives packed frames.
type Reader struct {
	Data     *Data
	Storage  Storage
	Channels int
	codes    []byte
}

func (r *Reader) Read(frames []byte) (int, error) {
	stored, open := frames, r.Data.Left == ToTheEnd
	if r.Storage.Law != nil {
		r.codes = media.Sized(r.codes, len(frames)/2)
		stored = r.codes
	}
	n, err := r.Data.Fill(stored)
	spare := n % (r.Channels * r.Storage.Bytes())
	n -= spare
	// Without a size, only part of a frame shows a cut. One byte may be a chunk's padding.
	if isPadding := spare == 1 && r.Data.taken%2 == 0 && !r.Data.Unpadded; spare > 0 && !isPadding {
		r.Data.Cut, r.Data.Ragged = r.Data.Cut || open, !open
	}
	r.Storage.Swap(stored[:n])
	if law := r.Storage.Law; law != nil {
		for i, samples := 0, media.View[int16](frames); i < n; i++ {
			samples[i] = law.values[stored[i]]
		}
		n *= 2
	}
	if n == 0 && err == nil {
		err = io.EOF
	}
	return n, err
}
