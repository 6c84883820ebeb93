package aiff

import (
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

var textKeys = map[string]string{"NAME": "TITLE", "AUTH": "ARTIST", "(c) ": "COPYRIGHT", "ANNO": "COMMENT"}

// native is the chunks other than the samples and their description, whole.
type native []iff.Chunk

func readMetadata(chunks []iff.Chunk) (meta sound.Metadata, mask uint32) {
	var texts sound.Metadata
	var own native
	for _, c := range chunks {
		switch key, value := textKeys[c.ID], media.Text(c.Data[:min(len(c.Data), 1<<16)]); {
		case c.ID == "COMM" || c.ID == "FVER" || c.ID == "FLLR":
			continue
		case c.ID == "CHAN" && len(c.Data) >= 8 && be.Uint32(c.Data) == layoutByBitmap:
			mask = be.Uint32(c.Data[4:])
			continue
		case c.IsID3():
			meta = meta.Merge(id3.Parse(c.Data))
		case key != "" && value != "":
			texts.Tags = append(texts.Tags, sound.Tag{Key: key, Value: value})
		}
		own = append(own, c)
	}
	meta = meta.Merge(texts)
	meta.Native = own
	return meta, mask
}

func (n native) Extras() (extras []string) {
	for _, c := range n {
		if textKeys[c.ID] == "" && !c.IsID3() && c.ID != "PEAK" && c.ID != "CHAN" {
			extras = append(extras, strings.TrimSpace(c.ID))
		}
	}
	return extras
}

func (n native) After(change sound.Change) sound.Native {
	var kept native
	for _, c := range n {
		switch {
		case (c.ID == "PEAK" || c.ID == "LGWV") && change.Level, c.ID == "CHAN" && change.Channels, c.ID == "trns" && change.Moves():
			continue
		case c.IsID3():
			c.Data = id3.After(c.Data, change)
		case c.ID == "MARK" && change.Moves():
			// A marker is an id, a position, and a counted name padded to an even length.
			c.Data = slices.Clone(c.Data)
			for at := 2; at+7 <= len(c.Data); at += 6 + (int(c.Data[at+6])+2)&^1 {
				be.PutUint32(c.Data[at+2:], change.Position(be.Uint32(c.Data[at+2:])))
			}
		}
		kept = append(kept, c)
	}
	return kept
}

// chunksFor gives an AIFF source's own chunks, or else makes them from the tags.
func chunksFor(meta sound.Metadata) (chunks []iff.Chunk) {
	if own, ok := meta.Native.(native); ok {
		return own
	}
	for _, id := range []string{"NAME", "AUTH", "(c) ", "ANNO"} {
		if at := slices.IndexFunc(meta.Tags, func(t sound.Tag) bool { return t.Key == textKeys[id] }); at >= 0 {
			chunks = append(chunks, iff.Chunk{ID: id, Data: []byte(meta.Tags[at].Value)})
		}
	}
	if len(meta.Tags)+len(meta.Covers) > 0 {
		chunks = append(chunks, iff.Chunk{ID: "ID3 ", Data: id3.Build(meta)})
	}
	return chunks
}
