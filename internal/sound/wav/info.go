package wav

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

// infoIDs gives a key its chunk in an INFO list. Any other chunk there is its own key.
var infoIDs = map[string]string{
	"TITLE": "INAM", "ARTIST": "IART", "ALBUM": "IPRD", "DATE": "ICRD", "GENRE": "IGNR", "COMMENT": "ICMT", "COPYRIGHT": "ICOP",
	"TRACKNUMBER": "IPRT", "ENCODER": "ISFT", "ENGINEER": "IENG", "ENCODED_BY": "ITCH", "KEYWORDS": "IKEY",
	"SUBJECT": "ISBJ", "SOURCE": "ISRC", "LANGUAGE": "ILNG",
}

var infoKeys = func() map[string]string {
	keys := map[string]string{"ITRK": "TRACKNUMBER"}
	for key, id := range infoIDs {
		keys[id] = key
	}
	return keys
}()

// terminated reads text up to a NUL.
func terminated(data []byte) string {
	text, _, _ := bytes.Cut(data, []byte{0})
	return sound.DecodeText(text)
}

func (r *chunkReader) readInfo(list []byte) {
	for item := range iff.Items(list, r.order) {
		if !r.tally.Admit(sound.TagItem, len(item.Data)) {
			return
		}
		if item.ID == "" {
			r.note(sound.Damaged, "the INFO list")
		} else if value := sound.DecodeText(item.Data); value != "" {
			key := cmp.Or(infoKeys[item.ID], strings.ToUpper(iff.Name(item.ID)))
			r.info.Tags = append(r.info.Tags, sound.Tag{Key: key, Value: value})
		}
	}
}

// makeInfo returns a list, if any tag has a place in one, and the tags that it holds:
// the first of each key.
func makeInfo(tags []sound.Tag) (_ []iff.Chunk, held []sound.Tag) {
	list, taken := []byte("INFO"), map[string]bool{}
	for _, tag := range tags {
		if id := infoIDs[tag.Key]; id != "" && !taken[id] {
			list = iff.Append(list, le, iff.Chunk{ID: id, Data: []byte(tag.Value + "\x00")})
			held, taken[id] = append(held, tag), true
		}
	}
	if held == nil {
		return nil, nil
	}
	return []iff.Chunk{{ID: "LIST", Data: list}}, held
}
