package flac

import (
	"encoding/base64"
	"slices"

	"github.com/satkit-go/satkit/internal/sound"
)

// The codings in Ogg share FLAC's comments, and hold its picture blocks in them, in base 64.
const (
	pictureKey  = "METADATA_BLOCK_PICTURE"
	oldCoverKey = "COVERART" // the bare picture
)

// ReadOggMetadata fills in a header's metadata from a stream's comments and, if it is FLAC,
// its other blocks. No piece of it can be copied as it is.
func ReadOggMetadata(header *sound.Header, comments []byte, flacBlocks [][]byte, tally *sound.Tally) {
	blocks := []block{{blockComments, comments}}
	for _, b := range flacBlocks {
		blocks = append(blocks, block{b[0] & 0x7F, b[4:]})
	}
	readBlocks(header, blocks, tally)
	meta := &header.Meta
	meta.Tags = slices.DeleteFunc(meta.Tags, func(tag sound.Tag) bool {
		if tag.Key != pictureKey && tag.Key != oldCoverKey {
			return tag.Key == oldCoverKey+"MIME"
		}
		if data, err := base64.StdEncoding.DecodeString(tag.Value); err != nil {
			meta.Note(sound.Damaged, "", "a picture")
		} else if tag.Key == pictureKey {
			readPicture(meta, block{blockPicture, data}, tally)
		} else if tally.Admit(sound.CoverItem, 0) {
			meta.Covers = append(meta.Covers, sound.Cover{MIME: sound.PictureType(data), Data: data})
		}
		return true
	})
	meta.Home = ""
	for i, piece := range meta.Pieces {
		meta.Pieces[i] = sound.Piece{Kind: piece.Kind, Name: piece.Name}
	}
}

// MakeOggComments packs a header's tags, covers and cues, and any mask but the usual one.
func MakeOggComments(header sound.Header) []byte {
	meta := header.Meta
	meta.Tags = slices.Clone(meta.Tags)
	for _, cover := range meta.Covers {
		meta.Tags = append(meta.Tags, sound.Tag{Key: pictureKey, Value: base64.StdEncoding.EncodeToString(makePicture(cover).data)})
	}
	return makeComments(nil, meta, header).data
}
