package webp

import (
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type reader struct {
	survey *survey
	at     int64 // where to look for the next ANMF chunk
	frames int   // begun
	pixels decoded
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	file, err := src.Spool()
	if err != nil {
		return nil, err
	}
	s, err := newSurvey(env, file, options)
	if err != nil {
		return nil, err
	}
	return &reader{survey: s, at: fileHeaderBytes}, env.Reserve(s.mostBytes)
}

func (r *reader) Info() picture.Info { return r.survey.info }

func (r *reader) NextFrame() (_ picture.Frame, err error) {
	r.pixels = decoded{}
	if r.frames == r.survey.info.Frames {
		return picture.Frame{}, io.EOF
	}
	r.frames++
	f, frame := r.survey.still, r.survey.still.frame()
	if r.survey.info.Animated {
		if f, frame, err = r.nextPatch(); err != nil {
			return frame, err
		}
	}
	frame.Meta = r.survey.meta
	r.pixels, err = decode(r.survey.file, &f)
	frame.Model = picture.DirectModel(false, r.pixels.channels == 4)
	return frame, err
}

func (r *reader) nextPatch() (coded, picture.Frame, error) {
	for {
		c, err := readChunkHeader(r.survey.file, r.at)
		if err != nil {
			return coded{}, picture.Frame{}, media.CutShort("WebP", err)
		}
		r.at = c.end()
		if c.name == "ANMF" {
			f, patch, _, err := readPatch(r.survey.file, c)
			return f, patch, err
		}
	}
}

func (r *reader) ReadRows(rows []byte) error { return r.pixels.ReadRows(rows) }
