package exif

import (
	"math"

	"github.com/satkit-go/satkit/internal/picture/ifd"
)

// These count the pixels in a length of the sensor (Exif 2.32, section 4.6.5). Programs
// work out the sensor's size, and so the field of view, from them and the picture's size.
const (
	tagFocalPlaneAcross = 41486
	tagFocalPlaneDown   = 41487
)

// ScaleFocalPlaneResolution makes it suit a new size, or removes it if the old size is
// not stated. It comes before SetSize.
func (b *Block) ScaleFocalPlaneResolution(width, height int) {
	details := b.details()
	oldSide := max(details.Int(tagPixelsWide, 0), details.Int(tagPixelsHigh, 0)) // whichever way up they are stated
	across, down := details[tagFocalPlaneAcross], details[tagFocalPlaneDown]
	if oldSide <= 0 || !isOneRational(across) || !isOneRational(down) {
		b.RemoveFocalPlaneResolution()
		return
	}
	b.own()
	for _, f := range []ifd.Field{across, down} {
		b.scaleRational(f, float64(max(width, height))/float64(oldSide))
	}
	b.parse()
}

func isOneRational(f ifd.Field) bool { return f.Type == ifd.Rational && f.Count() == 1 }

// scaleRational makes the greater of the two parts as great as it may be, for precision.
func (b *Block) scaleRational(f ifd.Field, ratio float64) {
	order, over, under := b.parser.Order, b.data[f.At:], b.data[f.At+4:]
	if value := ratio * float64(order.Uint32(over)) / float64(order.Uint32(under)); value < math.MaxInt32 {
		denominator := math.Floor(math.MaxInt32 / max(value, 1))
		order.PutUint32(over, uint32(math.Round(value*denominator)))
		order.PutUint32(under, uint32(denominator))
	}
}

// RemoveFocalPlaneResolution removes both tags.
func (b *Block) RemoveFocalPlaneResolution() { b.removeDetails(tagFocalPlaneAcross, tagFocalPlaneDown) }
