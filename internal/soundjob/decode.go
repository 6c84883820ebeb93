package soundjob

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

// decode widens an input's samples to the pass's width.
func decode[T filters.Sound](p *pass, in *input) stream[T] {
	encoding, ended := in.header.Encoding, false
	depth := filters.Depth{From: encoding.Bits(), To: p.width.Bits()}
	_, isShort := any(T(0)).(int16)
	inPlace := encoding == sound.S16 && isShort || encoding == sound.S32 && !p.width.IsFloat() || encoding == sound.F64
	var packed []byte
	var longs []int32
	return func(dst []T) (int, error) {
		if inPlace {
			packed = media.View[byte](dst)
		} else {
			packed = media.Sized(packed, len(dst)*encoding.Bytes())
		}
		filled := 0
		for filled < len(packed) && !ended {
			n, err := in.Read(packed[filled:])
			filled, ended = filled+n, errors.Is(err, io.EOF)
			if err != nil && !ended {
				return 0, p.work.Blame(in.index, err)
			}
		}
		dst = dst[:filled/encoding.Bytes()]
		switch same, isLong := any(dst).([]int32); {
		case inPlace:
		case encoding == sound.F32:
			for i, v := range media.View[float32](packed)[:len(dst)] {
				dst[i] = T(v)
			}
		case isLong && encoding == p.width:
			pcm.Unpack(same, packed, encoding)
		default:
			longs = media.Sized(longs, len(dst))
			pcm.Unpack(longs, packed, encoding)
			filters.Requantize(dst, longs, depth, 0)
		}
		return len(dst), nil
	}
}
