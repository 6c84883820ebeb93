package tiff

import "github.com/satkit-go/satkit/internal/media"

// inkedBytes is a row of CMYK, with any alpha, at the frame's depth.
func (p *page) inkedBytes() int64 { return int64(p.frame.Width) * int64(p.channels()*p.frame.Depth/8) }

// readInks makes a row of RGB, through the page's profile if it has one.
func (r *rowReader) readInks(dst []byte) error {
	p := r.page
	r.inked = media.Sized(r.inked, int(p.inkedBytes()))
	if err := r.readChannels(r.inked); err != nil {
		return err
	}
	switch conversion := r.inks.Conversion(); {
	case conversion != nil:
		conversion.Apply(dst, r.inked, p.alpha != 0)
	case p.frame.Depth == 16:
		plainRGB(media.View[uint16](dst), media.View[uint16](r.inked), p.channels())
	default:
		plainRGB(dst, r.inked, p.channels())
	}
	return nil
}

// plainRGB takes each ink to hold back its share of one primary, and black its share of all.
func plainRGB[T uint8 | uint16](dst, inked []T, channels int) {
	white := uint32(^T(0))
	for ; len(inked) > 0; dst, inked = dst[channels-1:], inked[channels:] {
		for c, ink := range inked[:3] {
			dst[c] = T((uint32(^ink)*uint32(^inked[3]) + white/2) / white) // which is at most white
		}
		copy(dst[3:], inked[4:channels]) // any alpha
	}
}
