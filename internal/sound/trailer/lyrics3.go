package trailer

import (
	"bytes"
	"strconv"

	"github.com/satkit-go/satkit/internal/sound"
)

// A Lyrics3 tag of version 1 is text between two marks. One of version 2 has fields there,
// each a name, a size and text, and then its own size. Sizes are in decimal.
const (
	lyricsStart, lyrics1End, lyrics2End = "LYRICSBEGIN", "LYRICSEND", "LYRICS200"

	maxLyrics1                 = 5100
	lyricsSizeDigits           = 6
	fieldNameSize, fieldTextAt = 3, 8
)

var lyricsKeys = map[string]string{"LYR": "LYRICS", "INF": "COMMENT", "AUT": "LYRICIST", "EAL": "ALBUM", "EAR": "ARTIST", "ETT": "TITLE"}

func parseLyrics3(tag []byte, tally *sound.Tally) (meta sound.Metadata) {
	add := func(key string, text []byte) {
		if len(text) > 0 {
			meta.Tags = append(meta.Tags, sound.Tag{Key: key, Value: sound.DecodeText(text)})
		}
	}
	rest := tag[len(lyricsStart):]
	if text, isVersion1 := bytes.CutSuffix(rest, []byte(lyrics1End)); isVersion1 {
		add("LYRICS", text)
		return meta
	}
	for rest = rest[:max(0, len(rest)-lyricsSizeDigits-len(lyrics2End))]; len(rest) >= fieldTextAt; {
		size, err := strconv.ParseUint(string(rest[fieldNameSize:fieldTextAt]), 10, 32)
		if err != nil || int(size) > len(rest)-fieldTextAt || !tally.Admit(sound.TagItem, int(size)) {
			break
		}
		if name := sound.DecodeText(rest[:fieldNameSize]); lyricsKeys[name] != "" {
			add(lyricsKeys[name], rest[fieldTextAt:][:size])
		} else if name != "IND" { // which says what the other fields hold
			meta.Note(sound.Text, "", "Lyrics3's "+name)
		}
		rest = rest[fieldTextAt+size:]
	}
	if len(rest) > 0 {
		meta.Note(sound.Damaged, "", "a Lyrics3 tag")
	}
	return meta
}
