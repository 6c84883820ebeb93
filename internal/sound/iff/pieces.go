package iff

import (
	"strings"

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

// ReadShared reads the chunk if it is one that WAV and AIFF spell alike. The tags and covers
// of ID3 go to tags, since they outrank the format's own, and all pieces to rest.
func ReadShared(c Chunk, tally *sound.Tally, tags, rest *sound.Metadata) (isShared bool) {
	switch {
	case IsID3(c.ID):
		tag := id3.Parse(c.Data, tally)
		tag.Pieces[0].ID, tag.Pieces[0].Late = c.ID, c.Late
		tags.Add(sound.Metadata{Tags: tag.Tags, Covers: tag.Covers, Chapters: tag.Chapters})
		rest.Add(sound.Metadata{Pieces: tag.Pieces})
	case c.ID == "iXML":
		rest.Add(readIXML(c))
	default:
		return false
	}
	return true
}
