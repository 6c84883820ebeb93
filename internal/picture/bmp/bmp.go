// Package bmp reads Windows and OS/2 bitmaps of 1 to 32 bits, with bit fields or
// run lengths, and writes plain ones. All but run-length files stream.
package bmp

import (
	"bytes"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const formatName = "bmp"

// Format is BMP.
var Format = &picture.Format{
	Name:       formatName,
	Extensions: []string{"bmp", "dib"},
	Holds:      picture.HoldsGray | picture.HoldsAlpha | picture.HoldsPalette | picture.HoldsICC | picture.HoldsResolution,
	Sniff: func(head []byte) bool {
		return bytes.HasPrefix(head, []byte("BM")) && (len(head) < 18 || head[15]|head[16]|head[17] == 0)
	},
	Open:   open,
	Create: create,
}

// stride is the size of a stored row, which is padded to 32 bits.
func stride(width, bits int) int { return (width*bits + 31) / 32 * 4 }

func damaged(cause string) error { return media.Damaged("BMP", cause) }
