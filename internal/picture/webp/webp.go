// Package webp reads and writes WebP (RFC 9649). It owns the container; frames
// are decoded by golang.org/x/image and encoded by libwebp, and are held whole.
package webp

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const formatName = "webp"

// Format is WebP.
var Format = &picture.Format{
	Name:       formatName,
	Extensions: []string{"webp"},
	Holds:      picture.HoldsAlpha | picture.HoldsAnimation | picture.HoldsICC | picture.HoldsEXIF | picture.HoldsXMP,
	Sniff: func(head []byte) bool {
		return len(head) >= 12 && string(head[:4]) == "RIFF" && string(head[8:12]) == "WEBP"
	},
	Open:   open,
	Create: create,
}

// The flags of VP8X, and of ANMF (section 2.7).
const (
	hasAnimation = 0x02
	hasXMP       = 0x04
	hasEXIF      = 0x08
	hasAlpha     = 0x10
	hasICC       = 0x20

	disposes     = 0x01
	doesNotBlend = 0x02
)

// native is how the source was coded.
type native struct {
	lossless bool
}

func (n *native) Stripped() picture.Native { return n }

func damaged(cause string) error { return media.Damaged("WebP", cause) }
