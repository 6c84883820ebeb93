package mp3

import (
	"encoding/binary"
	"slices"

	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
)

// AddPadding makes the LAME tag at the start of a file count so many more samples as padding.
// It leaves a file that has no such tag, or no room in it.
func AddPadding(head []byte, samples int) {
	const mostPadding = 0xFFF
	if !layer3.HeaderAt(head).IsValid() {
		return
	}
	f := parseInfo(head)
	if f == nil || !f.hasSums() || int(f.field(lameGapless+1)&mostPadding)+samples > mostPadding {
		return
	}
	tag, before := f.frame[f.lame:], f.tagCRCs()
	kind := max(0, slices.Index(before[:], f.field(lameTagCRC)))
	binary.BigEndian.PutUint16(tag[lameGapless+1:], f.field(lameGapless+1)+uint16(samples&mostPadding))
	binary.BigEndian.PutUint16(tag[lameTagCRC:], f.tagCRCs()[kind])
	copy(head, f.frame)
}
