package vips

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// rescale keeps black and white, and rounds to nearest. Both depths are at most 16 bits.
func rescale(level uint32, from, to int) uint32 {
	fromWhite, toWhite := uint32(1)<<from-1, uint32(1)<<to-1
	return (level*toWhite + fromWhite/2) / fromWhite
}

// levels has a result for each sample of some depth.
type levels []uint16

func newLevels(depth int, result func(sample uint32) uint32) levels {
	table := make(levels, 1<<depth)
	for sample := range table {
		table[sample] = numeric.SaturateCast[uint16](result(uint32(sample)))
	}
	return table
}

// restorer makes a frame's pixels of decoded ones. vips only shifts 10 and 12 bits to the
// top, so that white falls short, and it leaves some colours in a narrow range, or multiplied
// by their alpha.
type restorer struct {
	from, to      picture.Layout
	levels        levels
	narrowRange   levels // for colours, after levels; nil if their range is full
	premultiplied bool
}

func newRestorer(found *still.Picture, from, to picture.Layout) *restorer {
	r := &restorer{from: from, to: to, premultiplied: found.Premultiplied, levels: newLevels(from.Depth, func(sample uint32) uint32 {
		return rescale(rescale(sample>>(from.Depth-found.DecodedBits), found.DecodedBits, found.Bits), found.Bits, to.Depth)
	})}
	if found.NarrowRange {
		black, white := rescale(16<<(found.Bits-8), found.Bits, to.Depth), rescale(235<<(found.Bits-8), found.Bits, to.Depth)
		r.narrowRange = newLevels(to.Depth, func(sample uint32) uint32 {
			return ((min(max(sample, black), white)-black)*(1<<to.Depth-1) + (white-black)/2) / (white - black)
		})
	}
	return r
}

// restore fills dst from the start of src.
func (r *restorer) restore(dst, src []byte) {
	switch {
	case r.to.Depth == 16:
		restoreAs(r, media.View[uint16](dst), media.View[uint16](src))
	case r.from.Depth == 16:
		restoreAs(r, dst, media.View[uint16](src))
	default:
		restoreAs(r, dst, src)
	}
}

func restoreAs[To, From vec.Level](r *restorer, dst []To, src []From) {
	from, to := r.from.Model.Channels(), r.to.Model.Channels()
	if from == to {
		lookUp(r.levels, dst, src)
	}
	for pixel := 0; from != to && pixel < len(dst)/to; pixel++ {
		// Grey came as RGB, so the last samples are a grey and any alpha.
		lookUp(r.levels, dst[pixel*to:][:to], src[(pixel+1)*from-to:])
	}
	for at := 0; r.narrowRange != nil && at < len(dst); at += to {
		lookUp(r.narrowRange, dst[at:][:r.to.Model.ColourChannels()], dst[at:])
	}
	if r.premultiplied {
		straighten(dst, to)
	}
}

// lookUp fills dst, whose type holds every result.
func lookUp[To, From vec.Level](table levels, dst []To, src []From) {
	for i, sample := range src[:len(dst)] {
		dst[i] = To(table[sample])
	}
}

// straighten divides colours by their alpha. One that lossy coding has raised above it saturates.
func straighten[T vec.Level](pixels []T, channels int) {
	for white := uint32(^T(0)); len(pixels) > 0; pixels = pixels[channels:] {
		alpha := uint32(pixels[channels-1])
		for i := 0; i < channels-1 && alpha > 0; i++ {
			pixels[i] = numeric.SaturateCast[T]((uint32(pixels[i])*white + alpha/2) / alpha)
		}
	}
}
