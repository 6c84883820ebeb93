package iff

import (
	"bytes"
	"regexp"
	"strconv"
	"sync"

	"github.com/satkit-go/satkit/internal/sound"
)

// What iXML says of the samples. Its time stamp names its own rate, so only a delay moves it.
var (
	ixmlLoudness  = lazily(`(?s)<LOUDNESS>.*?</LOUDNESS>`, `<BWF_(LOUDNESS|MAX)_\w+>[^<]*</BWF_\w+>`)
	ixmlTracks    = lazily(`(?s)<TRACK_LIST>.*?</TRACK_LIST>`)
	ixmlPoints    = lazily(`(?s)<SYNC_POINT_LIST>.*?</SYNC_POINT_LIST>`, `<BWF_TIME_REFERENCE_\w+>[^<]*</BWF_\w+>`)
	ixmlTimeStamp = lazily(`<TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_\w+>[^<]*</\w+>`)
	ixmlRate      = lazily(`(<FILE_SAMPLE_RATE>)\d+`)
	ixmlDepth     = lazily(`(<AUDIO_BIT_DEPTH>)\d+`)
)

func readIXML(c Chunk) sound.Metadata {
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
		data = ixmlLoudness.remove(data)
	}
	if !sound.Routing.Survives(change) {
		data = ixmlTracks.remove(data)
	}
	if !sound.FrameMarks.Survives(change) {
		data = ixmlRate.set(ixmlPoints.remove(data), change.ToRate)
	}
	if change.Delay != 0 {
		data = ixmlTimeStamp.remove(data)
	}
	if change.Bits != 0 {
		data = ixmlDepth.set(data, change.Bits)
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
func xmpProperty(name string) patterns {
	return lazily(name+`=("[^"]*"|'[^']*')`, `<`+name+`\b[^<>]*/>`, `(?s)<`+name+`\b.*?</`+name+`>`)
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
	data = xmpCredentials.remove(data)
	if !sound.Extent.Survives(change) {
		data = xmpExtent.remove(data)
	}
	if !sound.ClockMarks.Survives(change) {
		data = xmpMarkers.remove(data)
	}
	return data
}

// patterns are applied in turn. As alternatives of one pattern, an element that never
// closes would be scanned again for each match of another.
type patterns func() []*regexp.Regexp

// lazily keeps their compilation out of every program's start.
func lazily(texts ...string) patterns {
	return sync.OnceValue(func() (compiled []*regexp.Regexp) {
		for _, text := range texts {
			compiled = append(compiled, regexp.MustCompile(text))
		}
		return compiled
	})
}

// remove returns the data without the matches.
func (p patterns) remove(data []byte) []byte { return p.replace(data, "") }

// set puts a number behind the first group of each match, in place of the rest.
func (p patterns) set(data []byte, number int) []byte {
	return p.replace(data, "${1}"+strconv.Itoa(number))
}

func (p patterns) replace(data []byte, with string) []byte {
	for _, pattern := range p() {
		if pattern.Match(data) { // else it would be copied
			data = pattern.ReplaceAll(data, []byte(with))
		}
	}
	return data
}
