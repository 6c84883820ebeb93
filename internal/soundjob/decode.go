package soundjob

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
	"github.com/satkit-go/satkit/numeric/vec"
)

// decode widens an input's samples to the pass's width.
func decode[T filters.Sound](p *pass, in *input) stream[T] {
	read := packedFrames(p, in)
	if in.header.Encoding.IsFloat() {
		return any(decodeFloats(p, in, read)).(stream[T]) // a pass is as wide as its inputs
	}
	encoding := in.header.Encoding
	if encoding.Bytes() == sampleBytes[T]() && !p.width.IsFloat() {
		return func(dst []T) (int, error) { return read(media.View[byte](dst)) }
	}
	depth := filters.Depth{From: encoding.Bits(), To: p.width.Bits()}
	var packed []byte
	var longs []int32
	return func(dst []T) (int, error) {
		packed = media.Sized(packed, len(dst)*encoding.Bytes())
		n, err := read(packed)
		if same, isLong := any(dst).([]int32); isLong && encoding == p.width {
			pcm.Unpack(same[:n], packed, encoding)
		} else {
			longs = media.Sized(longs, n)
			pcm.Unpack(longs, packed, encoding)
			filters.Requantize(dst, longs, depth, 0)
		}
		return n, err
	}
}

// packedReader fills a buffer unless the sound ends first, and counts the samples.
type packedReader func(packed []byte) (samples int, err error)

func packedFrames(p *pass, in *input) packedReader {
	ended := false
	return func(packed []byte) (int, error) {
		filled := 0
		for filled < len(packed) && !ended {
			n, err := in.Read(packed[filled:])
			filled, ended = filled+n, errors.Is(err, io.EOF)
			if err != nil && !ended {
				return 0, p.work.Blame(in.index, err)
			}
		}
		return filled / in.header.Encoding.Bytes(), nil
	}
}

func decodeFloats(p *pass, in *input, read packedReader) stream[float64] {
	in.floats = &census{}
	var singles []float32
	return func(dst []float64) (n int, err error) {
		if in.header.Encoding == sound.F64 {
			n, err = read(media.View[byte](dst))
		} else {
			singles = media.Sized(singles, len(dst))
			n, err = read(media.View[byte](singles))
			vec.WidenFloats(dst[:n], singles[:n])
		}
		if in.header.Coding.Lossy && p.silences == nil { // a decoder makes only finite floats
			return n, err
		}
		in.floats.add(dst[:n], p.silences != nil)
		if p.silences != nil && (in.floats.nonFinite > 0 || p.silences.count > 0) {
			silenceFrom(dst[:n], p.silences.from)
		}
		return n, err
	}
}
