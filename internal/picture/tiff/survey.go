package tiff

import (
	"errors"
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

// maxSubIFDs is more than the levels of any pyramid.
const maxSubIFDs = 64

var (
	smallerCopies = picture.Piece{Kind: picture.Derived, Name: "smaller copies of the picture"}
	otherPictures = picture.Piece{Kind: picture.OtherPicture, Name: "pictures that are neither pages nor smaller copies of one"}
)

// survey follows the chain of directories without reading their values, and notes where the pages are.
func (r *reader) survey(isCanonRaw bool) error {
	r.parser.Defers = func(uint16) bool { return true }
	var last ifd.Directory // page
	seen := map[int64]bool{}
	for at := r.parser.First; at != 0 && !seen[at]; {
		seen[at] = true
		if err := picture.CheckFrames(len(seen)); err != nil {
			return err
		}
		r.parser.Skipped = nil
		d, next, err := r.parser.Directory(at)
		if err != nil {
			return err
		}
		// Such a file's first picture is only a preview.
		if d.Has(tagDNGVersion) || isCanonRaw || isReduced(d) && last == nil && d.Has(tagSubIFDs) {
			return unsupported("a camera's raw file; develop it first")
		}
		if isReduced(d) && last != nil {
			r.notePassedOver(d, last)
		} else {
			r.pages, last = append(r.pages, at), d
		}
		if err := r.surveyInner(d); err != nil {
			return err
		}
		at = next
	}
	if len(r.pages) == 0 {
		return damaged("it has no picture")
	}
	return nil
}

func isReduced(d ifd.Directory) bool { return d.Int(tagSubfileType, 0)&reducedCopy != 0 }

func (r *reader) notePassedOver(d, page ifd.Directory) {
	r.notePassedOverEnd(d)
	if isReduced(d) && isSmallerCopy(d, page) {
		r.hasSmallerCopies = true
	} else {
		r.hasOtherPictures = true
	}
}

// isSmallerCopy goes by the shape, since a scanner marks its photo of a slide's label as
// reduced too. A thumbnail may have bars, and so any shape.
func isSmallerCopy(d, page ifd.Directory) bool {
	const largestThumbnail, roundedPixels = 256, 2
	width, height := float64(d.Int(ifd.TagWidth, 0)), float64(d.Int(ifd.TagHeight, 0))
	pageWidth, pageHeight := float64(page.Int(ifd.TagWidth, 0)), float64(page.Int(ifd.TagHeight, 0))
	hasItsShape := math.Abs(width*pageHeight-height*pageWidth) <= roundedPixels*(pageWidth+pageHeight)
	return width < pageWidth && (hasItsShape || max(width, height) <= largestThumbnail)
}

func (r *reader) surveyInner(page ifd.Directory) error {
	offsets := page[tagSubIFDs]
	if offsets.Size > maxSubIFDs*int64(offsets.Type.Size()) {
		r.hasOtherPictures = true
		return nil
	}
	offsets, err := r.parser.Load(tagSubIFDs, offsets)
	for i := 0; i < offsets.Count() && err == nil; i++ {
		var d ifd.Directory
		if d, _, err = r.parser.Directory(offsets.Int(i)); offsets.Int(i) != 0 {
			r.notePassedOver(d, page)
		}
	}
	if errors.Is(err, media.ErrDamaged) { // which harms no page
		return nil
	}
	return err
}

// passedOver is the pieces for the pictures that are no pages.
func (r *reader) passedOver() (pieces []picture.Piece) {
	if r.hasSmallerCopies {
		pieces = append(pieces, smallerCopies)
	}
	if r.hasOtherPictures {
		pieces = append(pieces, otherPictures)
	}
	return pieces
}
