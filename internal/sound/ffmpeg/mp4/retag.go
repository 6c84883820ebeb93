package mp4

import (
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// Retag writes a file whose index is last, with these tags and covers in place of its own.
// The index moves to the front, so that the file plays as it arrives.
func (f *File) Retag(env *media.Env, out io.Writer, meta sound.Metadata) error {
	var kept, userData []byte
	for kind, body := range bmff.Children(f.movie) {
		if kind != "udta" {
			kept = append(kept, bmff.Box(kind, body)...)
		}
	}
	if chapters := bmff.Find(f.movie, "udta", "chpl"); chapters != nil {
		userData = bmff.Box("chpl", chapters)
	}
	if items := makeItems(env, meta); len(items) > 0 {
		handler := bmff.Box("hdlr", make([]byte, 8), []byte("mdirappl"), make([]byte, 9))
		userData = append(userData, bmff.Box("meta", make([]byte, bmff.VersionSize), handler, bmff.Box("ilst", items))...)
	}
	if userData != nil {
		kept = append(kept, bmff.Box("udta", userData)...)
	}
	movie := bmff.Box("moov", kept)
	head := make([]byte, bmff.HeaderSize)
	if _, err := f.contents.ReadAt(head, 0); err != nil {
		return err
	}
	_, _, split := bmff.ParseHeader(head, f.movieStart) // behind the box of the file's type
	if f.movieStart+int64(len(movie)) > math.MaxUint32 {
		split = f.movieStart // its offsets may have no room to grow
	} else {
		shiftChunks(movie[bmff.HeaderSize:], uint32(len(movie)))
	}
	if _, err := io.Copy(out, io.NewSectionReader(f.contents, 0, split)); err != nil {
		return err
	}
	if _, err := out.Write(movie); err != nil {
		return err
	}
	_, err := io.Copy(out, io.NewSectionReader(f.contents, split, f.movieStart-split))
	return err
}

func shiftChunks(movie []byte, by uint32) {
	for _, track := range bmff.Children(movie) {
		for offsets := bmff.From(bmff.Find(track, "mdia", "minf", "stbl", "stco"), bmff.VersionSize+4); len(offsets) >= 4; offsets = offsets[4:] {
			be.PutUint32(offsets, be.Uint32(offsets)+by)
		}
	}
}

// makeItems copies the source's own items, and adds what they do not say.
func makeItems(env *media.Env, meta sound.Metadata) (items []byte) {
	var copied sound.Metadata
	tally := sound.NewTally(new(media.Env)) // they have been counted
	for _, piece := range meta.Pieces {
		if piece.Home == Home && piece.Data != nil {
			items = append(items, bmff.Box(piece.ID, piece.Data)...)
			readItem(&copied, piece.ID, piece.Data, tally)
		}
	}
	meta = meta.Without(copied)
	var keys []string
	values := map[string][]string{}
	for _, tag := range meta.Tags {
		if values[tag.Key] = append(values[tag.Key], tag.Value); len(values[tag.Key]) == 1 {
			keys = append(keys, tag.Key)
		}
	}
	for _, key := range keys {
		if key != gaplessKey { // which counts another coding's frames, and would trim these
			items = append(items, makeItem(key, values[key])...)
		}
	}
	return append(items, makeCovers(env, meta.Covers)...)
}

func makeItem(key string, values []string) []byte {
	packed := func(f field) (boxes [][]byte) {
		for _, value := range values {
			boxes = append(boxes, f.pack(value))
		}
		return boxes
	}
	if at := slices.IndexFunc(fields, func(f field) bool { return f.key == key }); at >= 0 {
		if boxes := packed(fields[at]); !slices.ContainsFunc(boxes, func(b []byte) bool { return b == nil }) {
			return bmff.Box(fields[at].kind, boxes...)
		}
	}
	if key == "ITUNNORM" {
		key = "iTunNORM"
	}
	version := make([]byte, bmff.VersionSize)
	return bmff.Box(freeForm, bmff.Box("mean", version, []byte("com.apple.iTunes")), bmff.Box("name", version, []byte(key)), slices.Concat(packed(field{})...))
}

func makeCovers(env *media.Env, covers []sound.Cover) []byte {
	var boxes [][]byte
	for _, cover := range covers {
		count := len(boxes)
		for dataType, mime := range pictureTypes {
			if sound.PictureType(cover.Data) == mime {
				boxes = append(boxes, dataBox(dataType, cover.Data))
			}
		}
		if len(boxes) == count {
			env.Lose(media.LostTags, "M4A has no place for: cover art that is not JPEG, PNG, GIF or BMP")
		} else if cover.Description != "" || cover.Kind != frontCover && cover.Kind != 0 {
			env.Lose(media.LostTags, "M4A has no place for: what a cover shows, and its description")
		}
	}
	if boxes == nil {
		return nil
	}
	return bmff.Box(coverItem, boxes...)
}
