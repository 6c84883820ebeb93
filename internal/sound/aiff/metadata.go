package aiff

import (
	"bytes"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

const home sound.Home = "aiff"

// structure is the chunks that only describe or pad the file, and that a writer makes anew.
var structure = []string{"COMM", "FVER", "FLLR", "JUNK"}

// chunkKinds gives each known chunk its row of the policy. The others are sound.Unknown.
var chunkKinds = map[string]sound.Kind{
	// These are read, and so cross formats.
	"NAME": sound.Store, "AUTH": sound.Store, "(c) ": sound.Store, "ANNO": sound.Store, "COMT": sound.Store,
	"ID3 ": sound.Store, "id3 ": sound.Store, "MARK": sound.Store, "INST": sound.Store,

	"iXML": sound.Text, "APPL": sound.Text, "MIDI": sound.Text, "AESD": sound.Text, "cate": sound.Text,
	"PEAK": sound.Loudness, "LGWV": sound.Loudness, "ovwf": sound.Loudness,
	"hash": sound.FileBound, "C2PA": sound.FileBound,
	"basc": sound.ClockMarks,
	"trns": sound.FrameMarks,
	"CHAN": sound.Routing,
}

var (
	textIDs  = []string{"NAME", "AUTH", "(c) ", "ANNO"}
	textKeys = map[string]string{"NAME": "TITLE", "AUTH": "ARTIST", "(c) ": "COPYRIGHT", "ANNO": "COMMENT"}
)

// xmpSignature starts the APPL chunk that holds XMP.
const xmpSignature = "XMP "

func isMetadata(id string) bool {
	_, known := chunkKinds[id]
	return known || slices.Contains(structure, id)
}

// chunkReader gathers what a file's chunks say.
type chunkReader struct {
	tally            *sound.Tally
	id3, texts, rest sound.Metadata // in the order in which their tags count
	seen             map[string]bool
}

// readChunks describes chunks. The Tally has any error.
func readChunks(chunks []iff.Chunk, tally *sound.Tally) sound.Metadata {
	r := chunkReader{tally: tally, texts: sound.Metadata{Home: home}, seen: map[string]bool{}}
	for _, c := range chunks {
		r.read(c)
	}
	readMarks(&r.rest, iff.Find(chunks, "MARK"), iff.Find(chunks, "INST"), tally)
	meta := r.id3.Merge(r.texts).Merge(r.rest)
	meta.Home = home
	return meta
}

func (r *chunkReader) read(c iff.Chunk) {
	piece := c.Piece(chunkKinds[c.ID], home)
	switch {
	case slices.Contains(structure, c.ID), iff.ReadShared(c, r.tally, &r.id3, &r.rest):
		return
	case c.ID == "APPL" && bytes.HasPrefix(c.Data, []byte(xmpSignature)):
		c.Data = c.Data[len(xmpSignature):]
		r.rest.Add(iff.ReadXMP(c))
		return
	case textKeys[c.ID] != "":
		r.addText(textKeys[c.ID], c.Data)
	case c.ID == "COMT":
		r.readComments(c.Data)
	case c.ID == "MARK":
		piece.Correct = correctMarkers
	}
	if (c.ID == "MARK" || c.ID == "INST") && r.seen[c.ID] { // only the first is read
		piece.Kind = sound.Marks
	}
	r.seen[c.ID] = true
	r.rest.Pieces = append(r.rest.Pieces, piece)
}

func (r *chunkReader) addText(key string, data []byte) {
	if !r.tally.Admit(sound.TagItem, len(data)) {
		return
	}
	if value := sound.DecodeText(data); value != "" {
		r.texts.Tags = append(r.texts.Tags, sound.Tag{Key: key, Value: value})
	}
}

// readComments reads a count, and then for each a time, a marker's ID and counted text.
func (r *chunkReader) readComments(data []byte) {
	const textFrom = 8
	for i, at := 0, 2; len(data) >= 2 && i < int(be.Uint16(data)) && r.tally.Err() == nil; i++ {
		end := at + textFrom
		if end <= len(data) {
			end += int(be.Uint16(data[end-2:]))
		}
		if end > len(data) {
			r.rest.Note(sound.Damaged, home, "the list of comments")
			return
		}
		r.addText("COMMENT", data[at+textFrom:end])
		at = end + end%2
	}
}

// chunksFor gives the pieces as they are, and makes chunks for what they do not say.
func chunksFor(meta sound.Metadata) []iff.Chunk {
	chunks := iff.Chunks(meta.Pieces)
	for i, c := range chunks {
		if iff.IsID3(c.ID) {
			chunks[i].ID = "ID3 "
		} else if c.ID == iff.XMPID {
			chunks[i] = iff.Chunk{ID: "APPL", Data: append([]byte(xmpSignature), c.Data...)}
		}
	}
	missing := meta.Without(readChunks(chunks, sound.NewTally(new(media.Env))))
	// Some programs read only these chunks, and some only ID3, so a file from another format gets both.
	forTexts := missing.Tags
	if meta.Home != home {
		forTexts = meta.Tags
	}
	var made []iff.Chunk
	for _, id := range textIDs {
		at := slices.IndexFunc(forTexts, func(t sound.Tag) bool { return t.Key == textKeys[id] })
		if at >= 0 && iff.Find(chunks, id) == nil {
			made = append(made, iff.Chunk{ID: id, Data: []byte(forTexts[at].Value)})
		}
	}
	if len(missing.Tags)+len(missing.Covers) > 0 {
		chunks = append(chunks, iff.Chunk{ID: "ID3 ", Data: id3.Build(sound.Header{Meta: sound.Metadata{Tags: missing.Tags, Covers: missing.Covers}})})
	}
	return slices.Concat(made, chunks, makeMarks(missing.Cues, missing.Instrument))
}
