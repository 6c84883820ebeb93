package id3

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// textFrames gives each key its frame in version 2.4, and then the older ones.
var textFrames = map[string][]string{
	"TITLE": {"TIT2", "TT2"}, "ARTIST": {"TPE1", "TP1"}, "ALBUM": {"TALB", "TAL"}, "ALBUMARTIST": {"TPE2", "TP2"},
	"DATE": {"TDRC", "TYER", "TYE"}, "TRACKNUMBER": {"TRCK", "TRK"}, "DISCNUMBER": {"TPOS", "TPA"}, "GENRE": {"TCON", "TCO"},
	"COMPOSER": {"TCOM", "TCM"}, "CONDUCTOR": {"TPE3", "TP3"}, "LYRICIST": {"TEXT", "TXT"}, "COPYRIGHT": {"TCOP", "TCR"},
	"PUBLISHER": {"TPUB", "TPB"}, "ISRC": {"TSRC", "TRC"}, "BPM": {"TBPM", "TBP"}, "KEY": {"TKEY", "TKE"}, "LANGUAGE": {"TLAN", "TLA"},
	"GROUPING": {"TIT1", "TT1"}, "SUBTITLE": {"TIT3", "TT3"}, "ENCODER": {"TSSE", "TSS"}, "ENCODED_BY": {"TENC", "TEN"}, "COMPILATION": {"TCMP", "TCP"},
}

// genres are the 80 of version 1, which a genre may still name by number.
var genres = strings.Split("Blues,Classic Rock,Country,Dance,Disco,Funk,Grunge,Hip-Hop,Jazz,Metal,New Age,Oldies,Other,Pop,R&B,Rap,Reggae,Rock,Techno,Industrial,"+
	"Alternative,Ska,Death Metal,Pranks,Soundtrack,Euro-Techno,Ambient,Trip-Hop,Vocal,Jazz+Funk,Fusion,Trance,Classical,Instrumental,Acid,House,Game,Sound Clip,Gospel,Noise,"+
	"Alternative Rock,Bass,Soul,Punk,Space,Meditative,Instrumental Pop,Instrumental Rock,Ethnic,Gothic,Darkwave,Techno-Industrial,Electronic,Pop-Folk,Eurodance,Dream,Southern Rock,Comedy,Cult,Gangsta,"+
	"Top 40,Christian Rap,Pop/Funk,Jungle,Native American,Cabaret,New Wave,Psychedelic,Rave,Showtunes,Trailer,Lo-Fi,Tribal,Acid Punk,Acid Jazz,Polka,Retro,Musical,Rock & Roll,Hard Rock", ",")

const encodingUTF8 = 3

// cutText reads up to a terminator. Encodings 1 and 2 are UTF-16.
func cutText(data []byte, encoding byte) (text string, rest []byte) {
	if encoding != 1 && encoding != 2 {
		data, rest, _ = bytes.Cut(data, []byte{0})
		return media.Text(data), rest
	}
	end := 0
	for end+1 < len(data) && data[end]|data[end+1] != 0 {
		end += 2
	}
	decoded, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data[:end]) // it replaces, and does not fail
	return string(decoded), data[min(end+2, len(data)):]
}

// keys is textFrames the other way round.
var keys = func() map[string]string {
	keys := map[string]string{}
	for key, ids := range textFrames {
		for _, id := range ids {
			keys[id] = key
		}
	}
	return keys
}()

// tags reads a frame of text, and says whether it is one that has a key.
func (f frame) tags(tally *sound.Tally) (tags []sound.Tag, known bool) {
	if len(f.body) == 0 {
		return nil, f.body != nil
	}
	key, encoding, rest := keys[f.id], f.body[0], f.body[1:]
	switch f.id {
	case "TXXX", "TXX":
		key, rest = cutText(rest, encoding)
	case "COMM", "COM":
		key, rest = cutText(rest[min(3, len(rest)):], encoding)
		key = cmp.Or(key, "COMMENT")
	case "USLT", "ULT":
		_, rest = cutText(rest[min(3, len(rest)):], encoding)
		key = "LYRICS"
	}
	key = strings.ToUpper(key)
	for key != "" && len(rest) > 0 {
		var value string
		value, rest = cutText(rest, encoding)
		if n, err := strconv.Atoi(strings.Trim(value, "()")); key == "GENRE" && err == nil && n >= 0 && n < len(genres) {
			value = genres[n]
		}
		if value == "" {
			continue
		}
		// The frame was counted, and stands for its first value.
		if len(tags) > 0 && !tally.Admit(sound.TagItem, len(key)) {
			break
		}
		tags = append(tags, sound.Tag{Key: key, Value: value})
	}
	return tags, key != ""
}

