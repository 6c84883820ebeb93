package sound

import (
	"cmp"
	"slices"
	"time"
)

// Chapter is a cue from a tag that goes by the clock, and does not know the sound's rate.
type Chapter struct {
	Start, End time.Duration
	Title      string
}

// FramesIn is the frames in a time that is not negative, to the nearest.
func FramesIn(span time.Duration, rate int) int64 {
	return Change{FromRate: int(time.Second), ToRate: rate}.Length(int64(span))
}

// TimeOf is the opposite of FramesIn.
func TimeOf(frames int64, rate int) time.Duration {
	return time.Duration(Change{FromRate: rate, ToRate: int(time.Second)}.Length(frames))
}

// marks reports whether the chapter says what the cue does, as nearly as a tag can.
func (c Chapter) marks(cue Cue, rate int) bool {
	return c.Title == cue.Label && (c.Start-TimeOf(cue.Start, rate)).Abs() <= time.Millisecond
}

// Placed turns the Chapters into Cues of this sound. If there are other cues, those stand.
func (m Metadata) Placed(in Header) Metadata {
	chapters := slices.SortedStableFunc(slices.Values(m.Chapters), func(a, b Chapter) int { return cmp.Compare(a.Start, b.Start) })
	m.Chapters = nil
	switch {
	case len(chapters) == 0:
	case len(m.Cues) == 0:
		m.Cues = cuesOf(chapters, in)
	case !slices.EqualFunc(chapters, m.Cues, func(c Chapter, cue Cue) bool { return c.marks(cue, in.Rate) }):
		m.Pieces = slices.Clip(m.Pieces)
		m.Note(Marks, HomeID3, secondChapters)
	}
	return m
}

const secondChapters = "a second list of chapters"

// cuesOf gives a length only to a chapter that does not end where the next one, or the sound, does.
func cuesOf(chapters []Chapter, in Header) []Cue {
	const endSlack = time.Second // taggers estimate a sound's length, or round it
	cues := make([]Cue, len(chapters))
	for i, c := range chapters {
		cues[i] = Cue{Start: FramesIn(c.Start, in.Rate), Label: c.Title}
		isRegion := in.Frames != UnknownLength && c.End < TimeOf(in.Frames, in.Rate)-endSlack
		if i+1 < len(chapters) {
			isRegion = (c.End - chapters[i+1].Start).Abs() > time.Millisecond
		}
		if isRegion && c.End > c.Start {
			cues[i].Length = FramesIn(c.End, in.Rate) - cues[i].Start
		}
	}
	return cues
}
