package pnm

import (
	"bytes"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// The IDs of pieces.
const (
	idComments  = "comments"
	idTupleType = "tuple type"
)

// metadataOf takes a header's comments as tokens gives them.
func metadataOf(h *header, comments []byte) (meta picture.Metadata) {
	add := func(piece picture.Piece) { meta.Pieces = append(meta.Pieces, piece) }
	if len(comments) > 0 {
		meta.Text = []picture.Text{{Key: picture.CommentKey, Value: commentText(comments)}}
		for _, home := range []string{pnmName, pamName} {
			add(picture.Piece{Kind: picture.Twin, Name: "the comments", Home: home, ID: idComments, Data: comments})
		}
	}
	channels, isStandard := h.channels()
	if channels < h.planes {
		add(picture.Piece{Kind: picture.Planes, Name: "planes other than colour and alpha"})
	}
	if !isStandard && h.tupleType != "" {
		add(picture.Piece{Kind: picture.Private, Name: "the tuple type", Home: pamName, ID: idTupleType, Data: []byte(h.tupleType)})
	}
	if h.hasUnknownWords {
		add(picture.Piece{Kind: picture.Private, Name: "unknown lines of the header"})
	}
	return meta
}

func commentText(comments []byte) string {
	text := make([]byte, 0, len(comments))
	for line := range bytes.Lines(comments) {
		text = append(append(text, bytes.TrimSpace(line[1:])...), '\n')
	}
	return media.Text(text[:len(text)-1])
}

// pieceData returns that of a format's piece with this ID, or nil.
func pieceData(meta *picture.Metadata, format, id string) []byte {
	for _, piece := range meta.PiecesFor(format) {
		if piece.ID == id {
			return piece.Data
		}
	}
	return nil
}
