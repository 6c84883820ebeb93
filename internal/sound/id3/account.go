package id3

import (
	"bytes"
	"encoding/binary"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// frameKinds has the frames that are not read, unless they are sound.Text.
var frameKinds = map[string]sound.Kind{
	"RVA2": sound.Loudness, "RVAD": sound.Loudness, "RVA": sound.Loudness, "RGAD": sound.Loudness, "XRVA": sound.Loudness,
	"TLEN": sound.Extent, "TLE": sound.Extent,
	"TSIZ": sound.FileBound, "TSI": sound.FileBound, "TFLT": sound.FileBound, "TFT": sound.FileBound,
	"MLLT": sound.FileBound, "MLL": sound.FileBound, "ASPI": sound.FileBound, "SEEK": sound.FileBound,
	"CHAP": sound.ClockMarks, "CTOC": sound.ClockMarks, "ETCO": sound.ClockMarks, "ETC": sound.ClockMarks,
	"SYLT": sound.ClockMarks, "SLT": sound.ClockMarks, "SYTC": sound.ClockMarks, "STC": sound.ClockMarks,
}

func (f frame) kind() sound.Kind {
	if kind, listed := frameKinds[f.id]; listed {
		return kind
	}
	mime, _, _ := bytes.Cut(f.body[min(1, len(f.body)):], []byte{0})
	switch {
	case f.id == "GEOB" && bytes.Contains(mime, []byte("c2pa")):
		return sound.FileBound
	case f.id == "PRIV" && (bytes.HasPrefix(f.body, []byte("PeakValue\x00")) || bytes.HasPrefix(f.body, []byte("AverageLevel\x00"))):
		return sound.Loudness // Windows Media Player's
	}
	return sound.Text
}

// Parse reads what it can of a version 2 tag. The first piece is the tag, whole, and
// each frame that is no tag or cover is a part of that.
func Parse(tag []byte, tally *sound.Tally) sound.Metadata {
	whole := sound.Piece{Kind: sound.Store, Name: "an ID3 tag", Home: sound.HomeID3, ID: "id3 ", Data: tag, Correct: corrected}
	meta := sound.Metadata{Home: sound.HomeID3, Pieces: []sound.Piece{whole}}
	all, unread := frames(tag, tally)
	for _, f := range all {
		if cover, ok := f.cover(); ok && tally.Admit(sound.CoverItem, 0) {
			meta.Covers = append(meta.Covers, cover)
		} else if tags, known := f.tags(tally); known {
			meta.Tags = append(meta.Tags, tags...)
		} else {
			meta.Note(f.kind(), sound.HomeID3, "ID3's "+media.Text([]byte(f.id)))
		}
	}
	if len(unread) > 0 {
		meta.Note(sound.Damaged, sound.HomeID3, "an ID3 tag")
	}
	return meta
}

// corrected returns the tag with what a change makes untrue put right or taken out.
func corrected(tag []byte, change sound.Change) []byte {
	tally := sound.NewTally(new(media.Env)) // the tag has been counted
	all, unread := frames(tag, tally)
	parts, same := make([][]byte, 0, len(all)+1), true
	for _, f := range all {
		raw := f.after(change, tag[3], tally)
		parts, same = append(parts, raw), same && bytes.Equal(raw, f.raw)
	}
	if same {
		return tag
	}
	flags := byte(0)
	if tag[3] == 4 { // older tags were resynchronised as a whole
		flags = tag[5] & tagUnsynchronised
	}
	return wrap(tag[3], flags, bytes.Join(append(parts, unread), nil))
}

// after is the frame's bytes after a change, or none.
func (f frame) after(change sound.Change, version byte, tally *sound.Tally) []byte {
	if !f.kind().Survives(change) {
		return nil
	}
	tags, _ := f.tags(tally)
	if len(tags) == 0 {
		return f.raw
	}
	switch tag, survives := tags[0].After(change); {
	case !survives:
		return nil
	case tag != tags[0]:
		return countFrame(tag, version)
	}
	return f.raw
}

// countFrame holds a tag that counts frames. That is ASCII, and so short that its size
// reads the same in every version.
func countFrame(tag sound.Tag, version byte) []byte {
	body := "\x00" + tag.Key + "\x00" + tag.Value
	if version == 2 {
		return append([]byte{'T', 'X', 'X', 0, 0, byte(len(body))}, body...)
	}
	return append(binary.BigEndian.AppendUint32([]byte("TXXX"), uint32(len(body))), "\x00\x00"+body...)
}
