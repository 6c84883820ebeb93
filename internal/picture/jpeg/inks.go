package jpeg

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/numeric/vec"
)

// inks makes RGB of a picture with four components.
type inks struct {
	profile icc.Inks
	row     []byte
}

// settle makes the metadata describe the RGB.
func (k *inks) settle(env *media.Env, meta *picture.Metadata) { k.profile.Settle(env, meta, 8) }

// toRGB follows Adobe, whose files hold inks inverted: 255 is none.
func (k *inks) toRGB(rgb []byte, rows [4][]byte, isYCC bool) {
	var flip byte // what makes three samples inverted inks
	if isYCC {
		toRGB(rgb, rows[0], rows[1], rows[2])
		flip = 0xFF
	} else {
		interleave(rgb, rows[:3])
	}
	if conversion := k.profile.Conversion(); conversion != nil {
		k.row = media.Sized(k.row, len(rgb)/3*4)
		for x, black := range rows[3][:len(rgb)/3] {
			to, from := k.row[4*x:4*x+4], rgb[3*x:3*x+3]
			to[0], to[1], to[2], to[3] = ^from[0]^flip, ^from[1]^flip, ^from[2]^flip, ^black
		}
		conversion.Apply(rgb, k.row, false)
		return
	}
	for i := 0; isYCC && i < len(rgb); i++ {
		rgb[i] ^= flip
	}
	k.row = media.Sized(k.row, len(rgb))
	interleave(k.row, [][]byte{rows[3], rows[3], rows[3]})
	vec.Multiply(rgb, rgb, k.row)
}
