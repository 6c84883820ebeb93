package ffmpeg

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg/mp4"
)

// m4aFlags make the movie count in frames, so that its length is exact.
func m4aFlags(rate int) []string {
	return []string{"-movie_timescale", strconv.Itoa(rate), "-f", "ipod"}
}

// createM4A adds the chapters and then the tags, once the sound is coded.
func createM4A(w *writer, job *delegate.Job) error {
	file, err := spool(w.env, job, m4aFlags(w.header.Rate)...)
	w.finish = func(late sound.Metadata) (err error) {
		meta := &w.header.Meta
		if meta.Add(late); len(meta.Cues) > 0 {
			if file, err = w.withChapters(file); err != nil {
				return err
			}
		}
		contents, err := file.Contents()
		if err != nil {
			return err
		}
		movie, err := mp4.Read(w.env, contents)
		if errors.Is(err, mp4.ErrNoMovie) {
			return w.process.EndedEarly()
		} else if err != nil {
			return err
		}
		if err := w.checkLength(movie.Frames(w.header.Rate)); err != nil {
			return err
		}
		return movie.Retag(w.env, w.out, *meta)
	}
	return err
}

// withChapters copies the coded sound, now that the end of the last chapter is known.
func (w *writer) withChapters(coded *delegate.File) (*delegate.File, error) {
	h := w.header
	chapters, err := delegate.NewFile(w.env, strings.NewReader(makeChapters(w.chapters(), h.Rate, h.Frames)))
	if err != nil {
		return nil, err
	}
	job := delegate.Job{Memory: programMemory}
	job.Args = arguments(input("mov", "file:"+job.Name(coded)), input("ffmetadata", "file:"+job.Name(chapters)),
		[]string{"-map", "0:a", "-map_chapters", "1", "-c", "copy"}, bitExact)
	file, err := spool(w.env, &job, m4aFlags(h.Rate)...)
	if err != nil {
		return nil, err
	}
	if w.process, err = Program.Start(w.env, job); err != nil {
		return nil, err
	}
	return file, w.process.Wait()
}

// chapters is the cues as a track can hold them: in order, each with some of the sound, from its start.
func (w *writer) chapters() []sound.Cue {
	all := w.header.Meta.Cues
	cues := slices.SortedStableFunc(slices.Values(all), func(a, b sound.Cue) int { return cmp.Compare(a.Start, b.Start) })
	cues = slices.CompactFunc(cues, func(a, b sound.Cue) bool { return a.Start == b.Start })
	cues = slices.DeleteFunc(cues, func(cue sound.Cue) bool { return cue.Start >= w.header.Frames })
	if len(cues) < len(all) {
		w.env.Lose(media.LostChapters, "M4A has no place for: cues at the same time as another, or behind the sound")
	}
	if len(cues) > 0 && cues[0].Start > 0 {
		return slices.Insert(cues, 0, sound.Cue{})
	}
	return cues
}
