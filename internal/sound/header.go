package sound

import "github.com/satkit-go/satkit/internal/media"

// Encoding is the form of one packed sample.
type Encoding uint8

// The encodings, narrowest first. U8 is offset by 128; floats have full scale 1.
const (
	U8 Encoding = iota + 1
	S16
	S24
	S32
	F32
	F64
)

// Encodings lists them all.
var Encodings = []Encoding{U8, S16, S24, S32, F32, F64}

// String is the name that --encoding takes.
func (e Encoding) String() string {
	return [...]string{"", "u8", "s16", "s24", "s32", "f32", "f64"}[e]
}

// Bytes is the size of one packed sample.
func (e Encoding) Bytes() int { return [...]int{0, 1, 2, 3, 4, 4, 8}[e] }

// Bits is the depth of one sample.
func (e Encoding) Bits() int { return 8 * e.Bytes() }

// IsFloat reports whether samples may pass full scale.
func (e Encoding) IsFloat() bool { return e >= F32 }

// IntegerEncoding is the narrowest that holds so many bits, or 0 if none does.
func IntegerEncoding(bits int) Encoding {
	for _, e := range []Encoding{U8, S16, S24, S32} {
		if bits > 0 && bits <= e.Bits() {
			return e
		}
	}
	return 0
}

// UnknownLength is Header.Frames when only the end of the stream will tell.
const UnknownLength = -1

// The limits on a sound's shape.
const (
	MaxChannels = 256
	MaxRate     = 3_072_000
)

// Header describes a sound.
type Header struct {
	Rate     int
	Channels int    // in WAV's order
	Mask     uint32 // WAV's speaker positions; 0 when the file names none
	Layout   Layout // what the channels are, when there is no Mask
	Encoding Encoding
	Frames   int64 // or UnknownLength
	Certain  bool  // Frames is not just what a header claims
	Meta     Metadata
	// Coding is how an input was stored, or how an output in a format of several codings is to be.
	Coding Coding
}

// Coding is a way to compress sound. The zero value leaves it to the format.
type Coding struct {
	Name string // as ffmpeg spells it: "mp3", "aac", "alac"
	// Lossy sound is read as floats, which keep the peaks that its coding took past full scale.
	Lossy   bool
	BitRate int  // a second; 0 if it is not known
	Asked   bool // the user named the BitRate
}

// Depth is the encoding that an output gets unless the user names one.
func (h Header) Depth() Encoding {
	if h.Coding.Lossy {
		return S16
	}
	return h.Encoding
}

// FrameBytes is the size of one packed frame.
func (h Header) FrameBytes() int { return h.Channels * h.Encoding.Bytes() }

// Check refuses a rate or channel count that is impossible or past a limit.
func (h Header) Check(format string) error {
	switch {
	case h.Channels < 1:
		return media.Damaged(format, "it has no channels")
	case h.Rate < 1:
		return media.Damaged(format, "its sample rate is 0")
	case h.Channels > MaxChannels:
		return media.OverLimit("256 channels")
	case h.Rate > MaxRate:
		return media.OverLimit("3,072,000 Hz")
	}
	return nil
}
