package id3

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"

	"github.com/satkit-go/satkit/internal/sound"
)

// The lengths of the tag at the end of older files, and of one with "TAG+" in front of it.
const (
	Version1Size = 128
	EnhancedSize = 227 + Version1Size
)

// IsEnhanced reports whether such a longer tag starts here.
func IsEnhanced(head []byte) bool {
	return len(head) >= EnhancedSize && bytes.HasPrefix(head, []byte("TAG+")) && bytes.HasPrefix(head[EnhancedSize-Version1Size:], []byte("TAG"))
}

// ParseVersion1 reads a tag of either length, if the data is one.
func ParseVersion1(tag []byte) (meta sound.Metadata) {
	var more fields
	if IsEnhanced(tag) {
		more.rest, tag = tag[len("TAG+"):EnhancedSize-Version1Size], tag[EnhancedSize-Version1Size:]
	}
	if len(tag) != Version1Size || string(tag[:3]) != "TAG" {
		return meta
	}
	add := func(key, value string) {
		if value != "" {
			meta.Tags = append(meta.Tags, sound.Tag{Key: key, Value: value})
		}
	}
	own := fields{rest: tag[len("TAG"):]}
	for _, key := range []string{"TITLE", "ARTIST", "ALBUM"} {
		start, end := own.take(30), more.take(60)
		if !bytes.HasPrefix(end, start) { // some taggers repeat the start
			end = slices.Concat(start, end)
		}
		add(key, paddedText(end))
	}
	add("DATE", paddedText(own.take(4)))
	comment := own.take(30)
	add("COMMENT", paddedText(comment))
	if comment[28] == 0 && comment[29] != 0 { // version 1.1
		add("TRACKNUMBER", strconv.Itoa(int(comment[29])))
	}
	number := strconv.Itoa(int(own.rest[0]))
	genre, isListed := genreOf(number)
	if !isListed {
		genre = "(" + number + ")" // as version 2.3 spells it
	}
	speed := more.take(1)
	add("GENRE", cmp.Or(paddedText(more.take(30)), genre))
	if len(bytes.Trim(slices.Concat(speed, more.rest), "\x00 0:")) > 0 {
		meta.Note(sound.Text, "", "the speed and times in TAG+")
	}
	return meta
}

// paddedText trims only ASCII's spaces: 0x85 and 0xA0 are letters in other code pages.
func paddedText(field []byte) string {
	text, _, _ := bytes.Cut(field, []byte{0})
	return sound.DecodeText(bytes.Trim(text, " \t\r\n"))
}
