package jpeg

import (
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

// inks makes RGB of a picture with four components.
type inks struct {
	black []byte
}

// settle makes the metadata describe the RGB.
func (k *inks) settle(_ *media.Env, meta *picture.Metadata) {
	meta.ICC = nil
	meta.Pieces = append(slices.Clip(meta.Pieces), picture.Piece{Kind: picture.Inks, Name: "the inks"})
}

// toRGB follows Adobe, whose files hold inks inverted: 255 is none.
func (k *inks) toRGB(rgb []byte, rows [4][]byte, isYCC bool) {
	if isYCC {
		toRGB(rgb, rows[0], rows[1], rows[2])
		for i := range rgb {
			rgb[i] = ^rgb[i]
		}
	} else {
		interleave(rgb, rows[:3])
	}
	k.black = media.Sized(k.black, len(rgb))
	interleave(k.black, [][]byte{rows[3], rows[3], rows[3]})
	vec.Multiply(rgb, rgb, k.black)
}
