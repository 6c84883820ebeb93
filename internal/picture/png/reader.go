package png

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type reader struct {
	survey *survey
	chunks chunkReader
	raster *raster
	frames int // begun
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
	if s.header.stored.model == picture.Indexed {
		if err := completePalette(s); err != nil {
			return nil, err
		}
	}
	return newReader(s, src)
}

func newReader(s *survey, src *media.Source) (*reader, error) {
	r := &reader{survey: s, chunks: chunkReader{src: src, ahead: s.pixelsEnd - s.pixelsStart}}
	r.raster = newRaster(s.env, &s.header)
	if err := src.Skip(s.pixelsStart); err != nil {
		return nil, media.CutShort("PNG", err)
	}
	return r, r.chunks.next()
}

// completePalette adds opaque black if an index past the palette needs it (section 13.1).
// Only decoding tells, and the palette goes to the job before the first row.
func completePalette(s *survey) error {
	frame := &s.header.frame
	if frame.Palette == nil {
		return damaged("the palette is missing")
	}
	if len(frame.Palette) == 1<<s.header.stored.bits || slices.Contains(frame.Palette, opaqueBlack) {
		return nil
	}
	trial, err := newReader(s, media.FromFile(s.file, s.file.Size()))
	for err == nil && !trial.raster.needsBlack {
		if _, err = trial.NextFrame(); err == nil {
			err = trial.raster.tryRows()
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if trial.raster.needsBlack {
		frame.Palette = append(frame.Palette, opaqueBlack)
	}
	return trial.raster.release()
}

func (r *reader) Info() picture.Info { return r.survey.info }

func (r *reader) NextFrame() (picture.Frame, error) {
	info, frame := r.survey.info, r.survey.header.frame
	if r.frames == info.Frames {
		return picture.Frame{}, io.EOF
	}
	r.frames++
	frame.Palette, frame.Meta = slices.Clone(frame.Palette), r.survey.account.meta
	if info.Animated {
		c, err := r.nextControl()
		if err == nil {
			err = c.place(&frame, info)
		}
		if err != nil {
			return frame, err
		}
	}
	if err := r.passUntil(isImageData); err != nil {
		return frame, err
	}
	return frame, r.raster.start(&frame, &imageData{chunks: &r.chunks, name: r.chunks.name})
}

func (r *reader) nextControl() (c control, err error) {
	if err = r.passUntil(func(name string) bool { return name == "fcTL" }); err == nil {
		err = media.CutShort("PNG", binary.Read(&r.chunks, binary.BigEndian, &c))
	}
	return c, err
}

func (r *reader) passUntil(isWanted func(name string) bool) (err error) {
	for err == nil && !isWanted(r.chunks.name) {
		if r.chunks.name == "" {
			return damaged("frames are missing")
		}
		err = r.chunks.next()
	}
	return err
}

// ReadRows checks the frame's sums with its last row, since a job may stop there.
func (r *reader) ReadRows(rows []byte) error {
	if err := r.raster.readRows(rows); err != nil || !r.raster.isDone() {
		return err
	}
	hasSpare, err := r.raster.finish()
	if late := r.survey.account.meta.Late; hasSpare && late.Pieces == nil {
		late.Pieces = []picture.Piece{{Kind: picture.Unexplained, Name: "image data beyond the last row"}}
	}
	return err
}
