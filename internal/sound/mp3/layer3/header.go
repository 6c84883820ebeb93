// Package layer3 decodes single frames of MPEG-1, 2 and 2.5 audio layer III, and changes
// their gain. Sections are those of ISO/IEC 11172-3, and of 13818-3 for the lower rates.
// It knows nothing of files, tags or where frames start. Every CPU gives the same bits.
package layer3

import "encoding/binary"

// Header is a frame's first four bytes (section 2.4.1.3).
type Header uint32

const (
	// HeaderBytes is the size of a Header.
	HeaderBytes = 4
	// GranuleSamples is what one granule gives of each channel.
	GranuleSamples = subbands * slots

	subbands = 32
	slots    = 18 // of time in a granule, and so lines in a subband
	crcBytes = 2
)

// The values of a header's fields.
const (
	versionMPEG25   = 0
	versionReserved = 1
	versionMPEG2    = 2
	versionMPEG1    = 3

	layerReserved = 0
	layerIII      = 1

	bitRateFree     = 0
	bitRateReserved = 15
	rateReserved    = 3

	modeJoint = 1
	modeMono  = 3
)

// HeaderAt reads a header, or gives one that is not valid if data is too short.
func HeaderAt(data []byte) Header {
	if len(data) < HeaderBytes {
		return 0
	}
	return Header(binary.BigEndian.Uint32(data))
}

func (h Header) field(lowestBit, bits int) int { return int(h>>lowestBit) & (1<<bits - 1) }

func (h Header) version() int      { return h.field(19, 2) }
func (h Header) layer() int        { return h.field(17, 2) }
func (h Header) hasCRC() bool      { return h.field(16, 1) == 0 }
func (h Header) bitRateIndex() int { return h.field(12, 4) }
func (h Header) rateIndex() int    { return h.field(10, 2) }
func (h Header) mode() int         { return h.field(6, 2) }
func (h Header) isMPEG1() bool     { return h.version() == versionMPEG1 }
func (h Header) isMidSide() bool   { return h.mode() == modeJoint && h.field(5, 1) == 1 }
func (h Header) isIntensity() bool { return h.mode() == modeJoint && h.field(4, 1) == 1 }

// Padding is the byte, or none, that keeps the mean bit rate true.
func (h Header) Padding() int { return h.field(9, 1) }

// IsMPEG reports a possible header of any layer.
func (h Header) IsMPEG() bool {
	const sync = 0x7FF
	return h.field(21, 11) == sync && h.version() != versionReserved && h.layer() != layerReserved &&
		h.bitRateIndex() != bitRateReserved && h.rateIndex() != rateReserved
}

// IsValid reports a possible header of layer III. The other methods need one.
func (h Header) IsValid() bool { return h.IsMPEG() && h.layer() == layerIII }

// IsFree reports a bit rate that only the distance between frames shows.
func (h Header) IsFree() bool { return h.bitRateIndex() == bitRateFree }

// Channels is 1 or 2.
func (h Header) Channels() int {
	if h.mode() == modeMono {
		return 1
	}
	return 2
}

// Rate is in Hz.
func (h Header) Rate() int {
	halvings := [4]int{versionMPEG1: 0, versionMPEG2: 1, versionMPEG25: 2}[h.version()]
	return [4]int{44100, 48000, 32000}[h.rateIndex()] >> halvings
}

// Granules is 2, or 1 at the lower rates.
func (h Header) Granules() int {
	if h.isMPEG1() {
		return 2
	}
	return 1
}

// Samples is what the frame gives of each channel.
func (h Header) Samples() int { return h.Granules() * GranuleSamples }

var (
	mpeg1Kilobits = [16]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	mpeg2Kilobits = [16]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
)

// Size is the frame's bytes, unless it IsFree.
func (h Header) Size() int {
	kilobits := mpeg2Kilobits[h.bitRateIndex()]
	if h.isMPEG1() {
		kilobits = mpeg1Kilobits[h.bitRateIndex()]
	}
	return h.Samples()*kilobits*1000/8/h.Rate() + h.Padding()
}

// SideBytes is the size of the side information.
func (h Header) SideBytes() int {
	if h.isMPEG1() {
		return [...]int{1: 17, 2: 32}[h.Channels()]
	}
	return [...]int{1: 9, 2: 17}[h.Channels()]
}

func (h Header) sideStart() int {
	if h.hasCRC() {
		return HeaderBytes + crcBytes
	}
	return HeaderBytes
}

// MainStart is where the frame's part of the main data starts. No frame is shorter.
func (h Header) MainStart() int { return h.sideStart() + h.SideBytes() }

// Continues reports whether h is valid, at the same rate as other and as free.
func (h Header) Continues(other Header) bool {
	return h.IsValid() && h.version() == other.version() && h.rateIndex() == other.rateIndex() && h.IsFree() == other.IsFree()
}
