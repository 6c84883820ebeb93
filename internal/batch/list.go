package batch

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

func readList(name string) ([]string, error) {
	var data []byte
	var err error
	if name == Stdio {
		data, err = io.ReadAll(os.Stdin)
	} else {
		data, err = os.ReadFile(name)
	}
	if err != nil {
		return nil, fmt.Errorf("--files-from %s: %s", name, cause(err))
	}
	return parseList(data), nil
}

// parseList takes names as they are if NULs separate them, and else as lines that
// an editor or a spreadsheet saved.
func parseList(data []byte) []string {
	text := strings.TrimPrefix(string(fromUTF16(data)), "\ufeff")
	if strings.Contains(text, "\x00") {
		return strings.FieldsFunc(text, func(r rune) bool { return r == 0 })
	}
	var names []string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if strings.TrimSpace(line) != "" {
			names = append(names, existingSpelling(line))
		}
	}
	return names
}

func fromUTF16(data []byte) []byte {
	// With no byte-order mark, the sign is that NULs fill most of one column.
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	unmarked := func(column int) bool { return len(data) > 4 && len(data)%2 == 0 && zeros[column] > len(data)/4 }
	order := unicode.LittleEndian
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
	case bytes.HasPrefix(data, []byte("\xfe\xff")) || unmarked(0):
		order = unicode.BigEndian
	case !unmarked(1):
		return data
	}
	decoded, _ := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data) // it replaces, and does not fail
	return decoded
}

// existingSpelling returns the line itself, unless only a tidied form of it exists.
func existingSpelling(line string) string {
	if _, err := os.Lstat(line); err == nil {
		return line
	}
	tidied := strings.Trim(strings.TrimSpace(strings.TrimPrefix(line, "\ufeff")), `"`)
	legacy, _ := charmap.Windows1252.NewDecoder().String(tidied)
	for _, name := range []string{tidied, norm.NFC.String(tidied), norm.NFD.String(tidied), legacy} {
		if _, err := os.Lstat(name); err == nil {
			return name
		}
	}
	return line
}
