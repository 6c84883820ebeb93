package ffmpeg

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg/ogg"
	"github.com/satkit-go/satkit/internal/sound/flac"
)

// createOgg passes on ffmpeg's pages as they come, with our own comments.
func createOgg(w *writer, job *delegate.Job) error {
	h := w.header
	if h.Coding.Name != oggFLAC.Name { // the others have their layout in their own header
		h.Mask = sound.UsualMask(h.Channels)
	}
	comments, samples := flac.MakeOggComments(h), int64(0)
	if h.Coding.Name == vorbis.Name { // ffmpeg misreads the length of a sound that fits in one page
		job.Args = append(job.Args, "-page_duration", "100000")
	}
	job.Args = append(job.Args, "-f", "ogg", "pipe:1")
	job.Drain = func(pages io.Reader) (err error) {
		if samples, err = ogg.Retag(w.out, pages, comments); errors.Is(err, ogg.ErrNoPage) {
			return errors.New("ffmpeg gives something other than Ogg")
		}
		return err
	}
	w.finish = func(late sound.Metadata) error {
		sound.ForgoLate(w.env, late)
		if h.Coding.Name == opus.Name {
			samples /= int64(opus.UsualRate / h.Rate)
		}
		return w.checkLength(samples)
	}
	return nil
}
