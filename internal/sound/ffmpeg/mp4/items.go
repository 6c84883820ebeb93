package mp4

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// Home is that of the items in iTunes' list.
const Home sound.Home = "m4a"

const (
	freeForm   = "----"
	coverItem  = "covr"
	gaplessKey = "ITUNSMPB"
	valueAt    = 8 // in a data box, behind its type and locale
	frontCover = 3
)

// The types of a data box.
const (
	typeImplicit = 0
	typeText     = 1
	typeInteger  = 21
)

var pictureTypes = map[int64]string{12: "image/gif", 13: "image/jpeg", 14: "image/png", 27: "image/bmp"}

// field is an item with a name of its own.
type field struct {
	kind, key string
	size      int  // of a number; 0 for text
	isPair    bool // as in 3/12
}

var fields = []field{
	{kind: "\xA9nam", key: "TITLE"}, {kind: "\xA9ART", key: "ARTIST"}, {kind: "\xA9alb", key: "ALBUM"}, {kind: "aART", key: "ALBUMARTIST"},
	{kind: "\xA9day", key: "DATE"}, {kind: "\xA9gen", key: "GENRE"}, {kind: "\xA9cmt", key: "COMMENT"}, {kind: "\xA9wrt", key: "COMPOSER"},
	{kind: "\xA9grp", key: "GROUPING"}, {kind: "\xA9lyr", key: "LYRICS"}, {kind: "\xA9too", key: "ENCODER"}, {kind: "\xA9enc", key: "ENCODED_BY"},
	{kind: "cprt", key: "COPYRIGHT"}, {kind: "desc", key: "DESCRIPTION"}, {kind: "ldes", key: "SYNOPSIS"}, {kind: "\xA9wrk", key: "WORK"},
	{kind: "\xA9mvn", key: "MOVEMENTNAME"}, {kind: "catg", key: "CATEGORY"}, {kind: "keyw", key: "KEYWORDS"}, {kind: "tvsh", key: "SHOW"},
	{kind: "tven", key: "EPISODE_ID"}, {kind: "tvnn", key: "NETWORK"}, {kind: "sonm", key: "TITLESORT"}, {kind: "soar", key: "ARTISTSORT"},
	{kind: "soal", key: "ALBUMSORT"}, {kind: "soaa", key: "ALBUMARTISTSORT"}, {kind: "soco", key: "COMPOSERSORT"},
	{kind: "tmpo", key: "BPM", size: 2}, {kind: "cpil", key: "COMPILATION", size: 1}, {kind: "pgap", key: "GAPLESS_PLAYBACK", size: 1},
	{kind: "pcst", key: "PODCAST", size: 1}, {kind: "stik", key: "MEDIA_TYPE", size: 1}, {kind: "rtng", key: "ITUNESADVISORY", size: 1},
	{kind: "tvsn", key: "SEASON_NUMBER", size: 4}, {kind: "tves", key: "EPISODE_SORT", size: 4},
	{kind: "trkn", key: "TRACKNUMBER", size: 8, isPair: true}, {kind: "disk", key: "DISCNUMBER", size: 6, isPair: true},
}

// itemList is nil if the file has none of iTunes' kind.
func (f *File) itemList() []byte {
	meta := bmff.From(bmff.Find(f.movie, "udta", "meta"), bmff.VersionSize)
	if bmff.Find(meta, "keys") != nil { // QuickTime's, whose items are numbered
		return nil
	}
	return bmff.Find(meta, "ilst")
}

// Metadata reads the items. Others are the tags that ffmpeg found, which stand in for
// what is kept in older or in QuickTime's ways.
func (f *File) Metadata(tally *sound.Tally, others []sound.Tag) sound.Metadata {
	meta := sound.Metadata{Home: Home}
	for kind, item := range bmff.Children(f.itemList()) {
		if !tally.Admit(sound.TagItem, 0) {
			break
		}
		readItem(&meta, kind, item, tally)
	}
	hasList := len(meta.Tags) > 0
	for _, tag := range others {
		isRead := func(own sound.Tag) bool { return own.Key == tag.Key || own.Value == tag.Value }
		isListed := hasList && tag.Key != "GENRE" && tag.Key != "LOCATION" && !strings.HasPrefix(tag.Key, "COM.")
		if !isListed && tag.Key != gaplessKey && !slices.ContainsFunc(meta.Tags, isRead) {
			meta.Tags = append(meta.Tags, tag)
		}
	}
	for kind := range bmff.Children(bmff.Find(f.movie, "udta")) {
		isRead := slices.Contains([]string{"meta", "chpl", "free", "loci", "\xA9xyz"}, kind) || !hasList && kind[0] == 0xA9
		if !isRead && tally.Admit(sound.ChunkItem, 0) {
			meta.Note(sound.Text, "", nameOf(kind))
		}
	}
	for _, kind := range f.strangers {
		meta.Note(sound.Unknown, "", nameOf(kind))
	}
	return meta
}

