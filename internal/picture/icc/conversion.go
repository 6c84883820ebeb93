package icc

import (
	"crypto/sha256"
	"math"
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
	colours *vec.ColourMap[T]
	grays   func() []T // by level, or nil if some get a tint
}

func newConversion[T vec.Level](from, to *Profile) (c *conversion[T], err error) {
	c = new(conversion[T])
	c.grays = sync.OnceValue(c.findGrays)
	if from.hasTable || to.hasTable {
		c.colours, err = newGrid[T](from, to)
	} else {
		c.colours = vec.NewColourMap[T](from.curves, to.toLight.inverse().times(from.toLight).rows(), to.curves)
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

// The points on each axis of a grid, as Little CMS has them.
const (
	rgbMarks  = 33
	cmykMarks = 17
)

func newGrid[T vec.Level](from, to *Profile) (*vec.ColourMap[T], error) {
	light, err := from.lightFunction()
	if err != nil {
		return nil, err
	}
	inputs, marks := 4, evenMarks(cmykMarks)
	if from.space != CMYK {
		inputs, marks = 3, marksByLightness(light)
	}
	if !to.hasTable {
		sample := func(levels []float64) [3]float64 { return light(levels) }
		return vec.NewColourGrid[T](inputs, marks, sample, to.toLight.inverse().rows(), to.curves), nil
	}
	e, err := openTag(to.data, tableFromConnection)
	if err != nil {
		return nil, err
	}
	// The table gives levels, and no light. Their squares stand in for it.
	squares := evenMarks(curvePoints)
	for i, level := range squares {
		squares[i] = level * level
	}
	sample := func(levels []float64) [3]float64 {
		unstretched := diagonal(to.white.plus(-to.black)).apply(light(levels)).plus(to.black)
		found := e.levels(unstretched)
		return diagonal(found).apply(found)
	}
	return vec.NewColourGrid[T](inputs, marks, sample, diagonal(vector{1, 1, 1}).rows(), vec.ToneCurves{squares, squares, squares}), nil
}

// lightFunction runs from 0 for black to 1 for white. Only one goroutine uses it, under guarded.
func (p *Profile) lightFunction() (func(levels []float64) vector, error) {
	if !p.hasTable {
		return func(levels []float64) vector {
			var linear vector
			for i, curve := range p.curves {
				linear[i] = curve[int(math.Round(levels[i]*(curvePoints-1)))] // marks lie on its points
			}
			return p.toLight.apply(linear)
		}, nil
	}
	e, err := openTag(p.data, tableToConnection)
	return func(levels []float64) vector { return e.light(levels...).plus(-p.black).over(p.white.plus(-p.black)) }, err
}

func evenMarks(count int) []float64 {
	marks := make([]float64, count)
	for i := range marks {
		marks[i] = float64(i) / float64(count-1)
	}
	return marks
}

// marksByLightness lie closer where greys change faster to the eye, as dark ones do in a linear space.
func marksByLightness(light func([]float64) vector) []float64 {
	levels := evenMarks(curvePoints)
	way, lightness := make([]float64, curvePoints), 0.0
	for i, level := range levels {
		if luminance := light([]float64{level, level, level})[1]; luminance > 0 {
			lightness = max(lightness, math.Sqrt(min(luminance, 1)))
		}
		way[i] = lightness + level/2 // so that no stretch goes without marks
	}
	var marks []float64
	for _, share := range evenMarks(rgbMarks)[:rgbMarks-1] {
		at, _ := slices.BinarySearch(way, way[0]+float64(share*(way[curvePoints-1]-way[0])))
		marks = append(marks, levels[at])
	}
	return slices.Compact(append(marks, 1))
}
