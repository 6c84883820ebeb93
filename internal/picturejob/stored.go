package picturejob

import (
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// unpatcher is for patches that pass through as they are stored. If each of them is all that
// shows, it gives them as whole frames, so that the writer keeps only what changed.
type unpatcher struct {
	picture.Reader
	job               *job
	isKnown, areWhole bool
}

func (u *unpatcher) NextFrame() (picture.Frame, error) {
	frame, err := u.Reader.NextFrame()
	if err == nil && frame.Patch && !u.isKnown {
		u.isKnown = true
		err = u.job.lookAhead(0, func(side *job) (err error) {
			u.areWhole, err = side.storesWholeFrames()
			return err
		})
	}
	if u.areWhole {
		frame.Patch, frame.Blend, frame.Dispose = false, false, picture.DisposeKeep
	}
	return frame, err
}

// storesWholeFrames reads the first input up to a frame that depends on an earlier one.
func (j *job) storesWholeFrames() (bool, error) {
	in, err := j.read(0, picture.ReadOptions{SameFormat: true})
	if err != nil {
		return false, err
	}
	var row buffer
	for info, isBlank := in.Info(), true; ; {
		patch, err := in.NextFrame()
		if isEnd(err) {
			return true, nil
		}
		if err != nil || patch.Width != info.Width || patch.Height != info.Height {
			return false, err
		}
		if err := row.resize(j.work.Env, patch.RowBytes()); err != nil {
			return false, err
		}
		for y := 0; patch.Blend && !isBlank && hasAlpha(&patch) && y < patch.Height; y++ {
			if err := in.ReadRows(row.bytes); err != nil || !hidesAll(row.bytes, &patch) {
				return false, err
			}
		}
		isBlank = patch.Dispose == picture.DisposeClear || patch.Dispose == picture.DisposePrevious && isBlank
	}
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
