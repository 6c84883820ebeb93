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

// streamMarks start the files that may have been joined on.
var streamMarks = []string{"RIFF", "RIFX", "RF64", "BW64", "FORM", "fLaC", "OggS"}

func startsStream(head []byte) bool {
	return len(head) >= 4 && slices.Contains(streamMarks, string(head[:4]))
}

// TagSize is the length of the tag that starts head, or 0.
func TagSize(head []byte) int64 {
	switch {
	case bytes.HasPrefix(head, []byte(apeMark)):
		return apeSize(head)
	case bytes.HasPrefix(head, []byte("TAG")):
		return id3.Version1Size
	}
	return int64(id3.Size(head))
}

// ParseTag reads a tag of the length that TagSize gave.
func ParseTag(tag []byte, tally *sound.Tally) sound.Metadata {
	switch {
	case bytes.HasPrefix(tag, []byte(apeMark)):
		return parseAPE(tag, tally)
	case id3.Size(tag) > 0:
		return id3.Parse(tag, tally)
	}
	return id3.ParseVersion1(tag)
}

// HeadBytes is how much Starts needs.
const HeadBytes = apeHeaderSize

// Starts reports whether a tag or another file starts here.
func Starts(head []byte) bool { return TagSize(head) > 0 || startsStream(head) }

// Read takes the rest of the Source. It returns the tags, and tells the Env of bytes
// that may be sound, since no flag asks for those to be dropped.
func Read(env *media.Env, src *media.Source, tally *sound.Tally) (sound.Metadata, error) {
	var version2, ape, version1 sound.Metadata // in the order in which their tags count
	byMark := map[byte]*sound.Metadata{'I': &version2, 'A': &ape, 'T': &version1}
	for {
		head, _ := src.Peek(HeadBytes)
		size := TagSize(head)
		if size == 0 || size > media.MaxMetadata {
			break
		}
		tag, err := tally.Read(src, size)
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			version1.Note(sound.Damaged, "", "a tag that is cut short")
			return merged(version2, ape, version1), nil
		} else if err != nil {
			return sound.Metadata{}, err
		}
		byMark[tag[0]].Add(ParseTag(tag, tally))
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
	return merged(version2, ape, version1), tally.Err()
}

// ReadBackwards reads the APE and ID3v1 tags that end a file, at or behind an offset.
// It is for a format whose sound must be decoded to find its end.
func ReadBackwards(file *io.SectionReader, from int64, tally *sound.Tally) (sound.Metadata, error) {
	start := file.Size()
	before := func(size int64) []byte {
		data := make([]byte, size)
		if _, err := file.ReadAt(data, start-size); err != nil || start-size < from {
			return nil
		}
		return data
	}
	if tag := before(id3.Version1Size); bytes.HasPrefix(tag, []byte("TAG")) && !bytes.HasPrefix(before(apeHeaderSize), []byte(apeMark)) {
		start -= id3.Version1Size
	}
	if footer := before(apeHeaderSize); bytes.HasPrefix(footer, []byte(apeMark)) {
		if header := start - apeHeaderSize - int64(le.Uint32(footer[12:])); header >= from {
			head := make([]byte, apeHeaderSize)
			if _, err := file.ReadAt(head, header); err == nil && bytes.HasPrefix(head, []byte(apeMark)) {
				start = header
			}
		}
	}
	if start == file.Size() {
		return sound.Metadata{}, nil
	}
	size := file.Size() - start
	// What is wrong here is reported when the end is reached.
	return Read(new(media.Env), media.FromFile(io.NewSectionReader(file, start, size), size), tally)
}

func merged(version2, ape, version1 sound.Metadata) sound.Metadata {
	return version2.Merge(ape).Merge(version1)
}

// Corrected returns a tag of the length that TagSize gave, as it is true after a change.
func Corrected(tag []byte, change sound.Change) []byte {
	meta := ParseTag(tag, sound.NewTally(new(media.Env)))
	if len(meta.Pieces) == 0 || meta.Pieces[0].Correct == nil {
		return tag
	}
	return meta.Pieces[0].Correct(tag, change)
}
