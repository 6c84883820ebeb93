package exif

import "github.com/satkit-go/satkit/internal/picture/ifd"

// Tags that describe a colour space, beside tagColourSpace.
const (
	tagInteropIndex = 1
	tagTransfer     = 301
	tagWhitePoint   = 318
	tagPrimaries    = 319
	tagProfile      = 34675
	tagGamma        = 42240
)

// What the colour space and the index say of sRGB, and of Adobe RGB (DCF 2.0's basic and option files).
const (
	spaceSRGB         = 1
	spaceUncalibrated = 0xFFFF
	indexSRGB         = "R98\x00"
	indexAdobeRGB     = "R03\x00"
)

func (b *Block) interopIndex() ifd.Field { return b.details()[ifd.TagInterop].Inner[tagInteropIndex] }

// IsAdobeRGB reports the mark that cameras use instead of that profile.
func (b *Block) IsAdobeRGB() bool {
	return b.details().Int(tagColourSpace, 0) == spaceUncalibrated && string(b.interopIndex().Data) == indexAdobeRGB
}

// SetSRGB corrects the tags that name a colour space, and removes those that give its numbers.
func (b *Block) SetSRGB() {
	correct := func(old ifd.Field, tag uint16, f ifd.Field) {
		b.own()
		copy(b.data[old.EntryAt:], b.entry(tag, f))
		b.parse()
	}
	if b.details().Int(tagColourSpace, spaceSRGB) != spaceSRGB {
		correct(b.details()[tagColourSpace], tagColourSpace, ifd.Ints(ifd.Short, spaceSRGB))
	}
	if index := b.interopIndex(); string(index.Data) == indexAdobeRGB {
		correct(index, tagInteropIndex, ifd.Field{Type: ifd.ASCII, Data: []byte(indexSRGB)})
	}
	for _, tag := range []uint16{tagTransfer, tagWhitePoint, tagPrimaries, tagProfile} {
		b.wipe(tag)
	}
	b.removeDetails(tagGamma)
}
