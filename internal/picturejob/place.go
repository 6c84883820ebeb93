package picturejob

import (
	"image"
	"math"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric"
)

// Place says where a layer lies on an upright picture, and how large.
type Place struct {
	Corner *image.Point // its top left one, or nil to go by Halves and Margin
	Halves image.Point  // of the spare room, from the top left
	Margin Margin       // from each edge that Halves puts it at
	Scale  float64      // its width as a share of the picture's; 0 keeps its own
}

// Margin is in pixels, or is a share of the picture's shorter side.
type Margin struct {
	Pixels int
	Share  float64
}

// area is where a layer of this size lies. Both sizes and the result are upright.
func (p Place) area(layer, picture image.Point) image.Rectangle {
	if p.Scale > 0 {
		width := max(1, nearest(p.Scale*float64(picture.X)))
		layer = image.Pt(width, max(1, nearest(float64(width)*float64(layer.Y)/float64(layer.X))))
	}
	if p.Corner != nil {
		return image.Rectangle{Max: layer}.Add(*p.Corner)
	}
	margin := p.Margin.Pixels + nearest(p.Margin.Share*float64(min(picture.X, picture.Y)))
	start := func(spare, halves int) int {
		return [...]int{margin, spare / 2, spare - margin}[halves]
	}
	corner := image.Pt(start(picture.X-layer.X, p.Halves.X), start(picture.Y-layer.Y, p.Halves.Y))
	return image.Rectangle{Max: layer}.Add(corner)
}

func (p Place) namesAnEdge() bool { return p.Corner == nil && p.Halves != image.Pt(1, 1) }

func nearest(pixels float64) int { return int(numeric.SaturateFloat[int32](math.Round(pixels))) }

// uprightSize is that of a frame as it shows.
func uprightSize(frame *picture.Frame) image.Point {
	if isSideways(frame.Meta.Orientation) {
		return image.Pt(frame.Height, frame.Width)
	}
	return image.Pt(frame.Width, frame.Height)
}

// storedArea is where an area of the upright picture lies among a frame's stored pixels.
func storedArea(area image.Rectangle, frame *picture.Frame) image.Rectangle {
	orientation := frame.Meta.Orientation
	if isSideways(orientation) {
		area = image.Rect(area.Min.Y, area.Min.X, area.Max.Y, area.Max.X)
	}
	right, bottom := startsAt(orientation)
	if right {
		area.Min.X, area.Max.X = frame.Width-area.Max.X, frame.Width-area.Min.X
	}
	if bottom {
		area.Min.Y, area.Max.Y = frame.Height-area.Max.Y, frame.Height-area.Min.Y
	}
	return area
}

// undoing is the orientation whose turn takes upright pixels to this one's stored order.
// Mirrors and the half turn undo themselves, and each quarter turn the other.
func undoing(orientation int) int {
	switch orientation {
	case 6:
		return 8
	case 8:
		return 6
	}
	return orientation
}