func nameOf(kind string) string { return "MP4's " + media.Text([]byte(kind)) }

func freeFormKey(item []byte) string {
	return sound.KeyOf(media.Text(bmff.From(bmff.Find(item, "name"), bmff.VersionSize)))
}

func readItem(meta *sound.Metadata, kind string, item []byte, tally *sound.Tally) {
	const numberedGenre = "gnre" // which ffmpeg names
	f := field{key: freeFormKey(item)}
	if at := slices.IndexFunc(fields, func(f field) bool { return f.kind == kind }); at >= 0 {
		f = fields[at]
	}
	if f.key == gaplessKey || f.key == "ENCODING PARAMS" || kind == numberedGenre || kind == "free" {
		return
	}
	piece := sound.Piece{Kind: sound.Store, Name: nameOf(kind), Home: Home, ID: kind, Data: item}
	first := len(meta.Tags)
	for part, data := range bmff.Children(item) {
		if part != "data" {
			continue
		}
		dataType, value := bmff.Number(data, 0, 4), bmff.From(data, valueAt)
		if text, ok := f.read(dataType, value); kind == coverItem && tally.Admit(sound.CoverItem, 0) {
			meta.Covers = append(meta.Covers, sound.Cover{Kind: frontCover, MIME: sound.PictureType(value), Data: value})
		} else if !ok {
			piece.Kind, piece.Name = sound.Text, strings.TrimSpace(nameOf(kind)+" "+freeFormKey(item))
		} else if text != "" && tally.Admit(sound.TagItem, len(text)) {
			meta.Tags = append(meta.Tags, sound.Tag{Key: f.key, Value: text})
		}
	}
	tags := slices.Clone(meta.Tags[first:])
	piece.Correct = func(data []byte, change sound.Change) []byte {
		for _, tag := range tags {
			if after, survives := tag.After(change); !survives || after != tag {
				return nil
			}
		}
		return data
	}
	meta.Pieces = append(meta.Pieces, piece)
}

func (f field) read(dataType int64, value []byte) (text string, ok bool) {
	switch {
	case f.key == "":
		return "", false
	case dataType == typeText:
		return media.Text(value), true
	case f.isPair && bmff.Number(value, 4, 2) != 0:
		return fmt.Sprintf("%d/%d", bmff.Number(value, 2, 2), bmff.Number(value, 4, 2)), true
	case f.isPair:
		return strconv.FormatInt(bmff.Number(value, 2, 2), 10), true
	case f.size > 0 && len(value) <= 8:
		return strconv.FormatInt(bmff.Number(value, 0, len(value)), 10), true
	}
	return "", false
}

// pack returns nil for a value that the field cannot hold.
func (f field) pack(text string) []byte {
	switch {
	case f.isPair:
		first, second, hasTotal := strings.Cut(text, "/")
		index, err := strconv.ParseUint(first, 10, 16)
		total, totalErr := strconv.ParseUint(second, 10, 16)
		if err != nil || hasTotal && totalErr != nil {
			return nil
		}
		return dataBox(typeImplicit, be.AppendUint64(nil, index<<32|total<<16)[:f.size])
	case f.size > 0:
		value, err := strconv.ParseUint(text, 10, 8*f.size-1)
		if err != nil {
			return nil
		}
		return dataBox(typeInteger, be.AppendUint64(nil, value)[8-f.size:])
	}
	return dataBox(typeText, []byte(text))
}

func dataBox(dataType int64, value []byte) []byte {
	return bmff.Box("data", be.AppendUint64(nil, uint64(dataType)<<32), value)
}
