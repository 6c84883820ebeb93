// Package sound is the contract between audio formats and the jobs that use
// them: headers, packed frames, metadata, readers and writers. It knows no
// format and no filter. What becomes of each piece of metadata is in policy.go.
package sound

import (
	"io"

	"github.com/satkit-go/satkit/internal/media"
)

// Reader yields interleaved frames, packed as in a WAV file's data: little-endian,
// in Header.Encoding, with an odd depth at the top of its container. Its errors
// are those of package media, or the Source's own. One goroutine at a time uses it.
type Reader interface {
	Header() Header
	// Read takes room for a whole number of frames, and fills all of it unless
	// the sound ends first. After the last frame it returns 0 and io.EOF.
	Read(frames []byte) (bytes int, err error)
	// CutShort reports, after io.EOF, whether the input ended before it should
	// have. The job, not the reader, warns of that.
	CutShort() bool
	// LateMetadata is, after io.EOF, what was met behind the samples. It may repeat
	// what Header has, since a reader looks ahead in a file: see Metadata.News.
	LateMetadata() Metadata
}

// Writer takes frames packed as a Reader gives them. Its bytes depend neither on
// how the frames are grouped into calls nor on the number of workers.
type Writer interface {
	// Write takes whole frames, and neither changes nor keeps them.
	Write(frames []byte) error
	// Close finishes the file, adding the late metadata or else calling ForgoLate.
	// It is not called after a failure: see media.Env.Defer.
	Close(late Metadata) error
}

// Format is one file format. Package formats lists them.
type Format struct {
	Name       string     // as --format and JSON spell it
	Extensions []string   // lower case, without the dot, the usual one first
	Encodings  []Encoding // what Create takes
	Holds      Holds
	// Coders is set for a format of several codings, or of a lossy one. The usual one is first.
	Coders []Coder
	// Delegated says that Open needs another program. OnlyByName is the Extensions that a walk passes over.
	Delegated  bool
	OnlyByName []string
	// Sniff looks at the first SniffBytes of a file behind any ID3v2 tag, or all
	// of a shorter one. It is nil for raw. A Delegated format is shown more.
	Sniff func(head []byte) bool
	Open  func(*media.Env, *media.Source) (Reader, error)
	// Create takes metadata that has been through Carry.
	// It is nil for a format that is only read. Header.Frames is a forecast:
	// the writer corrects it where the output is a media.Patchable.
	Create func(*media.Env, io.Writer, Header) (Writer, error)
	// InPlace, if set, gives the Format that replaces a file of this one, which cannot say
	// how it is stored. The encoding is the one asked for, or 0.
	InPlace func(Encoding) *Format
}

// SniffBytes is how much of a file Format.Sniff is shown.
const SniffBytes = 64

// ThroughFFmpeg ends the error for an input that only another program can decode.
const ThroughFFmpeg = "try: ffmpeg -i FILE -f wav - | sataudio COMMAND -o OUT.wav"
