package wav

import (
	"bytes"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

const home sound.Home = "wav"

// structure is the chunks that only describe or pad the file, and that a writer makes anew.
var structure = []string{"fmt ", "fact", "ds64", "JUNK", "junk", "PAD ", "FLLR", "elm1", "elmo"}

// chunkKinds gives each known chunk its row of the policy. The others are sound.Unknown.
var chunkKinds = map[string]sound.Kind{
	// These are read, and so cross formats.
	"LIST": sound.Store, "id3 ": sound.Store, "ID3 ": sound.Store, "bext": sound.Store,
	"cue ": sound.Store, "smpl": sound.Store, "inst": sound.Store,

	"iXML": sound.Text, iff.XMPID: sound.Text, "cart": sound.Text, "DISP": sound.Text, "axml": sound.Text,
	"umid": sound.Text, "link": sound.Text, "qlty": sound.Text, "SMED": sound.Text,
	"CSET": sound.Producer,
	"PEAK": sound.Loudness, "levl": sound.Loudness, "rgad": sound.Loudness,
	"minf": sound.Loudness, "ovwf": sound.Loudness, "DGDA": sound.Loudness, "LGWV": sound.Loudness,
	"MD5 ": sound.Checksum,
	"C2PA": sound.FileBound, "mext": sound.FileBound,
	"plst": sound.Marks,
	"acid": sound.ClockMarks,
	"regn": sound.FrameMarks, "strc": sound.FrameMarks, "r64m": sound.FrameMarks,
	"chna": sound.Routing, "dbmd": sound.Routing,
}

// corrections has the chunks that are put right after a change.
var corrections = map[string]func([]byte, sound.Change) []byte{
	"bext": correctBext, "cart": correctCart, "cue ": correctCues, "plst": correctPlaylist, "smpl": correctSampler,
}

func isMetadata(id string) bool {
	_, known := chunkKinds[id]
	return known || slices.Contains(structure, id)
}

func isList(c iff.Chunk, kind string) bool {
	return c.ID == "LIST" && bytes.HasPrefix(c.Data, []byte(kind))
}

// chunkReader gathers what a file's chunks say.
type chunkReader struct {
	order iff.Order
	tally *sound.Tally
	home  sound.Home // none for RIFX, whose numbers we could not swap

	id3, info, bext, rest sound.Metadata // in the order in which their tags count
	cues                  cueReader
	sampler, instrument   []byte
}

// readChunks describes chunks. The Tally has any error.
func readChunks(chunks []iff.Chunk, order iff.Order, tally *sound.Tally) sound.Metadata {
	r := chunkReader{order: order, tally: tally}
	if order == le {
		r.home = home
	}
	for _, c := range chunks {
		r.read(c)
	}
	r.finishCues()
	r.readInstrument()
	r.info.Home, r.bext.Home = r.home, r.home
	meta := r.id3.Merge(r.info).Merge(r.bext).Merge(r.rest)
	meta.Home = r.home
	return meta
}

// read keeps all pieces in one list, which is the order that they are written in.
func (r *chunkReader) read(c iff.Chunk) {
	piece := c.Piece(chunkKinds[c.ID], r.home)
	piece.Correct = corrections[c.ID]
	switch {
	case slices.Contains(structure, c.ID), iff.ReadShared(c, r.tally, &r.id3, &r.rest):
		return
	case c.ID == iff.XMPID:
		r.rest.Add(iff.ReadXMP(c))
		return
	case isList(c, "INFO"):
		r.readInfo(c.Data[4:])
	case isList(c, "adtl"):
		r.readLabels(c.Data[4:])
		piece.Correct = correctLabels
	case c.ID == "LIST":
		piece.Kind, piece.Name = sound.Unknown, "LIST "+media.Text(c.Data[:min(4, len(c.Data))])
	case c.ID == "bext":
		r.readBext(c.Data)
	case c.ID == "cue ":
		r.readCues(c.Data)
	case c.ID == "smpl" && r.sampler == nil:
		r.sampler = c.Data
	case c.ID == "inst" && r.instrument == nil:
		r.instrument = c.Data
	case c.ID == "smpl" || c.ID == "inst": // a second one
		piece.Kind = sound.Marks
	case c.ID == "axml" && bytes.Contains(c.Data, []byte("audioFormatExtended")):
		piece.Kind = sound.TimedRouting
	}
	r.rest.Pieces = append(r.rest.Pieces, piece)
}

// note records a part of the chunk being read.
func (r *chunkReader) note(kind sound.Kind, name string) { r.rest.Note(kind, r.home, name) }

// chunksFor gives the pieces as they are, and makes chunks for what they do not say.
func chunksFor(meta sound.Metadata, rate int) []iff.Chunk {
	chunks := iff.Chunks(meta.Pieces)
	said := readChunks(chunks, le, sound.NewTally(new(media.Env)))
	missing := meta.Without(said)
	// More programs read bext and INFO than ID3, so a file from another format gets all.
	tags := missing.Tags
	if meta.Home != home {
		tags = meta.Tags
	}
	var bext, info []iff.Chunk
	var inBext, inInfo sound.Metadata
	if iff.Find(chunks, "bext") == nil {
		bext, inBext.Tags = makeBext(tags)
	}
	if !slices.ContainsFunc(chunks, func(c iff.Chunk) bool { return isList(c, "INFO") }) {
		info, inInfo.Tags = makeInfo(tags)
	}
	made := slices.Concat(bext, info)
	if missing = missing.Without(inBext); len(missing.Without(inInfo).Tags)+len(missing.Covers) > 0 {
		made = append(made, iff.Chunk{ID: "id3 ", Data: id3.Build(sound.Header{Meta: sound.Metadata{Tags: missing.Tags, Covers: missing.Covers}})})
	}
	firstCue := uint32(1)
	if len(said.Chapters) > 0 { // ffmpeg counts those from 0, and shows a cue of another number as one more
		firstCue = 0
	}
	return slices.Concat(chunks, made, makeCues(missing.Cues, firstCue), makeInstrument(missing.Instrument, rate))
}
