package bmp

import (
	"bufio"
	"bytes"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// What may follow a count of 0. Any other value is a count of literal pixels.
const (
	endOfLine = iota
	endOfBitmap
	move
)

// undoRunLengths leaves the pixels that the file passes over at index 0.
func (r *reader) undoRunLengths(env *media.Env, data io.Reader) error {
	width, height, depth := r.frame.Width, r.frame.Height, int(r.Bits)
	if err := env.Reserve(int64(width) * int64(height)); err != nil {
		return err
	}
	pixels, src := make([]byte, width*height), bufio.NewReader(data)
	r.data, r.stride, r.Bits = bytes.NewReader(pixels), width, 8
	var packed, run [256]byte
	for x, y := 0, 0; y < height; {
		_, err := io.ReadFull(src, packed[:2])
		count, value := int(packed[0]), packed[1]
		switch {
		case err != nil:
		case count > 0:
			for i := range count {
				packed[i] = value
			}
		case value == endOfLine:
			x, y = 0, y+1
		case value == endOfBitmap:
			return nil
		case value == move:
			_, err = io.ReadFull(src, packed[:2])
			x, y = x+int(packed[0]), y+int(packed[1])
		default:
			count = int(value)
			_, err = io.ReadFull(src, packed[:(count*depth+15)/16*2])
		}
		if err != nil {
			return media.CutShort("BMP", err)
		}
		picture.Unpack(run[:count], packed[:], depth, 1)
		if count > 0 && x < width {
			x += copy(pixels[y*width+x:(y+1)*width], run[:count])
		}
	}
	return nil
}
