package icc

import (
	"math"
	"slices"

	"github.com/satkit-go/satkit/numeric/vec"
)

// The points on each axis of a grid, as Little CMS has them.
const (
	rgbMarks  = 33
	cmykMarks = 17
)

// newGrid samples the way between two profiles, of which one or both have tables.
func newGrid[T vec.Level](from, to *Profile) (*vec.ColourTransform[T], error) {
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
		return vec.NewGridColourTransform[T](inputs, marks, sample, to.toLight.inverse().rows(), to.curves), nil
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
	return vec.NewGridColourTransform[T](inputs, marks, sample, identity.rows(), vec.ToneCurves{squares, squares, squares}), nil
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
	brightest := []float64{1, 1, 1}
	if p.space == CMYK {
		brightest = []float64{0, 0, 0, 0}
	}
	return func(levels []float64) vector {
		light := e.light(levels...).plus(-p.black).over(p.white.plus(-p.black))
		if slices.Equal(levels, brightest) && light.isNear(whiteLight, 0.25) { // bare paper is white, even if the table has it dull
			return whiteLight
		}
		return light
	}, err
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
