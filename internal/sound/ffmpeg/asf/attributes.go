package asf

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/satkit-go/satkit/internal/sound"
)

// The types of a value. The others are numbers.
const (
	typeText  = 0
	typeBytes = 1
	typeGUID  = 6
)

// keys has the attributes that Vorbis comments spell otherwise than without "WM/".
var keys = map[string]string{
	"AUTHOR": "ARTIST", "DESCRIPTION": "COMMENT", "WM/ALBUMTITLE": "ALBUM", "WM/YEAR": "DATE", "WM/PARTOFSET": "DISCNUMBER",
	"WM/BEATSPERMINUTE": "BPM", "WM/INITIALKEY": "KEY", "WM/WRITER": "LYRICIST", "WM/MODIFIEDBY": "REMIXER",
	"WM/CONTENTGROUPDESCRIPTION": "GROUPING", "WM/SETSUBTITLE": "DISCSUBTITLE", "WM/ISCOMPILATION": "COMPILATION",
	"WM/ENCODEDBY": "ENCODED_BY", "WM/ENCODINGSETTINGS": "ENCODER", "WM/ORIGINALALBUMTITLE": "ORIGINALALBUM",
	"WM/TITLESORTORDER": "TITLESORT", "WM/ARTISTSORTORDER": "ARTISTSORT", "WM/ALBUMSORTORDER": "ALBUMSORT",
	"WM/ALBUMARTISTSORTORDER": "ALBUMARTISTSORT", "WM/COMPOSERSORTORDER": "COMPOSERSORT", "WM/TRACK": trackFromZero,
}

// technicalNames start those of attributes that describe the coding, and are true of no other file.
var technicalNames = []string{
	"WMFSDK", "ISVBR", "DEVICECONFORMANCETEMPLATE", "PEAKVALUE", "AVERAGELEVEL", "VBR PEAK", "BUFFER AVERAGE",
	"ASFLEAKYBUCKETPAIRS", "ASPECTRATIO", "WM/WMADRC",
}

const trackKey, trackFromZero = "TRACKNUMBER", "WM/TRACK"

func (f *File) readDescription(body fields) {
	names := []string{"Title", "Author", "Copyright", "Description", "Rating"}
	sizes := body.take(2 * uint64(len(names)))
	for _, name := range names {
		f.add(name, typeText, body.take(sizes.number(2)))
	}
}

func (f *File) readExtendedDescription(body fields) {
	for count := body.number(2); count > 0 && len(body) > 0; count-- {
		name := body.take(body.number(2))
		valueType := body.number(2)
		f.add(name.text(), valueType, body.take(body.number(2)))
	}
}

func (f *File) readRecords(body fields) {
	const languageAndStream = 4
	for count := body.number(2); count > 0 && len(body) > 0; count-- {
		body.take(languageAndStream)
		nameSize, valueType, valueSize := body.number(2), body.number(2), body.number(4)
		name := body.take(nameSize)
		f.add(name.text(), valueType, body.take(valueSize))
	}
}

func (f *File) add(name string, valueType uint64, value fields) {
	key := sound.KeyOf(name)
	isTechnical := slices.ContainsFunc(technicalNames, func(start string) bool { return strings.HasPrefix(key, start) })
	switch {
	case isTechnical, len(value) == 0, !f.tally.Admit(sound.TagItem, len(name)+len(value)):
	case key == "WM/PICTURE":
		f.addCover(value)
	case valueType == typeBytes:
		f.Meta.Note(sound.Text, "", "WMA's "+name)
	default:
		tag := sound.Tag{Key: cmp.Or(keys[key], strings.TrimPrefix(key, "WM/")), Value: value.as(valueType)}
		if tag.Value != "" && !f.seen[tag] {
			f.Meta.Tags, f.seen[tag] = append(f.Meta.Tags, tag), true
		}
	}
}

func (f *File) addCover(value fields) {
	kind, size := value.number(1), value.number(4)
	mime, description := value.text(), value.text()
	if size == 0 || size > uint64(len(value)) {
		f.Meta.Note(sound.Damaged, "", "a picture")
	} else if f.tally.Admit(sound.CoverItem, 0) {
		f.Meta.Covers = append(f.Meta.Covers, sound.Cover{Kind: uint8(kind), MIME: mime, Description: description, Data: value[:size]})
	}
}

// settleTrack takes the older attribute, which counts from 0, only where the newer is missing.
func (f *File) settleTrack() {
	tags := f.Meta.Tags
	at := slices.IndexFunc(tags, func(tag sound.Tag) bool { return tag.Key == trackFromZero })
	if at < 0 {
		return
	}
	if slices.ContainsFunc(tags, func(tag sound.Tag) bool { return tag.Key == trackKey }) {
		f.Meta.Tags = slices.Delete(tags, at, at+1)
	} else if number, err := strconv.ParseUint(tags[at].Value, 10, 32); err == nil {
		tags[at] = sound.Tag{Key: trackKey, Value: strconv.FormatUint(number+1, 10)}
	}
}

func (f *fields) as(valueType uint64) string {
	switch valueType {
	case typeText:
		return f.text()
	case typeGUID:
		return fmt.Sprintf("%08X-%04X-%04X-%X-%X", f.number(4), f.number(2), f.number(2), []byte(f.take(2)), []byte(f.take(6)))
	}
	return strconv.FormatUint(f.number(8), 10)
}

// text reads UTF-16 as far as a NUL.
func (f *fields) text() string {
	var units []uint16
	for unit := f.number(2); unit != 0; unit = f.number(2) {
		units = append(units, uint16(unit))
	}
	return string(utf16.Decode(units))
}
