package sound

import (
	"bytes"
	"math/bits"
	"slices"
)

// Coder is one coding that a format is written in, with the shapes of sound that it takes.
type Coder struct {
	Name    string // as in Coding
	Lossy   bool
	Rates   []int // in rising order; nil for any
	MaxRate int   // if not 0, the highest of a coder that has no list of Rates
	// UsualRate, if set, is what sound of any rate becomes unless the user names one.
	UsualRate   int
	MaxChannels int
	// Masks lists its layouts of more than two channels, the usual one for each count first.
	// Nil means that it can name any.
	Masks []uint32
	// Discrete says that it also takes channels that belong to no speakers.
	Discrete  bool
	Encodings []Encoding
}

// CoderFor keeps an input's coding if the format has it, and else takes the usual one, or the
// lossless one if that is wanted. It is nil for a format that has no Coders.
func (f *Format) CoderFor(from Coding, lossless bool) *Coder {
	if f.Coders == nil {
		return nil
	}
	suits := func(c Coder) bool { return c.Name == from.Name || lossless && !from.Lossy && !c.Lossy }
	return &f.Coders[max(0, slices.IndexFunc(f.Coders, suits))]
}

// RateFor is the lowest of the coder's rates that loses nothing of a sound, or else its highest.
func (c *Coder) RateFor(rate int) int {
	switch at, _ := slices.BinarySearch(c.Rates, rate); {
	case c.UsualRate != 0:
		return c.UsualRate
	case c.MaxRate != 0:
		return min(rate, c.MaxRate)
	case c.Rates == nil:
		return rate
	default:
		return c.Rates[min(at, len(c.Rates)-1)]
	}
}

// MaskFor is the layout that a sound gets in this coding, and whether that is its own. It is 0
// if the channels get no speakers.
func (c *Coder) MaskFor(h Header) (mask uint32, isOwn bool) {
	if h.Channels <= 2 {
		return UsualMask(h.Channels), h.IsPlain()
	}
	if c.Masks == nil {
		return h.Mask, h.Layout != Ambisonic
	}
	for _, other := range c.Masks {
		if bits.OnesCount32(other) != h.Channels {
			continue
		}
		if asBack(other) == asBack(h.Mask) {
			return other, true
		}
		if mask == 0 && !c.Discrete {
			mask = other
		}
	}
	return mask, mask == 0 && h.Mask == 0 && h.Layout != Ambisonic
}

// asBack moves a lone pair of side speakers to the back: programs call the same two either.
func asBack(mask uint32) uint32 {
	const back, side = BackLeft | BackRight, SideLeft | SideRight
	if mask&(back|side) == side && mask&BackCentre == 0 {
		return mask&^side | back
	}
	return mask
}

// PictureType is the MIME type of a cover, by its first bytes.
func PictureType(data []byte) string {
	for mark, name := range map[string]string{"\xFF\xD8": "jpeg", "\x89PNG": "png", "GIF8": "gif", "BM": "bmp", "RIFF": "webp"} {
		if bytes.HasPrefix(data, []byte(mark)) {
			return "image/" + name
		}
	}
	return "image/"
}
