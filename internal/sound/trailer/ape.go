package trailer

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// An APEv2 tag is a header, items, and a footer like the header.
const (
	apeMark       = "APETAGEX"
	apeHeaderSize = 32
	apeIsHeader   = 1 << 29
	apeItemType   = 3 << 1 // in an item's flags; 0 is text
)

var le = binary.LittleEndian

// apeKeys has the keys that Vorbis comments spell otherwise.
var apeKeys = map[string]string{"YEAR": "DATE", "TRACK": "TRACKNUMBER", "DISC": "DISCNUMBER", "ALBUM ARTIST": "ALBUMARTIST"}

// apeCovers has ID3's picture types; any other picture is type 0.
var apeCovers = map[string]uint8{"COVER ART (FRONT)": 3, "COVER ART (BACK)": 4}

// apeSize is the length of the tag whose header this is, or 0.
func apeSize(head []byte) int64 {
	if len(head) < apeHeaderSize || le.Uint32(head[20:])&apeIsHeader == 0 {
		return 0
	}
	return apeHeaderSize + int64(le.Uint32(head[12:]))
}

func parseAPE(tag []byte, tally *sound.Tally) (meta sound.Metadata) {
	rest := tag[apeHeaderSize:]
	for range le.Uint32(tag[16:]) {
		name, after, found := bytes.Cut(rest[min(8, len(rest)):], []byte{0})
		if !found || int64(le.Uint32(rest)) > int64(len(after)) {
			meta.Note(sound.Damaged, "", "an APE tag")
			break
		}
		value, isText := after[:le.Uint32(rest)], le.Uint32(rest[4:])&apeItemType == 0
		rest = after[len(value):]
		if !addItem(&meta, strings.ToUpper(media.Text(name)), value, isText, tally) {
			break
		}
	}
	return meta
}

func addItem(meta *sound.Metadata, key string, value []byte, isText bool, tally *sound.Tally) bool {
	switch {
	case isText:
		for text := range bytes.SplitSeq(value, []byte{0}) {
			if !tally.Admit(sound.TagItem, len(key)+len(text)) {
				return false
			}
			meta.Tags = append(meta.Tags, sound.Tag{Key: cmp.Or(apeKeys[key], key), Value: media.Text(text)})
		}
		return true
	case strings.HasPrefix(key, "COVER ART"):
		name, data, _ := bytes.Cut(value, []byte{0})
		mime := "image/jpeg"
		if bytes.HasPrefix(data, []byte("\x89PNG")) {
			mime = "image/png"
		}
		meta.Covers = append(meta.Covers, sound.Cover{Kind: apeCovers[key], MIME: mime, Description: media.Text(name), Data: data})
		return tally.Admit(sound.CoverItem, len(name))
	}
	meta.Note(sound.Text, "", "APE's "+key)
	return tally.Admit(sound.TagItem, len(key))
}
