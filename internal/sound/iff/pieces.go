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

// ReadID3 reads a chunk that holds an ID3 tag.
func ReadID3(c Chunk, tally *sound.Tally) sound.Metadata {
	meta := id3.Parse(c.Data, tally)
	meta.Pieces[0].ID, meta.Pieces[0].Late = c.ID, c.Late
	return meta
}
