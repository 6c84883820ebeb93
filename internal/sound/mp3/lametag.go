package mp3

import (
	"encoding/binary"
	"slices"
	"sync"

	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
	"github.com/satkit-go/satkit/numeric"
)

// The fields of LAME's extension of the Xing tag, by their offsets.
const (
	lameLevels     = 11 // the peak, and two ReplayGains
	lameLevelsSize = 8
	lameGapless    = 21 // 12 bits each of delay and padding
	lameGain       = 25 // steps of global gain added since
	lameLength     = 28 // bytes, from this frame to the last
	lameMusicCRC   = 32
	lameTagCRC     = 34
	lameSize       = 36

	// summedBytes is how much of the frame ffmpeg's tag CRC covers, wherever the tag ends.
	summedBytes = 190
	// decoderDelay is how many samples late the filter banks give each.
	decoderDelay = 529
)

// infoFrame is a first frame that holds no sound, but a Xing, Info or VBRI tag.
type infoFrame struct {
	frame  []byte
	frames int64 // of sound that follow; 0 if it does not say
	lame   int   // where LAME's extension starts; 0 without one
}

// parseInfo returns nil for a frame of sound.
func parseInfo(frame []byte) *infoFrame {
	h := layer3.HeaderAt(frame)
	has := func(at int, marks ...string) bool {
		return len(frame) >= at+18 && slices.Contains(marks, string(frame[at:at+4]))
	}
	const vbriAt = layer3.HeaderBytes + 32
	if has(vbriAt, "VBRI") {
		return &infoFrame{frame: slices.Clone(frame), frames: int64(binary.BigEndian.Uint32(frame[vbriAt+14:]))}
	}
	// LAME does not move the tag to make room for a CRC, and others do.
	for _, at := range []int{layer3.HeaderBytes + h.SideBytes(), h.MainStart()} {
		if has(at, "Xing", "Info") {
			return parseXing(slices.Clone(frame), at)
		}
	}
	return nil
}

func parseXing(frame []byte, at int) *infoFrame {
	info, flags := &infoFrame{frame: frame}, frame[at+7]
	at += 8
	if flags&1 != 0 {
		info.frames = int64(binary.BigEndian.Uint32(frame[at:]))
	}
	for bit, size := range []int{4, 4, 100, 4} { // frames, bytes, a table for seeking, quality
		if flags>>bit&1 != 0 {
			at += size
		}
	}
	if len(frame) >= at+lameGapless+3 { // older versions of ffmpeg end the frame there
		info.lame = at
		known := slices.Contains([]string{"LAME", "L3.9", "Lavf", "Lavc", "GOGO"}, string(frame[at:at+4]))
		if !known && (frame[at] == 0 || !info.hasTrueCRC()) {
			info.lame = 0
		}
	}
	return info
}

// kept is the range of the decoded samples that were the encoder's input. Its end is −1 if
// the tag does not say.
func (f *infoFrame) kept() (from, to int64) {
	if f.lame == 0 {
		return 0, -1
	}
	both := int64(binary.BigEndian.Uint32(f.frame[f.lame+lameGapless-1:]) & 0xFFFFFF)
	delay, padding := both>>12, both&0xFFF
	if f.frames == 0 {
		return delay + decoderDelay, -1
	}
	return delay + decoderDelay, max(0, f.frames*int64(layer3.HeaderAt(f.frame).Samples())-padding+decoderDelay)
}

func (f *infoFrame) hasSums() bool { return f.lame != 0 && len(f.frame) >= f.lame+lameSize }

func (f *infoFrame) field(at int) uint16 { return binary.BigEndian.Uint16(f.frame[f.lame+at:]) }

// tagCRCs are the sum as LAME takes it, and as ffmpeg does.
func (f *infoFrame) tagCRCs() [2]uint16 {
	before := f.frame[:f.lame+lameTagCRC]
	padded := append(slices.Clone(before), make([]byte, max(0, summedBytes-len(before)))...)
	return [2]uint16{addToCRC(0, before), addToCRC(0, padded[:summedBytes])}
}

func (f *infoFrame) hasTrueCRC() bool {
	if !f.hasSums() {
		return false
	}
	sums := f.tagCRCs()
	return slices.Contains(sums[:], f.field(lameTagCRC))
}

// musicBytes is the length of the frames that follow, if a true tag gives it, and else 0.
func (f *infoFrame) musicBytes() int64 {
	if !f.hasTrueCRC() {
		return 0
	}
	return max(0, int64(binary.BigEndian.Uint32(f.frame[f.lame+lameLength:]))-int64(len(f.frame)))
}

// contradicts reports whether the tag has a sum of just these bytes, and it is not theirs.
func (f *infoFrame) contradicts(bytes int64, sum uint16) bool {
	return bytes > 0 && f.musicBytes() == bytes && f.field(lameMusicCRC) != 0 && sum != f.field(lameMusicCRC)
}

// afterGain corrects the tag for frames that have had so many steps, and whose sum has
// changed in these bits. A sum that was false stays false.
func (f *infoFrame) afterGain(steps int, changedBits uint16) {
	if !f.hasSums() || steps == 0 {
		return
	}
	tag, before := f.frame[f.lame:], f.tagCRCs()
	kind := max(0, slices.Index(before[:], f.field(lameTagCRC)))
	clear(tag[lameLevels:][:lameLevelsSize])
	tag[lameGain] = byte(numeric.SaturateCast[int8](numeric.AddSat(int(int8(tag[lameGain])), steps)))
	if f.field(lameMusicCRC) != 0 { // which means "none"
		binary.BigEndian.PutUint16(tag[lameMusicCRC:], f.field(lameMusicCRC)^changedBits)
	}
	binary.BigEndian.PutUint16(tag[lameTagCRC:], f.field(lameTagCRC)^before[kind]^f.tagCRCs()[kind])
}

// crcTables[n] is the sum of each byte with n zeros behind it, for CRC-16/ARC.
var crcTables = sync.OnceValue(func() *[8][256]uint16 {
	const reversedPolynomial = 0xA001
	tables := new([8][256]uint16)
	for b := range 256 {
		sum := uint16(b)
		for n := range tables {
			for range 8 {
				sum = sum>>1 ^ reversedPolynomial*(sum&1)
			}
			tables[n][b] = sum
		}
	}
	return tables
})

func addToCRC(sum uint16, data []byte) uint16 {
	t := crcTables()
	for ; len(data) >= 8; data = data[8:] {
		sum = t[7][data[0]^byte(sum)] ^ t[6][data[1]^byte(sum>>8)] ^ t[5][data[2]] ^ t[4][data[3]] ^
			t[3][data[4]] ^ t[2][data[5]] ^ t[1][data[6]] ^ t[0][data[7]]
	}
	for _, b := range data {
		sum = sum>>8 ^ t[0][b^byte(sum)]
	}
	return sum
}