func (f frame) cover() (_ sound.Cover, ok bool) {
	if f.id != "APIC" && f.id != "PIC" || len(f.body) < 5 {
		return sound.Cover{}, false
	}
	mime, rest := cutText(f.body[1:], 0)
	if f.id == "PIC" {
		mime = "image/" + strings.Replace(strings.ToLower(media.Text(f.body[1:4])), "jpg", "jpeg", 1)
		rest = f.body[4:]
	}
	if len(rest) == 0 {
		return sound.Cover{}, false
	}
	description, data := cutText(rest[1:], f.body[0])
	return sound.Cover{Kind: rest[0], MIME: mime, Description: description, Data: data}, true
}

// Version1Size is the length of the tag at the end of older files.
const Version1Size = 128

const noGenre = 0xFF

// ParseVersion1 reads such a tag, if the data is one.
func ParseVersion1(tag []byte) (meta sound.Metadata) {
	if len(tag) != Version1Size || string(tag[:3]) != "TAG" {
		return meta
	}
	starts := [...]int{3, 33, 63, 93, 97, 127}
	for i, key := range []string{"TITLE", "ARTIST", "ALBUM", "DATE", "COMMENT"} {
		if value, _ := cutText(tag[starts[i]:starts[i+1]], 0); strings.TrimSpace(value) != "" {
			meta.Tags = append(meta.Tags, sound.Tag{Key: key, Value: strings.TrimSpace(value)})
		}
	}
	if tag[125] == 0 && tag[126] != 0 {
		meta.Tags = append(meta.Tags, sound.Tag{Key: "TRACKNUMBER", Value: strconv.Itoa(int(tag[126]))})
	}
	if genre := int(tag[127]); genre < len(genres) {
		meta.Tags = append(meta.Tags, sound.Tag{Key: "GENRE", Value: genres[genre]})
	} else if genre != noGenre {
		meta.Tags = append(meta.Tags, sound.Tag{Key: "GENRE", Value: "(" + strconv.Itoa(genre) + ")"}) // as version 2.3 spells it
	}
	return meta
}

// Build makes a tag. The values of one key share a frame.
func Build(meta sound.Metadata) []byte {
	body := append(make([]byte, 0, HeaderSize+meta.Bytes()), wrap(4, 0, nil)...)
	add := func(id, text string, data ...byte) {
		body = append(appendSyncsafe(append(body, id...), 1+len(text)+len(data)), 0, 0, encodingUTF8)
		body = append(append(body, text...), data...)
	}
	var order []string
	values := map[string][]string{}
	for _, tag := range meta.Tags {
		values[tag.Key] = append(values[tag.Key], tag.Value)
		if len(values[tag.Key]) == 1 {
			order = append(order, tag.Key)
		}
	}
	for _, key := range order {
		if ids := textFrames[key]; ids != nil {
			add(ids[0], strings.Join(values[key], "\x00"))
		} else if id := map[string]string{"COMMENT": "COMM", "LYRICS": "USLT"}[key]; id != "" {
			add(id, "XXX\x00"+strings.Join(values[key], "\n"))
		} else {
			add("TXXX", key+"\x00"+strings.Join(values[key], "\x00"))
		}
	}
	for _, cover := range meta.Covers {
		add("APIC", cover.MIME+"\x00"+string([]byte{cover.Kind})+cover.Description+"\x00", cover.Data...)
	}
	appendSyncsafe(body[:HeaderSize-4], len(body)-HeaderSize) // over the size of 0
	return body
}
