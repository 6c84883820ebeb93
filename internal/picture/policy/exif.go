package policy

import (
	"math"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

var damagedEXIF = picture.Piece{Kind: picture.Damaged, Name: "some or all of the EXIF data"}

// correctEXIF removes or corrects what the change has made stale.
func (a *Account) correctEXIF(s *settlement, block *exif.Block) {
	switch {
	case block.IsUnreadable():
		a.keeps(damagedEXIF, s.change)
		*block = *exif.Parse(nil)
	case block.IsDamaged() && (a.Output.EXIFAsTags || !a.holds(picture.HoldsEXIF)):
		a.keeps(damagedEXIF, s.change)
	case block.IsDamaged():
		a.Env.Warn("some of the EXIF data is damaged, and is copied as it is")
	}
	if s.change.Overlaps(rules[picture.Derived].endedBy) {
		block.RemovePreviews()
	}
	if s.change.Overlaps(rules[picture.OtherPicture].endedBy) && embedsPicture(block.XMP()) {
		block.RemoveXMP()
		a.keeps(picture.Piece{Kind: picture.Private, Name: "XMP data in the EXIF data, with a picture inside"}, s.change)
	}
	switch {
	case s.change.Size && s.change.Geometry: // which hides the ratio
		block.RemoveFocalPlaneResolution()
	case s.change.Size:
		block.ScaleFocalPlaneResolution(s.width, s.height)
	}
	if s.change.MovesPixels() {
		block.SetSize(s.width, s.height)
		block.RemovePlaces()
	}
}

// placeEXIF makes the block agree with the orientation, and fits it in the output.
func (a *Account) placeEXIF(s *settlement, block *exif.Block) {
	if !a.holds(picture.HoldsEXIF) {
		if block.HasContent() {
			a.loseTags("the EXIF data")
		}
		s.meta.EXIF = nil
		return
	}
	block.SetOrientation(s.meta.Orientation)
	if exceeds(block.Bytes(), a.Output.MaxEXIF) {
		block.RemovePreviews()
	}
	if exceeds(block.Bytes(), a.Output.MaxEXIF) && !block.Shrink(a.Output.MaxEXIF) {
		a.loseTags("the largest tags of so much EXIF data")
	}
	s.meta.EXIF = block.Bytes()
}

// findResolution takes EXIF's, where the format's own field has none.
func (a *Account) findResolution(s *settlement, block *exif.Block) {
	if s.meta.Resolution.X > 0 || a.KeepsFormat && !a.Strip && !s.change.Geometry {
		return
	}
	r := block.Resolution()
	if liesOnItsSide(block.Tags().Orientation()) != liesOnItsSide(s.meta.Orientation) { // the job has turned it
		r.X, r.Y = r.Y, r.X
	}
	s.meta.Resolution = r
}

func liesOnItsSide(orientation int) bool { return orientation >= 5 }

// placeResolution keeps EXIF's true, and uses it for a format with no field of its own.
func (a *Account) placeResolution(s *settlement, block *exif.Block) {
	r, inEXIF := s.meta.Resolution, block.Resolution()
	needsPlace := !a.holds(picture.HoldsResolution) && !isPlaceholder(r)
	isTurned := s.change.Geometry && inEXIF.X != inEXIF.Y
	switch {
	case needsPlace && !a.holds(picture.HoldsEXIF):
		a.loseTags("the resolution")
	case (needsPlace || isTurned) && r != inEXIF:
		block.Set(ifd.ResolutionTags(r))
	}
}

// isPlaceholder reports a resolution that programs write when they know none: square
// pixels, at no size or at a screen's 72 or 96 to the inch.
func isPlaceholder(r picture.Resolution) bool {
	perInch, _ := r.PerInch()
	isNear := func(usual float64) bool { return math.Abs(perInch-usual) < 2 } // whole pixels a centimetre are coarse
	return r.X == r.Y && (r.Unit == picture.NoUnit || r.X <= 1 || isNear(72) || isNear(96))
}
