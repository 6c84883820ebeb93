package layer3

import (
	"encoding/binary"

	"github.com/satkit-go/satkit/numeric"
)

// StepsPerDoubling is how many steps of global gain double the samples. One is 1.505 dB.
const StepsPerDoubling = 4

// AddGain adds so many steps to each granule's global gain, saturating, in a frame that
// is whole. It counts the granules with sound in them whose gain stopped at either end.
// A true CRC stays true, and a false one false.
func AddGain(frame []byte, steps int) (low, high int) {
	h := HeaderAt(frame)
	var s side
	if !s.parse(h, frame) { // these bits may be no gains
		return 0, 0
	}
	var fault uint16
	if h.hasCRC() {
		fault = checksum(h, frame) ^ storedChecksum(frame)
	}
	for g := range h.Granules() {
		for _, info := range s.granules[g][:h.Channels()] {
			if info.bits == 0 { // it is silent at any gain
				continue
			}
			wanted := numeric.AddSat(info.globalGain, steps)
			gain := numeric.SaturateCast[uint8](wanted)
			putByte(frame[h.sideStart():], info.gainAt, gain)
			if wanted < int(gain) {
				low++
			} else if wanted > int(gain) {
				high++
			}
		}
	}
	if h.hasCRC() {
		binary.BigEndian.PutUint16(frame[HeaderBytes:], checksum(h, frame)^fault)
	}
	return low, high
}

// putByte writes 8 bits at any bit.
func putByte(data []byte, at uint, value uint8) {
	pair, shift := data[at/8:], 8-at%8
	binary.BigEndian.PutUint16(pair, binary.BigEndian.Uint16(pair)&^(0xFF<<shift)|uint16(value)<<shift)
}
