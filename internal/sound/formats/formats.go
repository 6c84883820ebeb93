// Package formats lists the audio formats, and tells them apart.
package formats

import (
	"bytes"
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

// Reads reports whether a folder walk takes files with this extension.
func Reads(extension string) bool { return Find(extension) != nil && Find(extension).Open != nil }

// Default is WAV for a format that is only read.
func Default(extension string) string {
	if format := Find(extension); format != nil && format.Create == nil {
		return wav.Format.Name
	}
	return ""
}

// Resolve finds an output format, and the extension that its files get.
func Resolve(name string) (format, extension string, err error) {
	if found := Find(name); found == mp3.Format {
		return "", "", errors.New("sataudio does not write MP3; try: sataudio convert IN -f wav | lame - OUT.mp3")
	} else if found != nil {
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
	var tags sound.Metadata
	head, err := src.Peek(sound.SniffBytes)
	tagged := int64(0)
	for ; id3.Size(head) > 0; head, err = src.Peek(sound.SniffBytes) {
		tagged += int64(id3.Size(head))
		if tagged > media.MaxMetadata {
			return nil, nil, media.CheckMetadata(tagged)
		}
		tag, err := media.ReadExactly(src, int64(id3.Size(head)))
		if err != nil {
			return nil, nil, media.CutShort("ID3 tag", err)
		}
		tags = tags.Merge(id3.Parse(tag))
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	format, err := sniff(src, head)
	if err != nil {
		return nil, nil, err
	}
	reader, err := format.Open(env, src)
	if err == nil && tagged > 0 {
		reader = withTags{reader, tags, format == mp3.Format}
	}
	return format, reader, err
}

func sniff(src *media.Source, head []byte) (*sound.Format, error) {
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
	case !bytes.HasPrefix(head, []byte("RIFF")) && mp3.SkipToFrames(src): // a video may hold MP3 frames too
		return mp3.Format, nil
	}
	return nil, fmt.Errorf("%w format: this is no WAV, AIFF, FLAC or MP3 file; for bare samples, add --raw s16le:44100:2", media.ErrUnsupported)
}

// withTags adds a leading ID3 tag to a format's own metadata.
type withTags struct {
	sound.Reader
	tags sound.Metadata
	wins bool // an MP3's own tag is the older kind
}

func (w withTags) Header() sound.Header {
	header := w.Reader.Header()
	if w.wins {
		header.Meta = w.tags.Merge(header.Meta)
	} else {
		header.Meta = header.Meta.Merge(w.tags)
	}
	return header
}

func (w withTags) LateMetadata() (late sound.Metadata) {
	if !w.wins {
		late = w.Reader.LateMetadata()
	}
	return late
}
