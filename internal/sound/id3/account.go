package id3

import (
	"bytes"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// frameKinds has the frames that are not read, unless they are sound.Text.
var frameKinds = map[string]sound.Kind{
	"RVA2": sound.Loudness, "RVAD": sound.Loudness, "RVA": sound.Loudness, "RGAD": sound.Loudness, "XRVA": sound.Loudness,
	"TLEN": sound.Extent, "TLE": sound.Extent,
	"TSIZ": sound.FileBound, "TSI": sound.FileBound, "TFLT": sound.FileBound, "TFT": sound.FileBound,
	"MLLT": sound.FileBound, "MLL": sound.FileBound, "ASPI": sound.FileBound, "SEEK": sound.FileBound,
	"CHAP": sound.ClockMarks, "CTOC": sound.Marks, "ETCO": sound.ClockMarks, "ETC": sound.ClockMarks,
	"SYLT": sound.ClockMarks, "SLT": sound.ClockMarks, "SYTC": sound.ClockMarks, "STC": sound.ClockMarks,
}

func (f frame) kind() sound.Kind {
	if kind, listed := frameKinds[f.name()]; listed {
		return kind
	}
	switch {
	case f.isCredentials():
		return sound.FileBound
	case f.id == "PRIV" && (bytes.HasPrefix(f.body, []byte("PeakValue\x00")) || bytes.HasPrefix(f.body, []byte("AverageLevel\x00"))):
		return sound.Loudness // Windows Media Player's
	}
	return sound.Text
}

func (f frame) isCredentials() bool {
	return f.id == "GEOB" && strings.Contains(fieldsOf(f.body).latin1(), "c2pa")
}

// Parse reads what it can of a version 2 tag. The first piece is the tag, whole, and
// each frame that is no tag, cover or chapter is a part of that.
func Parse(tag []byte, tally *sound.Tally) sound.Metadata {
	whole := sound.Piece{Kind: sound.Store, Name: "an ID3 tag", Home: sound.HomeID3, ID: "id3 ", Data: tag, Correct: corrected}
	meta := sound.Metadata{Home: sound.HomeID3, Pieces: []sound.Piece{whole}}
	c := split(tag, tally)
	for _, f := range joinDate(c.frames) {
		if cover, ok := f.cover(); ok && tally.Admit(sound.CoverItem, len(cover.Description)) {
			meta.Covers = append(meta.Covers, cover)
		} else if f.timesAt() > 0 {
			readChapter(&meta, f, c.version, tally)
		} else if tags, known := f.tags(tally); known {
			meta.Tags = append(meta.Tags, tags...)
		} else if !f.isBareTable() {
			meta.Note(f.kind(), sound.HomeID3, "ID3's "+f.name())
		}
	}
	if c.isDamaged() {
		meta.Note(sound.Damaged, sound.HomeID3, "an ID3 tag")
	}
	return meta
}

// corrected returns the tag with what a change makes untrue put right or taken out.
func corrected(tag []byte, change sound.Change) []byte {
	tally := sound.NewTally(new(media.Env)) // the tag has been counted
	c := split(tag, tally)
	var kept []frame
	for _, f := range c.frames {
		if f, survives := f.after(change, c.version, tally); survives {
			kept = append(kept, f)
		}
	}
	if slices.EqualFunc(kept, c.frames, func(a, b frame) bool { return bytes.Equal(a.stored, b.stored) }) {
		return tag
	}
	c.frames = kept
	return c.pack()
}

func (f frame) after(change sound.Change, version byte, tally *sound.Tally) (_ frame, survives bool) {
	if f.timesAt() > 0 {
		return f.movedChapter(change), true
	}
	tags, _ := f.tags(tally)
	if len(tags) == 0 {
		return f, f.kind().Survives(change)
	}
	tag, survives := tags[0].After(change)
	if tag != tags[0] { // it counts frames
		f = newFrame("TXXX"[:len(f.id)], encode(version, "", tag.Key, tag.Value))
	}
	return f, survives
}

// WithoutLoudness returns the tag of a file whose frames have only had their gain changed.
// Lengths and offsets are still true, and padding keeps them so. Content credentials are not.
func WithoutLoudness(tag []byte) []byte {
	tally := sound.NewTally(new(media.Env)) // the tag has been counted
	c := split(tag, tally)
	count := len(c.frames)
	c.frames = slices.DeleteFunc(c.frames, func(f frame) bool {
		tags, _ := f.tags(tally)
		return f.kind() == sound.Loudness || f.isCredentials() || len(tags) > 0 && sound.KindOf(tags[0]) == sound.Loudness
	})
	if len(c.frames) == count {
		return tag
	}
	if !c.hasFooter { // which rules out padding
		c.rest = slices.Concat(c.rest, make([]byte, max(0, len(tag)-c.size())))
	}
	return c.pack()
}
