package id3

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// padding ends a new tag. exiftool doubts a long frame that has no room for another behind it.
const padding = 16

// Build makes the tag for a header's tags, covers and cues, or nothing if it has none. The
// last chapter ends with Header.Frames. Tags among the Pieces are kept whole, and the first
// gains what they do not say; one that cannot, being damaged or of version 2.2, is followed by another.
func Build(header sound.Header) []byte {
	tally := sound.NewTally(new(media.Env)) // it has all been counted
	var tags [][]byte
	var said sound.Metadata
	for _, piece := range header.Meta.Pieces {
		if size := Size(piece.Data); piece.Home == sound.HomeID3 && size > 0 {
			tag := piece.Data[:min(size, len(piece.Data))]
			if len(tag) < size { // a false size would hide the sound behind it
				tag = split(tag, sound.NewTally(new(media.Env))).pack()
			}
			tags = append(tags, tag)
			said.Add(Parse(tag, tally))
		}
	}
	missing := header.Meta.Without(said)
	chapters := without(chaptersOf(header), said.Chapters)
	if len(missing.Tags)+len(missing.Covers)+len(chapters) == 0 {
		return slices.Concat(tags...)
	}
	c, at := contents{version: versionFor(chapters)}, len(tags)
	if len(tags) > 0 && (len(said.Chapters) == 0 || len(chapters) == 0) { // two lists of chapters would share IDs
		if first := split(tags[0], sound.NewTally(new(media.Env))); first.version > 2 && !first.isDamaged() {
			c, at, tags = first, 0, tags[1:]
		}
	}
	c.frames = slices.Concat(c.frames, tagFrames(missing.Tags, c.version), chapterFrames(chapters, c.version), coverFrames(missing.Covers, c.version))
	c.hasFooter, c.rest = false, make([]byte, padding)
	if len(tags) == 0 {
		return c.pack()
	}
	return slices.Concat(slices.Insert(tags, at, c.pack())...)
}

// versionFor is 2.4 unless a title's size is spelled otherwise there than in 2.3, since
// ffmpeg then drops its chapter.
func versionFor(chapters []sound.Chapter) byte {
	const longestTitle = 126
	if slices.ContainsFunc(chapters, func(c sound.Chapter) bool { return len(c.Title) > longestTitle }) {
		return 3
	}
	return 4
}

// without leaves out the chapters that are said already, to within a rounding.
func without(chapters, said []sound.Chapter) []sound.Chapter {
	isSaid := map[sound.Chapter]bool{}
	for _, c := range said {
		for _, slip := range []time.Duration{-time.Millisecond, 0, time.Millisecond} {
			isSaid[sound.Chapter{Start: c.Start + slip, Title: c.Title}] = true
		}
	}
	return slices.DeleteFunc(chapters, func(c sound.Chapter) bool {
		return isSaid[sound.Chapter{Start: c.Start.Round(time.Millisecond), Title: c.Title}]
	})
}

// tagFrames gives the values of one key one frame.
func tagFrames(tags []sound.Tag, version byte) (frames []frame) {
	var order []string
	values := map[string][]string{}
	for _, tag := range tags {
		if tag.Key == "GENRE" {
			tag.Value = escapeGenre(tag.Value)
		}
		if values[tag.Key] = append(values[tag.Key], tag.Value); len(values[tag.Key]) == 1 {
			order = append(order, tag.Key)
		}
	}
	for _, key := range order {
		frames = append(frames, tagFrame(key, values[key], version))
	}
	return frames
}

func tagFrame(key string, values []string, version byte) frame {
	const unknownLanguage = "XXX"
	switch ids := textFrames[key]; {
	case key == "DATE" && version == 3 && len(values[0]) == len("2006"):
		return newFrame("TYER", encode(version, "", values...))
	case ids != nil:
		return newFrame(ids[0], encode(version, "", values...))
	case key == "COMMENT":
		return newFrame("COMM", encode(version, unknownLanguage, "", strings.Join(values, "\n")))
	case key == "LYRICS":
		return newFrame("USLT", encode(version, unknownLanguage, "", strings.Join(values, "\n")))
	case key == recordingKey && len(values) == 1:
		return newFrame("UFID", []byte(recordingOwner+"\x00"+values[0]))
	}
	return newFrame("TXXX", encode(version, "", append([]string{cmp.Or(descriptions[key], key)}, values...)...))
}

func coverFrames(covers []sound.Cover, version byte) (frames []frame) {
	for _, cover := range covers {
		head := encode(version, cover.MIME+"\x00"+string([]byte{cover.Kind}), cover.Description+"\x00")
		frames = append(frames, newFrame("APIC", append(head, cover.Data...)))
	}
	return frames
}
