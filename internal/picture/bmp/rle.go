package bmp

import (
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

// undoRunLengths fills pixels with indexes, and leaves alone those that the file passes over.
func undoRunLengths(env *media.Env, pixels []byte, src *media.Source, width, depth int) error {
	height := len(pixels) / width
	var packed, run [256]byte
	for x, y := 0, 0; y < height; {
		_, err := io.ReadFull(src, packed[:2])
		count, value := int(packed[0]), packed[1]
		switch {
		case err != nil && y == height-1 && x >= width:
			env.Warn("the file's end mark is missing")
			return nil
		case err != nil:
		case count > 0:
			for i := range count {
				packed[i] = value
			}
		case value == endOfLine:
			x, y = 0, y+1
		case value == endOfBitmap:
			if y < height-1 {
				env.Warn("the run lengths end before the last rows, which get the palette's first colour")
			}
			return nil
		case value == move:
			_, err = io.ReadFull(src, packed[:2])
			x, y = x+int(packed[0]), y+int(packed[1])
		default:
			count = int(value)
			_, err = io.ReadFull(src, packed[:(count*depth+15)/16*2]) // padded to 16 bits
		}
		if err != nil {
			return media.CutShort("BMP", err)
		}
		picture.Unpack(run[:count], packed[:], depth, 1)
		if count > 0 && x < width {
			x += copy(pixels[y*width+x:(y+1)*width], run[:count])
		}
	}
	if mark, _ := src.Peek(2); bytes.Equal(mark, []byte{0, endOfBitmap}) {
		return src.Skip(2)
	}
	return nil
}
