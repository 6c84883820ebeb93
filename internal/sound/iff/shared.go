package iff

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
)

// Name is a chunk's name for the user.
func Name(id string) string { return strings.TrimSpace(id) }

// IsID3 reports whether a chunk of this name holds an ID3 tag.
func IsID3(id string) bool { return strings.EqualFold(id, "id3 ") }

// Piece returns the chunk as a piece of metadata.
func (c Chunk) Piece(kind sound.Kind, home sound.Home) sound.Piece {
	return sound.Piece{Kind: kind, Name: Name(c.ID), Home: home, ID: c.ID, Data: c.Data, Late: c.Late}
}

// Chunks returns the pieces that have bytes of their own.
func Chunks(pieces []sound.Piece) (chunks []Chunk) {
	for _, piece := range pieces {
		if piece.ID != "" {
			chunks = append(chunks, Chunk{ID: piece.ID, Data: piece.Data, Late: piece.Late})
		}
	}
	return chunks
}

// ReadID3 reads a chunk that holds an ID3 tag.
func ReadID3(c Chunk, tally *sound.Tally) sound.Metadata {
	meta := id3.Parse(c.Data, tally)
	meta.Pieces[0].ID, meta.Pieces[0].Late = c.ID, c.Late
	return meta
}

// What iXML says of the samples. Its time stamp names its own rate, so only a delay moves it.
var (
	ixmlLoudness  = lazily(`(?s)<LOUDNESS>.*?</LOUDNESS>|<BWF_(LOUDNESS|MAX)_\w+>[^<]*</BWF_\w+>`)
	ixmlTracks    = lazily(`(?s)<TRACK_LIST>.*?</TRACK_LIST>`)
	ixmlPoints    = lazily(`(?s)<SYNC_POINT_LIST>.*?</SYNC_POINT_LIST>|<BWF_TIME_REFERENCE_\w+>[^<]*</BWF_\w+>`)
	ixmlTimeStamp = lazily(`<TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_\w+>[^<]*</\w+>`)
	ixmlRate      = lazily(`(<FILE_SAMPLE_RATE>)\d+`)
	ixmlDepth     = lazily(`(<AUDIO_BIT_DEPTH>)\d+`)
)

// ReadIXML reads a recorder's iXML chunk.
func ReadIXML(c Chunk) sound.Metadata {
	piece := c.Piece(sound.Text, sound.HomeIXML)
	piece.Correct = correctIXML
	meta := sound.Metadata{Pieces: []sound.Piece{piece}}
	if bytes.Contains(c.Data, []byte("<SYNC_POINT>")) {
		meta.Note(sound.FrameMarks, sound.HomeIXML, "iXML's sync points")
	}
	return meta
}

func correctIXML(data []byte, change sound.Change) []byte {
	if !sound.Loudness.Survives(change) {
		data = ixmlLoudness().ReplaceAll(data, nil)
	}
	if !sound.Routing.Survives(change) {
		data = ixmlTracks().ReplaceAll(data, nil)
	}
	if !sound.FrameMarks.Survives(change) {
		data = ixmlRate().ReplaceAll(ixmlPoints().ReplaceAll(data, nil), []byte("${1}"+strconv.Itoa(change.ToRate)))
	}
	if change.Delay != 0 {
		data = ixmlTimeStamp().ReplaceAll(data, nil)
	}
	if change.Bits != 0 {
		data = ixmlDepth().ReplaceAll(data, []byte("${1}"+strconv.Itoa(change.Bits)))
	}
	return data
}

// What XMP says of the samples and of the file. Its markers name their own rate.
var (
	xmpExtent      = xmpProperty("xmpDM:(audioSampleRate|audioSampleType|audioChannelType|duration)")
	xmpMarkers     = xmpProperty("xmpDM:Tracks")
	xmpCredentials = xmpProperty("dcterms:provenance")
)

// xmpProperty matches a property as an attribute, an empty element or a whole element.
func xmpProperty(name string) func() *regexp.Regexp {
	return lazily(`(?s)\s` + name + `=("[^"]*"|'[^']*')|<` + name + `\b[^>]*/>|<` + name + `\b.*?</` + name + `>`)
}

// XMPID is WAV's name for the chunk, and so the ID of every such piece.
const XMPID = "_PMX"

// ReadXMP reads a chunk whose data is an XMP packet.
func ReadXMP(c Chunk) sound.Metadata {
	piece := sound.Piece{Kind: sound.Text, Name: "XMP", Home: sound.HomeXMP, ID: XMPID, Data: c.Data, Late: c.Late, Correct: correctXMP}
	meta := sound.Metadata{Pieces: []sound.Piece{piece}}
	if bytes.Contains(c.Data, []byte("xmpDM:startTime")) {
		meta.Note(sound.ClockMarks, sound.HomeXMP, "XMP's markers")
	}
	return meta
}

func correctXMP(data []byte, change sound.Change) []byte {
	if bytes.Contains(data, []byte("dcterms:provenance")) {
		data = xmpCredentials().ReplaceAll(data, nil)
	}
	if !sound.Extent.Survives(change) {
		data = xmpExtent().ReplaceAll(data, nil)
	}
	if !sound.ClockMarks.Survives(change) {
		data = xmpMarkers().ReplaceAll(data, nil)
	}
	return data
}

// lazily keeps a pattern's compilation out of every program's start.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
