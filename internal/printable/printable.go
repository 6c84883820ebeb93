// Package printable keeps users' text as text: no name or tag may steer a
// terminal, break a line or make JSON invalid.
package printable

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

func steers(r rune) bool {
	return unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

func escape(text string, needs func(rune) bool, spell func(rune) string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, text[0])
		case needs(r):
			out.WriteString(spell(r))
		default:
			out.WriteRune(r)
		}
		text = text[size:]
	}
	return out.String()
}

// Line spells control characters, and bytes that are not UTF-8, as Go escapes.
func Line(text string) string {
	return escape(text, steers, func(r rune) string { return strings.Trim(strconv.QuoteRuneToASCII(r), "'") })
}

// UTF8 spells only the bytes that are not UTF-8, which JSON cannot hold.
func UTF8(text string) string { return escape(text, func(rune) bool { return false }, nil) }

// JSON escapes, in encoded JSON, the control characters that the encoder lets through.
func JSON(encoded []byte) string {
	return escape(string(encoded), steers, func(r rune) string { return fmt.Sprintf(`\u%04x`, r) })
}

// Number writes a count with thousands separators.
func Number(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Count writes a Number, and its noun in the singular or the plural.
func Count(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}

// Percent writes part as a share of whole, and never rounds some to none or to all.
func Percent(part, whole int64) string {
	switch share := 100 * float64(part) / float64(max(whole, 1)); {
	case part > 0 && share < 0.01:
		return "<0.01%"
	case part < whole && share > 99.99:
		return ">99.99%"
	default:
		return strings.TrimSuffix(strconv.FormatFloat(share, 'f', 2, 64), ".00") + "%"
	}
}
