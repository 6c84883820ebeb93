package png

import (
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/zlib"

	"github.com/satkit-go/satkit/internal/picture"
)

// inflater reads one zlib stream after another in the same 40 KiB. The zero value is ready.
type inflater struct {
	stream io.Reader
}

func (z *inflater) reset(packed io.Reader) error {
	if used, ok := z.stream.(zlib.Resetter); ok {
		return used.Reset(packed, nil)
	}
	stream, err := zlib.NewReader(packed)
	if err == nil {
		z.stream = stream
	}
	return err
}

// errMalformed says that a chunk of metadata cannot be read. It costs only that chunk.
var errMalformed = errors.New("malformed chunk")

// inflate unpacks a chunk's data. It does so twice, first to learn the size, so that
// nothing is allocated before it is counted.
func (z *inflater) inflate(packed []byte, tally *picture.Tally) ([]byte, error) {
	if z.reset(bytes.NewReader(packed)) != nil {
		return nil, errMalformed
	}
	size, streamErr := io.Copy(io.Discard, io.LimitReader(z.stream, tally.Room()+1))
	// Damaged streams count too, or many of them could take any time.
	if err := tally.Grow(size); err != nil {
		return nil, err
	}
	if streamErr != nil {
		return nil, errMalformed
	}
	data := make([]byte, size)
	if err := z.reset(bytes.NewReader(packed)); err != nil {
		return nil, err
	}
	_, err := io.ReadFull(z.stream, data)
	return data, err
}
