package png

import (
	"bytes"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const xmpKeyword = "XML:com.adobe.xmp"

// plainInternational ends an iTXt's keyword, and says that its text is not compressed
// and has no language and no translated keyword.
var plainInternational = make([]byte, 5)

func (a *account) addText(c chunk, isLate bool) error {
	keyword, rest, _ := bytes.Cut(c.data, []byte{0})
	text, err := a.textOf(c.name, rest)
	if err != nil {
		return err
	}
	key := media.Text(keyword)
	if kind, isRaw := strings.CutPrefix(key, rawProfileKeyword); isRaw {
		return a.addRawProfile(kind, text, pieceOf(c, picture.Private, isLate))
	}
	if key == xmpKeyword {
		a.add(picture.SetOnce(&a.meta.XMP, text, "XMP packet")...)
		return nil
	}
	a.meta.Text = append(a.meta.Text, picture.Text{Key: key, Value: media.Text(text)})
	a.add(pieceOf(c, picture.Twin, isLate))
	return nil
}

// textOf takes what follows the keyword (section 11.3.3).
func (a *account) textOf(name string, data []byte) ([]byte, error) {
	switch {
	case name == "tEXt":
		return data, nil
	case len(data) < 2:
		return nil, errMalformed
	case name == "zTXt":
		return a.inflater.inflate(data[1:], a.tally)
	}
	isCompressed := data[0] != 0
	fields := bytes.SplitN(data[2:], []byte{0}, 3) // language, translated keyword, text
	if isCompressed {
		return a.inflater.inflate(fields[len(fields)-1], a.tally)
	}
	return fields[len(fields)-1], nil
}

// isKeyword is the rule of section 11.3.3.1, for Latin-1.
func isKeyword(keyword []byte) bool {
	for _, b := range keyword {
		if b < ' ' || b > '~' && b < '¡' {
			return false
		}
	}
	return len(keyword) >= 1 && len(keyword) <= 79 && keyword[0] != ' ' && keyword[len(keyword)-1] != ' ' && !bytes.Contains(keyword, []byte("  "))
}

// textChunk holds another format's text. A key that PNG forbids, or that would make it
// something else, goes into the text of a comment.
func textChunk(text picture.Text) chunk {
	keyword, err := charmap.ISO8859_1.NewEncoder().Bytes([]byte(text.Key))
	if err != nil || !isKeyword(keyword) || text.Key == xmpKeyword || strings.HasPrefix(text.Key, rawProfileKeyword) {
		keyword, text.Value = []byte(picture.CommentKey), text.AsComment()
	}
	value := strings.ReplaceAll(text.Value, "\x00", "")
	if strings.ContainsFunc(value, func(r rune) bool { return r > '~' }) {
		return chunk{"iTXt", append(append(keyword, plainInternational...), value...)}
	}
	return chunk{"tEXt", append(append(keyword, 0), value...)}
}
