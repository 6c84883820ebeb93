package picturejob

import (
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/gif"
	"github.com/satkit-go/satkit/internal/picture/palette"
)

// storing is how much care a file took to store only what changes.
type storing uint8

const (
	storedWhole      storing = iota // each patch is all that shows
	storedRectangles                // a GIF's, without gaps or disposals, in 256 colours in all
	storedWithCare                  // or in a way that cannot be done again exactly
)

// unpatcher is for patches that pass through as they are stored. Unless that was done with
// care, it gives whole frames instead, of which the writer keeps only what changed.
type unpatcher struct {
	picture.Reader
	job     *job
	hasSeen bool // the first frame
}

func (u *unpatcher) NextFrame() (picture.Frame, error) {
	frame, err := u.Reader.NextFrame()
	if err != nil || u.hasSeen || !frame.Patch {
		return frame, err
	}
	u.hasSeen = true
	var how storing
	err = u.job.lookAhead(0, func(side *job) (err error) {
		how, err = side.findStoring()
		return err
	})
	if err != nil || how == storedWithCare {
		return frame, err
	}
	patches := &input{Reader: u.Reader, first: frame, blame: func(err error) error { return err }}
	if how == storedRectangles {
		u.Reader = u.job.pass.compose(patches)
	} else {
		u.Reader = eachFrame(patches, func(f *picture.Frame) { f.Patch, f.Blend, f.Dispose = false, false, picture.DisposeKeep })
	}
	return u.Reader.NextFrame()
}

// findStoring reads the first input until it is seen to be stored with care.
func (j *job) findStoring() (storing, error) {
	in, err := j.read(0, picture.ReadOptions{SameFormat: true})
	if err != nil {
		return storedWithCare, err
	}
	s := storingSurvey{env: j.work.Env, areWhole: true, areRectangles: in.format == gif.Format, isBlank: true}
	for s.areWhole || s.areRectangles {
		patch, err := in.NextFrame()
		switch {
		case isEnd(err) && s.areWhole:
			return storedWhole, nil
		case isEnd(err):
			return storedRectangles, nil
		case err == nil:
			err = s.add(in, &patch)
		}
		if err != nil {
			return storedWithCare, err
		}
	}
	return storedWithCare, nil
}

type storingSurvey struct {
	env                     *media.Env
	areWhole, areRectangles bool
	isBlank                 bool // the canvas, before the next patch
	colours                 palette.Set
	row                     buffer
}

func (s *storingSurvey) add(r picture.Reader, patch *picture.Frame) error {
	covers := patch.Width == r.Info().Width && patch.Height == r.Info().Height
	s.areWhole = s.areWhole && covers
	s.areRectangles = s.areRectangles && patch.Dispose == picture.DisposeKeep && (covers || !s.isBlank)
	mayHaveGaps := patch.Blend && !s.isBlank && hasAlpha(patch)
	s.isBlank = patch.Dispose == picture.DisposeClear || patch.Dispose == picture.DisposePrevious && s.isBlank
	if err := s.row.resize(s.env, patch.RowBytes()); err != nil {
		return err
	}
	for y := 0; y < patch.Height && (s.areRectangles || s.areWhole && mayHaveGaps); y++ {
		if err := r.ReadRows(s.row.bytes); err != nil {
			return err
		}
		if mayHaveGaps && !hidesAll(s.row.bytes, patch) {
			s.areWhole, s.areRectangles = false, false
		}
		s.areRectangles = s.areRectangles && s.addColours(patch.Palette)
	}
	return nil
}

// addColours reports whether there is room for those of the row.
func (s *storingSurvey) addColours(entries []color.NRGBA) bool {
	for _, index := range slices.Compact(s.row.bytes) {
		if _, fits := s.colours.Add(entries[index]); !fits {
			return false
		}
	}
	return true
}

// hidesAll reports whether a row with a palette or an alpha channel is opaque.
func hidesAll(row []byte, frame *picture.Frame) bool {
	switch {
	case frame.Model == picture.Indexed:
		return !slices.ContainsFunc(row, func(index byte) bool { return frame.Palette[index].A != 255 })
	case frame.Depth == 16:
		return isOpaque(media.View[uint16](row), frame.Model.Channels())
	}
	return isOpaque(row, frame.Model.Channels())
}
