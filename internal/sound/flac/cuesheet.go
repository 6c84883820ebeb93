package flac

import (
	"slices"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/numeric"
)

// The fields of a cue sheet (section 8.7), of each track, and of each index point of a track.
const (
	sheetLeadIn = 128 // behind the catalogue number
	sheetFlags  = 136
	sheetSize   = 396 // it ends in the count of tracks
	isCD        = 0x80

	trackNumber = 8 // behind its first frame
	trackISRC   = 9
	trackFlags  = 21
	trackSize   = 36 // it ends in the count of index points

	indexNumber = 8 // behind its frame, counted from the track's
	indexSize   = 12

	leadOutTrack = 255 // on what is no CD
)

// splitSheet returns each track with its index points, the lead-out last. They share the
// sheet's memory. It returns none if the sheet is damaged.
func splitSheet(data []byte) (tracks [][]byte) {
	if len(data) < sheetSize {
		return nil
	}
	rest := data[sheetSize:]
	for range data[sheetSize-1] {
		if len(rest) < trackSize || len(rest) < trackSize+indexSize*int(rest[trackSize-1]) {
			return nil
		}
		size := trackSize + indexSize*int(rest[trackSize-1])
		tracks, rest = append(tracks, rest[:size]), rest[size:]
	}
	return tracks
}

func frameAt(field []byte) int64 { return numeric.SaturateCast[int64](be.Uint64(field)) }

// readCueSheet makes each track's start a cue, unless there are cues already.
func readCueSheet(meta *sound.Metadata, b block, tally *sound.Tally) {
	tracks := splitSheet(b.data)
	if tracks == nil {
		meta.Note(sound.Damaged, "", "the cue sheet")
		return
	}
	piece := b.piece(sound.Store, "a cue sheet")
	piece.Correct = correctCueSheet
	if len(meta.Cues) > 0 {
		piece.Kind = sound.Marks
		meta.Pieces = append(meta.Pieces, piece)
		return
	}
	meta.Pieces = append(meta.Pieces, piece)
	hasMore := b.data[0] != 0
	for _, track := range tracks[:len(tracks)-1] {
		start := frameAt(track)
		for index := range slices.Chunk(track[trackSize:], indexSize) {
			if index[indexNumber] == 1 { // 0 is the pause before it
				start = numeric.AddSat(frameAt(track), frameAt(index))
			}
		}
		hasMore = hasMore || track[trackISRC] != 0 || track[trackFlags] != 0 || len(track) > trackSize+indexSize
		if tally.Admit(sound.CueItem, 0) {
			meta.Cues = append(meta.Cues, sound.Cue{Start: start})
		}
	}
	if hasMore {
		meta.Note(sound.Marks, home, "the cue sheet's codes, flags and index points")
	}
}

func correctCueSheet(data []byte, change sound.Change) []byte {
	if !change.Moves() && change.GrownTo <= 0 {
		return data
	}
	data = slices.Clone(data)
	// A CD's tracks lie on whole sectors at 44.1 kHz, so this is one no more.
	data[sheetFlags] &^= isCD
	be.PutUint64(data[sheetLeadIn:], 0)
	tracks := splitSheet(data)
	for _, track := range tracks {
		start := frameAt(track)
		be.PutUint64(track, uint64(change.Position(start)))
		for index := range slices.Chunk(track[trackSize:], indexSize) {
			be.PutUint64(index, uint64(change.Position(numeric.AddSat(start, frameAt(index)))-change.Position(start)))
		}
	}
	leadOut := tracks[len(tracks)-1]
	leadOut[trackNumber] = leadOutTrack
	if change.GrownTo > 0 {
		be.PutUint64(leadOut, uint64(change.GrownTo))
	}
	return data
}
