// Package formats lists the audio formats, and tells them apart.
package formats

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/aiff"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg"
	"github.com/satkit-go/satkit/internal/sound/flac"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/mp3"
	"github.com/satkit-go/satkit/internal/sound/raw"
	"github.com/satkit-go/satkit/internal/sound/wav"
)

// MP3 is read by our own decoder, and written by ffmpeg.
var MP3 = ffmpeg.MP3

// All is every format that sataudio reads or writes, in the order in which they are sniffed.
var All = append([]*sound.Format{wav.Format, aiff.Format, flac.Format, raw.Format, MP3}, ffmpeg.Formats...)

// Open finds the format from the first bytes, behind any ID3 tags, and opens it.
func Open(env *media.Env, src *media.Source) (*sound.Format, sound.Reader, error) {
	tags, err := readLeadingTags(env, src)
	if err != nil {
		return nil, nil, err
	}
	format, isGuess, err := sniff(src)
	if err != nil {
		return nil, nil, err
	}
	reader, err := format.Open(env, src)
	if isGuess && errors.Is(err, mp3.ErrNoFrames) {
		return nil, nil, errUnknown
	}
	if err != nil {
		return format, reader, err
	}
	if video, ok := reader.(interface{ VideoFormat() string }); ok && video.VideoFormat() != "" {
		format = Find(video.VideoFormat())
	}
	header := reader.Header()
	if format == MP3 && len(tags.Pieces) > 0 { // its own tags are the older kinds
		header.Meta = tags.Merge(header.Meta)
	} else {
		header.Meta = header.Meta.Merge(tags)
	}
	header.Meta = header.Meta.Placed(header)
	return format, withHeader{reader, header}, nil
}

func readLeadingTags(env *media.Env, src *media.Source) (sound.Metadata, error) {
	tags, tally := sound.Metadata{Home: sound.HomeID3}, sound.NewTally(env)
	for tally.Err() == nil {
		head, _ := src.Peek(id3.HeaderSize)
		size := int64(id3.Size(head))
		if size == 0 {
			break
		}
		tag, err := tally.Read(src, size)
		if err != nil {
			return tags, cmp.Or(media.CheckMetadata(size), media.CutShort("ID3 tag", err))
		}
		tags.Add(id3.Parse(tag, tally))
		skipZeros(src)
	}
	return tags, tally.Err()
}

// skipZeros passes over padding that a tag's size left out.
func skipZeros(src *media.Source) {
	for {
		head, _ := src.Peek(sound.SniffBytes)
		zeros := len(head) - len(bytes.TrimLeft(head, "\x00"))
		if _, _ = src.Discard(zeros); zeros < sound.SniffBytes { // they were peeked
			return
		}
	}
}

// MayBeMP3 reports, from the first bytes alone, that no other format claims an input.
func MayBeMP3(src *media.Source) bool {
	if file := src.File(); file != nil {
		src = media.FromFile(file, min(file.Size(), ffmpeg.SniffBytes))
	}
	format, _, _ := sniff(src)
	return format == MP3
}

var errUnknown = fmt.Errorf("%w format: this is no WAV, AIFF, FLAC, MP3 or other known file of sound; for bare samples, add --raw s16le:44100:2", media.ErrUnsupported)

// sniff guesses MP3 for what nothing claims, since junk may come before its frames.
func sniff(src *media.Source) (_ *sound.Format, isGuess bool, err error) {
	var head []byte
	for _, format := range All {
		size := sound.SniffBytes
		if format.Delegated {
			size = ffmpeg.SniffBytes
		}
		// A small file has a small buffer.
		if head, err = src.Peek(size); err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
			return nil, false, err
		}
		if format.Sniff != nil && format.Sniff(head) {
			return format, false, nil
		}
	}
	switch {
	case len(head) == 0:
		return nil, false, media.Damaged("file", "it has no sound")
	case isOtherKindOfFile(head):
		return nil, false, errUnknown
	}
	return MP3, true, nil
}

// isOtherKindOfFile knows the containers that may hold MP3 frames as they are, among other things.
func isOtherKindOfFile(head []byte) bool {
	const tarMarkAt = 257
	if len(head) > tarMarkAt && bytes.HasPrefix(head[tarMarkAt:], []byte("ustar")) {
		return true
	}
	marks := []string{"RIFF", "PK\x03\x04", "Rar!\x1A", "7z\xBC\xAF", "\x1F\x8B\x08", "%PDF-", "\xD0\xCF\x11\xE0"}
	return slices.ContainsFunc(marks, func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) })
}

// withHeader is a Reader whose header has gained the ID3 tags in front of its file, and whose
// chapters are cues.
type withHeader struct {
	sound.Reader
	header sound.Header
}

func (w withHeader) Header() sound.Header { return w.header }

func (w withHeader) LateMetadata() sound.Metadata { return w.Reader.LateMetadata().Placed(w.header) }
