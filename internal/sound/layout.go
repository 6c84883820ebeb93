package sound

// Layout says what the channels of a sound without a Mask are.
type Layout uint8

// The layouts.
const (
	Unstated   Layout = iota // one channel is mono, two are stereo, and more are separate tracks
	NoSpeakers               // the file says that no channel belongs to a speaker
	Ambisonic                // B-format: W, X, Y, Z and so on, in the Furse-Malham order
)

// HasSpeakers reports whether the file, or its format's spec, says where the channels
// are heard. If not, they are separate tracks or a sound field, and Speakers is a guess.
func (h Header) HasSpeakers() bool {
	return h.Mask != 0 || h.Channels <= 2 && h.Layout != Ambisonic
}

// IsPlain reports whether the number of channels says all that there is to say of them.
func (h Header) IsPlain() bool {
	return h.Layout != Ambisonic && (h.Mask == 0 || h.Channels <= 2 && h.Mask == UsualMask(h.Channels))
}

// The speakers of a Mask, in the order of their channels.
const (
	FrontLeft uint32 = 1 << iota
	FrontRight
	FrontCentre
	LowFrequency
	BackLeft
	BackRight
	FrontLeftOfCentre
	FrontRightOfCentre
	BackCentre
	SideLeft
	SideRight
	TopCentre
	TopFrontLeft
	TopFrontCentre
	TopFrontRight
	TopBackLeft
	TopBackCentre
	TopBackRight
)

// UsualMask is the layout that FLAC gives so many channels (RFC 9639, section 9.1.3),
// or 0 past 8.
func UsualMask(channels int) uint32 {
	if channels > 8 {
		return 0
	}
	return [...]uint32{1: 0x4, 0x3, 0x7, 0x33, 0x607, 0x60F, 0x70F, 0x63F}[channels]
}

// Speakers gives each channel's bit of the mask, or of the usual one; 0 if it has none.
func (h Header) Speakers() []uint32 {
	speakers, mask := make([]uint32, h.Channels), h.Mask
	if mask == 0 {
		mask = UsualMask(h.Channels)
	}
	for c := range speakers {
		speakers[c], mask = mask&-mask, mask&(mask-1)
	}
	return speakers
}
