package media

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Text reads text of no stated encoding: UTF-8 if it is valid, and else Windows-1252.
// It drops the NULs at its end.
func Text(data []byte) string {
	data = bytes.TrimRight(data, "\x00")
	if !utf8.Valid(data) {
		data, _ = charmap.Windows1252.NewDecoder().Bytes(data) // every byte has a meaning
	}
	return string(data)
}
