package trailer

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/sound"
)

// An APE tag is a header, items, and a footer like the header. It may lack either one,
// and version 1 never has a header.
const (
	apeMark       = "APETAGEX"
	apeHeaderSize = 32
	apeSizeAt     = 12 // of the items and the footer
	apeCountAt    = 16
	apeFlagsAt    = 20

	apeIsHeader = 1 << 29
	apeItemType = 3 << 1 // in an item's flags
	apeBinary   = 1 << 1
	apeKeyAt    = 8 // in an item, behind its size and flags
)

var le = binary.LittleEndian

// apeKeys has the keys that Vorbis comments spell otherwise.
var apeKeys = map[string]string{
	"YEAR": "DATE", "TRACK": "TRACKNUMBER", "DISC": "DISCNUMBER", "ALBUM ARTIST": "ALBUMARTIST", "MIXARTIST": "REMIXER",
	"ALBUM_ARTIST": "ALBUMARTIST", "ENCODEDBY": "ENCODED_BY", "WEBLINK": "WEBSITE", "UNSYNCEDLYRICS": "LYRICS",
	"MUSICBRAINZ_ALBUMSTATUS": "RELEASESTATUS", "MUSICBRAINZ_ALBUMTYPE": "RELEASETYPE",
}

// apeCovers is in the order of ID3's picture types.
var apeCovers = strings.Split("OTHER,ICON,OTHER ICON,FRONT,BACK,LEAFLET,MEDIA,LEAD ARTIST,ARTIST,CONDUCTOR,BAND,COMPOSER,LYRICIST,"+
	"RECORDING LOCATION,DURING RECORDING,DURING PERFORMANCE,VIDEO CAPTURE,FISH,ILLUSTRATION,BAND LOGOTYPE,PUBLISHER LOGOTYPE", ",")

func startsAPEEnd(data []byte) bool {
	return len(data) >= apeHeaderSize && bytes.HasPrefix(data, []byte(apeMark))
}

// apeSize is the length of the tag whose header this is, or 0.
func apeSize(head []byte) int64 {
	if !startsAPEEnd(head) || le.Uint32(head[apeFlagsAt:])&apeIsHeader == 0 {
		return 0
	}
	return apeHeaderSize + int64(le.Uint32(head[apeSizeAt:]))
}

// ape is a tag taken apart.
type ape struct {
	header, footer []byte // either may be empty
	items          []byte
	count          uint32
}

func splitAPE(tag []byte) (a ape, isAPE bool) {
	if apeSize(tag) > 0 {
		a.header, a.count, tag = tag[:apeHeaderSize], le.Uint32(tag[apeCountAt:]), tag[apeHeaderSize:]
	}
	if at := len(tag) - apeHeaderSize; at >= 0 && startsAPEEnd(tag[at:]) {
		a.footer, a.count, tag = tag[at:], le.Uint32(tag[at+apeCountAt:]), tag[:at]
	}
	a.items = tag
	return a, a.header != nil || a.footer != nil
}

type apeItem struct {
	key        string
	value, raw []byte
	isBinary   bool
}

func cutItem(items []byte) (_ apeItem, rest []byte, ok bool) {
	name, after, found := bytes.Cut(items[min(apeKeyAt, len(items)):], []byte{0})
	if !found || int64(le.Uint32(items)) > int64(len(after)) {
		return apeItem{}, items, false
	}
	value, rest := after[:le.Uint32(items)], after[le.Uint32(items):]
	key := sound.KeyOf(sound.DecodeText(name))
	return apeItem{cmp.Or(apeKeys[key], key), value, items[:len(items)-len(rest)], le.Uint32(items[4:])&apeItemType == apeBinary}, rest, true
}

func (a ape) parse(tally *sound.Tally) (meta sound.Metadata) {
	rest := a.items
	for range a.count {
		item, after, ok := cutItem(rest)
		if !ok {
			break
		}
		if rest, a.count = after, a.count-1; !item.addTo(&meta, tally) {
			return meta
		}
	}
	if a.count > 0 || len(bytes.TrimLeft(rest, "\x00")) > 0 {
		meta.Note(sound.Damaged, "", "an APE tag")
	}
	return meta
}

func (item apeItem) addTo(meta *sound.Metadata, tally *sound.Tally) (admitted bool) {
	switch kind, isCover := strings.CutPrefix(item.key, "COVER ART"); {
	case !item.isBinary:
		for text := range bytes.SplitSeq(item.value, []byte{0}) {
			if !tally.Admit(sound.TagItem, len(item.key)+len(text)) {
				return false
			}
			if len(text) > 0 {
				meta.Tags = append(meta.Tags, sound.Tag{Key: item.key, Value: sound.DecodeText(text)})
			}
		}
		return true
	case isCover:
		name, data := []byte(nil), item.value
		if mimeOf(data) == "" { // some taggers leave out the name
			name, data, _ = bytes.Cut(data, []byte{0})
		}
		number := max(0, slices.Index(apeCovers, strings.Trim(kind, " ()")))
		meta.Covers = append(meta.Covers, sound.Cover{Kind: uint8(number), MIME: cmp.Or(mimeOf(data), "image/"), Description: sound.DecodeText(name), Data: data})
		return tally.Admit(sound.CoverItem, len(name))
	}
	meta.Note(sound.KindOf(sound.Tag{Key: item.key}), "", "APE's "+item.key)
	return tally.Admit(sound.TagItem, len(item.key))
}

func mimeOf(picture []byte) string {
	for _, known := range []struct {
		mime string
		at   int
		mark string
	}{
		{"image/jpeg", 0, "\xFF\xD8\xFF"}, {"image/png", 0, "\x89PNG"}, {"image/gif", 0, "GIF87a"}, {"image/gif", 0, "GIF89a"},
		{"image/webp", 8, "WEBPVP8"}, {"image/bmp", 12, "\x00\x00\x28\x00\x00\x00"},
	} {
		if bytes.HasPrefix(picture[min(known.at, len(picture)):], []byte(known.mark)) {
			return known.mime
		}
	}
	return ""
}

// withoutLoudness returns the tag's bytes, or none if its last item has gone.
func (a ape) withoutLoudness() []byte {
	var kept []byte
	rest, removed := a.items, uint32(0)
	for range a.count {
		item, after, ok := cutItem(rest)
		if !ok {
			break
		}
		if rest = after; sound.KindOf(sound.Tag{Key: item.key}) == sound.Loudness {
			removed++
		} else {
			kept = append(kept, item.raw...)
		}
	}
	kept = append(kept, rest...)
	if removed == 0 {
		return slices.Concat(a.header, a.items, a.footer)
	} else if len(bytes.TrimLeft(kept, "\x00")) == 0 {
		return nil
	}
	recounted := func(end []byte) []byte {
		if end = slices.Clone(end); end != nil {
			le.PutUint32(end[apeSizeAt:], uint32(len(kept)+len(a.footer)))
			le.PutUint32(end[apeCountAt:], a.count-removed)
		}
		return end
	}
	return slices.Concat(recounted(a.header), kept, recounted(a.footer))
}
