package icc

import (
	"crypto/sha256"
	"slices"
	"sync"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Conversion takes pixels of one depth from one profile to another, by the perceptual intent with black
// point compensation. Jobs share it. With alpha, each pixel has a last sample that is left as it is.
type Conversion interface {
	// Apply makes RGB of RGB, which it may do in place, or of CMYK, where 0 is no ink.
	Apply(dst, src []byte, alpha bool)
	// KeepsGray reports whether every grey comes out as one, so that ApplyGray serves.
	KeepsGray() bool
	ApplyGray(pixels []byte, alpha bool)
}

type conversionKey struct {
	from, to [sha256.Size]byte
	depth    int
}

var conversions cache[conversionKey, Conversion]

// To returns the Conversion to an RGB or grey profile, at 8 or 16 bits. It builds tables the first time.
func (p *Profile) To(target *Profile, depth int) (Conversion, error) {
	return conversions.get(conversionKey{p.sum, target.sum, depth}, func() (c Conversion, err error) {
		err = guarded(func() error {
			if depth == 16 {
				c, err = newConversion[uint16](p, target)
			} else {
				c, err = newConversion[uint8](p, target)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		return c, nil
	})
}

type conversion[T vec.Level] struct {
	colours *vec.ColourTransform[T]
	grays   func() []T // by level, or nil if some get a tint
}

func newConversion[T vec.Level](from, to *Profile) (c *conversion[T], err error) {
	c = new(conversion[T])
	c.grays = sync.OnceValue(c.findGrays)
	if from.hasTable || to.hasTable {
		c.colours, err = newGrid[T](from, to)
	} else {
		c.colours = vec.NewColourTransform[T](from.curves, to.toLight.inverse().times(from.toLight).rows(), to.curves)
	}
	return c, err
}

func (c *conversion[T]) Apply(dst, src []byte, alpha bool) {
	c.colours.Apply(media.View[T](dst), media.View[T](src), alpha)
}

func (c *conversion[T]) findGrays() []T {
	grays := make([]T, int(^T(0))+1)
	rgb := make([]T, 3*len(grays))
	for i := range rgb {
		rgb[i] = T(i / 3)
	}
	c.colours.Apply(rgb, rgb, false)
	for level := range grays {
		pixel, oneLevelOf255 := rgb[3*level:][:3], ^T(0)/255
		if slices.Max(pixel)-slices.Min(pixel) > oneLevelOf255 {
			return nil
		}
		grays[level] = pixel[1]
	}
	return grays
}

func (c *conversion[T]) KeepsGray() bool { return c.grays() != nil }

func (c *conversion[T]) ApplyGray(pixels []byte, alpha bool) {
	samples, grays, step := media.View[T](pixels), c.grays(), 1
	if alpha {
		step = 2
	}
	for i := 0; i < len(samples); i += step {
		samples[i] = grays[samples[i]]
	}
}
