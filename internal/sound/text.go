package sound

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/satkit-go/satkit/internal/media"
)

// DecodeText reads text that may be in any code page, and drops the NULs at its end.
// What is neither UTF-8 nor plainly Windows-1252 is read as Latin-1, so that encoding it
// as Latin-1 gives back every byte.
func DecodeText(data []byte) string {
	data = bytes.TrimRight(data, "\x00")
	if utf8.Valid(data) || looksWestern(data) {
		return media.Text(data)
	}
	var text strings.Builder
	for _, b := range data {
		text.WriteRune(rune(b))
	}
	return text.String()
}

// westernExtras are the quotes, dashes and letters that Windows-1252 has from 0x80 to 0x9F.
const westernExtras = "\x80\x84\x85\x8A\x8C\x8E\x91\x92\x93\x94\x95\x96\x97\x99\x9A\x9C\x9E\x9F"

// looksWestern holds for ASCII with an accent or a quote here and there. Other scripts
// come as runs of high bytes.
func looksWestern(data []byte) bool {
	const longestRun = 2
	high, run := 0, 0
	for _, b := range data {
		if b < utf8.RuneSelf {
			run = 0
			continue
		}
		high, run = high+1, run+1
		if run > longestRun || b < 0xA0 && strings.IndexByte(westernExtras, b) < 0 {
			return false
		}
	}
	return 2*high < len(data)
}

// KeyOf makes a name a Tag's key. Only ASCII changes case, since the rest may be in any code page.
func KeyOf(name string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' {
			return r - 'a' + 'A'
		}
		return r
	}, name)
}
