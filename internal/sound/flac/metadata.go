package flac

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

const home sound.Home = "flac"

// The block types of section 8.1.
const (
	blockStreamInfo = iota
	blockPadding
	blockApplication
	blockSeekTable
	blockComments
	blockCueSheet
	blockPicture
	blockForbidden = 127 // it would look like a frame

	lastBlock       = 0x80
	blockHeaderSize = 4
	maxBlockSize    = 1<<24 - 1
)

type block struct {
	kind byte
	data []byte
}

func (b block) appendTo(file []byte) []byte {
	return append(be.AppendUint32(file, uint32(b.kind)<<24|uint32(len(b.data))), b.data...)
}

// piece has the block's type for an ID.
func (b block) piece(kind sound.Kind, name string) sound.Piece {
	return sound.Piece{Kind: kind, Name: name, Home: home, ID: strconv.Itoa(int(b.kind)), Data: b.data}
}

// cutCounted takes a length and then so many bytes.
func cutCounted(data []byte, order binary.ByteOrder) (field, rest []byte, ok bool) {
	if len(data) < 4 || int64(order.Uint32(data)) > int64(len(data)-4) {
		return nil, nil, false
	}
	return data[4:][:order.Uint32(data)], data[4:][order.Uint32(data):], true
}

func appendCounted(data []byte, order binary.AppendByteOrder, field string) []byte {
	return append(order.AppendUint32(data, uint32(len(field))), field...)
}

// readBlocks fills in a header's metadata and layout. The Tally has any error.
func readBlocks(header *sound.Header, blocks []block, tally *sound.Tally) {
	meta := &header.Meta
	meta.Home = home
	var sheets []block
	for _, b := range blocks {
		switch b.kind {
		case blockStreamInfo, blockPadding, blockSeekTable: // a writer makes these anew
		case blockComments:
			readComments(header, b, tally)
		case blockCueSheet:
			sheets = append(sheets, b)
		case blockPicture:
			readPicture(meta, b, tally)
		case blockApplication:
			meta.Pieces = append(meta.Pieces, applicationPiece(b))
		default:
			meta.Pieces = append(meta.Pieces, b.piece(sound.Unknown, fmt.Sprintf("a block of type %d", b.kind)))
		}
	}
	for _, b := range sheets { // once it is known whether there are chapters
		readCueSheet(meta, b, tally)
	}
	if header.Mask == 0 && header.Layout == sound.Unstated && header.Channels > 2 {
		header.Mask = sound.UsualMask(header.Channels)
	}
}

// pictureFigures is the bytes of a picture's width, height, depth and count of colours.
const pictureFigures = 16

func readPicture(meta *sound.Metadata, b block, tally *sound.Tally) {
	mime, rest, _ := cutCounted(b.data[min(4, len(b.data)):], be)
	description, rest, _ := cutCounted(rest, be)
	data, _, ok := cutCounted(rest[min(pictureFigures, len(rest)):], be)
	if !ok {
		meta.Note(sound.Damaged, "", "a picture")
	} else if tally.Admit(sound.CoverItem, len(mime)+len(description)) {
		meta.Covers = append(meta.Covers, sound.Cover{Kind: b.data[3], MIME: media.Text(mime), Description: media.Text(description), Data: data})
		meta.Pieces = append(meta.Pieces, b.piece(sound.Store, "a picture"))
	}
}

func makePicture(cover sound.Cover) block {
	data := appendCounted(appendCounted([]byte{0, 0, 0, cover.Kind}, be, cover.MIME), be, cover.Description)
	data = be.AppendUint32(append(data, make([]byte, pictureFigures)...), uint32(len(cover.Data)))
	return block{blockPicture, append(data, cover.Data...)}
}

// The flac program can keep each chunk of the file that it coded in an application block.
var (
	archiveIDs     = []string{"riff", "aiff", "w64 "}
	archivedExtent = []string{"RIFF", "RF64", "riff", "ds64", "fmt ", "fact", "data", "JUNK", "FLLR", "FORM", "FVER", "COMM", "SSND"}
	archivedPeaks  = []string{"PEAK", "levl", "MD5 ", "C2PA"}
)

func applicationPiece(b block) sound.Piece {
	const chunkHeaderEnd = 12
	if len(b.data) < chunkHeaderEnd || !slices.Contains(archiveIDs, string(b.data[:4])) {
		return b.piece(sound.Text, "application data")
	}
	id := string(b.data[4:8])
	piece := b.piece(sound.Archived, "an earlier file's "+media.Text(bytes.TrimSpace(b.data[4:8])))
	if slices.Contains(archivedExtent, id) {
		piece.Kind = sound.Extent
	} else if slices.Contains(archivedPeaks, id) {
		// The archived header counts its bytes, so it can only become filler.
		piece.Kind = sound.Extent
		piece.Correct = func(data []byte, change sound.Change) []byte {
			if sound.Loudness.Survives(change) {
				return data
			}
			return slices.Concat(data[:4], []byte("JUNK"), data[8:chunkHeaderEnd], make([]byte, len(data)-chunkHeaderEnd))
		}
	}
	return piece
}

// packBlocks gives the pieces as they are, with what they do not say, and with the
// comments first and in one block.
func packBlocks(env *media.Env, header sound.Header) (packed []byte) {
	var own []block
	for _, piece := range header.Meta.Pieces {
		if kind, err := strconv.Atoi(piece.ID); err == nil {
			own = append(own, block{byte(kind), piece.Data})
		}
	}
	said := sound.Header{Rate: header.Rate}
	readBlocks(&said, own, sound.NewTally(new(media.Env)))
	missing := header.Meta.Without(said.Meta)
	if slices.ContainsFunc(missing.Tags, func(tag sound.Tag) bool { return strings.Map(legalInKey, tag.Key) != tag.Key }) {
		env.Lose(media.LostTags, "FLAC has no place for: some characters in the names of tags")
	}
	blocks := []block{makeComments(own, missing, header)}
	blocks = append(blocks, slices.DeleteFunc(own, func(b block) bool { return b.kind == blockComments })...)
	for _, cover := range missing.Covers {
		blocks = append(blocks, makePicture(cover))
	}
	packed = make([]byte, 0, header.Meta.Bytes())
	for _, b := range blocks {
		if len(b.data) > maxBlockSize {
			env.Lose(media.LostTags, "FLAC has no place for: a cover, or tags, of over 16 MiB")
		} else {
			packed = b.appendTo(packed)
		}
	}
	return packed
}
