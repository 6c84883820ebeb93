package heif

import (
	"image"
	"math"

	"github.com/satkit-go/satkit/internal/bmff"
)

// transforms are the properties that crop, turn and mirror (sections 6.5.9, 10 and 12).
var transforms = []string{"clap", "irot", "imir"}

// view is how the picture that is shown lies in the one that is stored.
type view struct {
	origin      image.Point // its top left pixel
	right, down image.Point // steps of one pixel
	size        image.Point
}

var east, west, south, north = image.Pt(1, 0), image.Pt(-1, 0), image.Pt(0, 1), image.Pt(0, -1)

// orientations are EXIF's, by a view's steps to the right and down.
var orientations = map[[2]image.Point]int{
	{east, south}: 1, {west, south}: 2, {west, north}: 3, {east, north}: 4,
	{south, east}: 5, {north, east}: 6, {north, west}: 7, {south, west}: 8,
}

// viewOf applies an item's transforms, but for a crop that makes no sense.
func viewOf(it *item) (v view, isSound bool) {
	v, isSound = view{right: east, down: south, size: image.Pt(it.extent())}, true
	for _, p := range it.properties {
		switch first := bmff.Number(p.body, 0, 1); {
		case p.kind == "clap":
			isSound = v.crop(&bmff.Fields{Rest: p.body}) && isSound
		case p.kind == "irot":
			for range first & 3 {
				v.turnAnticlockwise()
			}
		case p.kind == "imir" && first&1 == 0:
			v.origin, v.down = v.at(0, v.size.Y-1), v.down.Mul(-1)
		case p.kind == "imir":
			v.origin, v.right = v.at(v.size.X-1, 0), v.right.Mul(-1)
		}
	}
	return v, isSound
}

func (v *view) at(x, y int) image.Point { return v.origin.Add(v.right.Mul(x)).Add(v.down.Mul(y)) }

func (v *view) turnAnticlockwise() {
	*v = view{origin: v.at(v.size.X-1, 0), right: v.down, down: v.right.Mul(-1), size: image.Pt(v.size.Y, v.size.X)}
}

// crop takes four fractions: a width, a height, and how far its centre is from the picture's.
func (v *view) crop(fields *bmff.Fields) (ok bool) {
	var numbers [4]float64
	for i := range numbers {
		numerator, denominator := int32(fields.Number(4)), fields.Number(4)
		if denominator == 0 {
			return false
		}
		numbers[i] = float64(numerator) / float64(denominator)
	}
	size := image.Pt(int(math.Round(numbers[0])), int(math.Round(numbers[1])))
	spare := v.size.Sub(size)
	corner := image.Pt(int(math.Floor(float64(spare.X)/2+numbers[2])), int(math.Floor(float64(spare.Y)/2+numbers[3])))
	kept := image.Rectangle{corner, corner.Add(size)}.Intersect(image.Rectangle{Max: v.size})
	if kept.Empty() {
		return false
	}
	v.origin, v.size = v.at(kept.Min.X, kept.Min.Y), kept.Size()
	return true
}

func (v *view) orientation() int { return orientations[[2]image.Point{v.right, v.down}] }

// stored is the part of the stored picture that shows.
func (v *view) stored() image.Rectangle {
	corners := image.Rectangle{v.origin, v.at(v.size.X-1, v.size.Y-1)}.Canon()
	corners.Max = corners.Max.Add(image.Pt(1, 1))
	return corners
}
