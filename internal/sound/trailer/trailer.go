// Package trailer accounts for what follows the end of a sound's stream: tags that were
// glued on, padding, another file, or bytes that nothing explains.
package trailer

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
)

// maxPadding is the most zeros that may end a file: a disk's block. More may be silence
// that the sound's size left out.
const maxPadding = 4096

// streamMarks start the files that may have been joined on. The last is WMA's.
var streamMarks = []string{"RIFF", "RIFX", "RF64", "BW64", "FORM", "fLaC", "OggS", "caff", "riff", "\x30\x26\xB2\x75"}

func startsStream(head []byte) bool {
	return len(head) >= 4 && slices.Contains(streamMarks, string(head[:4]))
}

// TagSize is the length of the tag that starts head, or 0. Closing finds those that do not state it there.
func TagSize(head []byte) int64 {
	switch {
	case bytes.HasPrefix(head, []byte(apeMark)):
		return apeSize(head)
	case id3.IsEnhanced(head):
		return id3.EnhancedSize
	case bytes.HasPrefix(head, []byte("TAG")):
		return id3.Version1Size
	}
	return int64(id3.Size(head))
}

// family is a kind of tag. Where two disagree, the earlier here counts.
type family int

const (
	version2 family = iota
	apeTag
	lyrics3
	version1
	families
)

func familyOf(tag []byte) family {
	switch _, isAPE := splitAPE(tag); {
	case id3.Size(tag) > 0:
		return version2
	case isAPE:
		return apeTag
	case bytes.HasPrefix(tag, []byte(lyricsStart)):
		return lyrics3
	}
	return version1
}

// ParseTag reads a tag of the length that TagSize or Closing gave.
func ParseTag(tag []byte, tally *sound.Tally) sound.Metadata {
	switch familyOf(tag) {
	case version2:
		return id3.Parse(tag, tally)
	case apeTag:
		a, _ := splitAPE(tag)
		return a.parse(tally)
	case lyrics3:
		return parseLyrics3(tag, tally)
	default:
		return id3.ParseVersion1(tag)
	}
}

// found is the tags of each family.
type found [families]sound.Metadata

func (f *found) merged() sound.Metadata {
	return f[version2].Merge(f[apeTag]).Merge(f[lyrics3]).Merge(f[version1])
}

// HeadBytes is how much Starts needs.
const HeadBytes = apeHeaderSize

// Starts reports whether a tag or another file starts here.
func Starts(head []byte) bool {
	return TagSize(head) > 0 || bytes.HasPrefix(head, []byte(lyricsStart)) || startsStream(head)
}

// Read takes the rest of the Source. It returns the tags, and tells the Env of bytes
// that may be sound, since no flag asks for those to be dropped.
func Read(env *media.Env, src *media.Source, tally *sound.Tally) (sound.Metadata, error) {
	var tags found
	var closing Closing
	for {
		distance, size := closing.Next(src)
		if distance > 0 || size == 0 {
			head, _ := src.Peek(HeadBytes)
			size = TagSize(head)
		}
		if size == 0 || size > media.MaxMetadata {
			break
		}
		tag, err := tally.Read(src, size)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			tags[version1].Note(sound.Damaged, "", "a tag that is cut short")
			return tags.merged(), nil
		} else if err != nil {
			return sound.Metadata{}, err
		}
		tags[familyOf(tag)].Add(ParseTag(tag, tally))
	}
	rest, err := src.Peek(maxPadding + 1)
	switch {
	case startsStream(rest):
		env.Lose(media.LostSound, "another file is joined on behind the sound, and is dropped")
	case len(rest) > maxPadding || len(bytes.TrimLeft(rest, "\x00")) > 0:
		env.Lose(media.LostUnexplained, "bytes behind the sound, which may be more of it, are dropped")
	case src.File() == nil && !errors.Is(err, io.EOF):
		return sound.Metadata{}, err
	}
	return tags.merged(), tally.Err()
}

// ReadBackwards reads the tags that end a file, at or behind an offset.
// It is for a format whose sound must be decoded to find its end.
func ReadBackwards(file *io.SectionReader, from int64, tally *sound.Tally) (sound.Metadata, error) {
	starts := closingStarts(io.NewSectionReader(file, from, file.Size()-from))
	if len(starts) == 0 {
		return sound.Metadata{}, nil
	}
	size := slices.Max(starts)
	// What is wrong here is reported when the end is reached.
	return Read(new(media.Env), media.FromFile(io.NewSectionReader(file, file.Size()-size, size), size), tally)
}

// Corrected returns a whole tag as it is true after a change of gain that left the frames in
// place: without its loudness, or nothing if an APE tag held no more.
func Corrected(tag []byte, change sound.Change) []byte {
	if sound.Loudness.Survives(change) {
		return tag
	}
	switch familyOf(tag) {
	case version2:
		return id3.WithoutLoudness(tag)
	case apeTag:
		a, _ := splitAPE(tag)
		return a.withoutLoudness()
	default:
		return tag
	}
}
