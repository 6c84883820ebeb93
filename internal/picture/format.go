package picture

import (
	"io"

	"github.com/satkit-go/satkit/internal/media"
)

// Reader yields a file's frames in order, each as rows from the top. Its errors
// are those of package media, or the Source's own. One goroutine at a time uses it.
type Reader interface {
	Info() Info
	// NextFrame starts a frame, passing over any rows of the last one that were
	// not read. After the last frame it checks the file's end and returns io.EOF.
	// A file has at least one frame.
	NextFrame() (Frame, error)
	// ReadRows fills rows, which holds any whole number of the frame's remaining
	// rows. It never returns io.EOF.
	ReadRows(rows []byte) error
}

// Writer takes frames in order, each as all its rows. Its bytes depend neither
// on how the rows are grouped into calls nor on the number of workers.
type Writer interface {
	// NextFrame starts a frame in a form that the format's Holds allows.
	NextFrame(Frame) error
	// WriteRows takes any whole number of rows, and neither changes nor keeps them.
	WriteRows(rows []byte) error
	// Close finishes the file. It follows the Reader's io.EOF, and is not called
	// after a failure: see media.Env.Defer.
	Close() error
}

// Format is one file format. Package formats lists them.
type Format struct {
	Name       string   // as --format and JSON spell it
	Extensions []string // lower case, without the dot, the usual one first
	Holds      Feature
	// These are the most bytes of each that it has room for, or 0 for any number.
	MaxEXIF, MaxICC, MaxXMP int
	// EXIFAsTags says that EXIF is taken apart into the file's own tags, so that what cannot
	// be parsed is not carried, and Text needs the place of EXIF's description.
	EXIFAsTags bool
	// Sniff looks at the first SniffBytes of a file, or all of a shorter one.
	Sniff  func(head []byte) bool
	Open   func(*media.Env, *media.Source, ReadOptions) (Reader, error)
	Create func(*media.Env, io.Writer, Info, WriteOptions) (Writer, error)
}

// SniffBytes is how much of a file Format.Sniff is shown.
const SniffBytes = 32

// Feature is a set of things that a writer takes. Every writer takes 8-bit RGB,
// and the job converts whatever else a writer does not take.
type Feature uint32

// The features.
const (
	HoldsGray         Feature = 1 << iota
	HoldsAlpha                // RGBA
	HoldsGrayAlpha            // without it, GrayAlpha becomes RGBA or is flattened
	HoldsDeep                 // 16 bits
	HoldsPalette              // Indexed, with opaque entries
	HoldsPaletteAlpha         // Indexed, with any entries
	HoldsPages                // several frames, of any sizes
	HoldsAnimation            // several frames of one size and layout, with delays
	HoldsPatches              // frames as this format's own reader gave them, not composed
	HoldsICC
	HoldsEXIF // and so an orientation
	HoldsXMP
	HoldsExtendedXMP // as a second packet
	HoldsIPTC        // without it, IPTC goes into XMP
	HoldsText        // any Text, if need be as comments; without it, text goes into XMP
	HoldsResolution  // in a field of its own; without it, it goes into EXIF
	HoldsColour      // without it, a Colour becomes a profile, unless its Appearance pieces are kept
)

// Has reports whether every feature of want is in the set.
func (f Feature) Has(want Feature) bool { return f&want == want }

// ReadOptions tell a reader what its frames are for.
type ReadOptions struct {
	MaxPixels int64 // 0 means DefaultMaxPixels
	// SameFormat says that the frames go back into the format that they came
	// from. A reader may then favour a faithful round trip over the best view
	// (JPEG repeats chroma), and leave metadata that follows the pixels to
	// Metadata.Late. Otherwise the first frame has all metadata, if need be by spooling.
	SameFormat bool
	// AllMetadata demands it in the first frame even with SameFormat.
	AllMetadata bool
	// CountFrames demands Info.Frames, if need be by spooling.
	CountFrames bool
}

// Compression trades time for size where no quality is lost.
type Compression uint8

// The values of --compression.
const (
	CompressionDefault Compression = iota
	CompressionFast
	CompressionBest
)

// WriteOptions are the user's flags; the zero value leaves each to the writer.
type WriteOptions struct {
	Quality     int // 1 to 100
	Subsampling int // 444, 422 or 420
	Lossless    bool
	Progressive bool
	Compression Compression
	InPlace     bool // the output replaces its source
}
