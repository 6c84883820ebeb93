// Package formats lists the audio formats, and tells them apart.
package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/aiff"
	"github.com/satkit-go/satkit/internal/sound/flac"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/mp3"
	"github.com/satkit-go/satkit/internal/sound/raw"
	"github.com/satkit-go/satkit/internal/sound/wav"
)

// All is every format that sataudio reads or writes.
var All = []*sound.Format{wav.Format, aiff.Format, flac.Format, raw.Format, mp3.Format}

// foreign is formats that users will bring, with what their files hold near the start.
var foreign = []struct{ name, extensions, mark string }{
	{"Opus", "opus", "OpusHead"},
	{"Ogg", "ogg oga", "OggS"},
	{"M4A", "m4a mp4 aac", "ftyp"},
	{"Wave64", "w64", "riff\x2E\x91"},
	{"CAF", "caf", "caff"},
	{"WMA", "wma", "\x30\x26\xB2\x75"},
	{"WavPack", "wv", "wvpk"},
	{"Matroska", "mka webm", "\x1A\x45\xDF\xA3"},
	{"Sun AU", "au", ".snd"},
}

// Find returns the format with this name or extension, or nil.
func Find(name string) *sound.Format {
	for _, format := range All {
		if slices.Contains(format.Extensions, name) {
			return format
		}
	}
	return nil
}

// Same is the name of the output format that is each input's own.
const Same = "same"

// Reads reports whether a folder walk takes files with this extension.
func Reads(extension string) bool { return Find(extension) != nil && Find(extension).Open != nil }

// Default is WAV for a format that is only read.
func Default(extension string) string {
	if format := Find(extension); format != nil && format.Create == nil {
		return wav.Format.Name
	}
	return ""
}

// LosslessDefault is Default for a run that encodes nothing with loss anew, in which an MP3 stays one.
func LosslessDefault(extension string) string {
	if Find(extension) == mp3.Format {
		return ""
	}
	return Default(extension)
}

// Resolve finds an output format, and the extension that its files get.
func Resolve(name string) (format, extension string, err error) {
	if found := Find(name); found != nil {
		return found.Name, name, nil
	}
	for _, other := range foreign {
		if slices.Contains(strings.Fields(other.extensions), name) {
			return "", "", fmt.Errorf("sataudio does not write %s; try: sataudio convert IN -f wav | ffmpeg -i - OUT.%s", other.name, name)
		}
	}
	return "", "", fmt.Errorf("unknown format %q; the formats are wav, aiff, flac and raw", name)
}

// Open finds the format from the first bytes, behind any ID3 tags, and opens it.
func Open(env *media.Env, src *media.Source) (*sound.Format, sound.Reader, error) {
	tags, err := readLeadingTags(env, src)
	if err != nil {
		return nil, nil, err
	}
	head, err := src.Peek(sound.SniffBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	format, err := sniff(head)
	if err != nil {
		return nil, nil, err
	}
	isGuess := !format.Sniff(head)
	reader, err := format.Open(env, src)
	if isGuess && errors.Is(err, mp3.ErrNoFrames) {
		return nil, nil, errUnknown
	}
	if err != nil {
		return format, reader, err
	}
	header := reader.Header()
	if format == mp3.Format && len(tags.Pieces) > 0 { // its own tags are the older kinds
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
		src = media.FromFile(file, min(file.Size(), sound.SniffBytes))
	}
	head, _ := src.Peek(sound.SniffBytes)
	format, _ := sniff(head)
	return format == mp3.Format
}

var errUnknown = fmt.Errorf("%w format: this is no WAV, AIFF, FLAC or MP3 file; for bare samples, add --raw s16le:44100:2", media.ErrUnsupported)

// sniff guesses MP3 for what nothing claims, since junk may come before its frames.
func sniff(head []byte) (*sound.Format, error) {
	for _, format := range All {
		if format.Sniff != nil && format.Sniff(head) {
			return format, nil
		}
	}
	for _, other := range foreign {
		if bytes.Contains(head, []byte(other.mark)) {
			return nil, fmt.Errorf("%w format %s; %s", media.ErrUnsupported, other.name, sound.ThroughFFmpeg)
		}
	}
	switch {
	case len(head) == 0:
		return nil, media.Damaged("file", "it has no sound")
	case bytes.HasPrefix(head, []byte("RIFF")): // a video may hold MP3 frames too
		return nil, errUnknown
	}
	return mp3.Format, nil
}

// withHeader is a Reader whose header has gained the ID3 tags in front of its file, and whose
// chapters are cues.
type withHeader struct {
	sound.Reader
	header sound.Header
}

func (w withHeader) Header() sound.Header { return w.header }

func (w withHeader) LateMetadata() sound.Metadata { return w.Reader.LateMetadata().Placed(w.header) }
