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

// The block types of section 8.1.
const (
	blockStreamInfo = iota
	blockPadding
	blockApplication
	blockSeekTable
	blockComments
	blockCueSheet
	blockPicture

	lastBlock    = 0x80
	maxBlockSize = 1<<24 - 1

	maskKey = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK"
)

type block struct {
	kind byte
	data []byte
}

// native is the comments as they were spelled, and the other blocks, whole.
type native struct {
	vendor   string
	comments []string
	blocks   []block
}

func keyOf(comment string) string {
	key, _, _ := strings.Cut(comment, "=")
	return strings.ToUpper(key)
}

func (n *native) After(change sound.Change) sound.Native {
	return &native{
		n.vendor,
		slices.DeleteFunc(slices.Clone(n.comments), func(comment string) bool { return change.Falsifies(keyOf(comment)) }),
		slices.DeleteFunc(slices.Clone(n.blocks), func(b block) bool {
			// These hold the header of the file that it was made from, with its sizes and peaks.
			foreign := b.kind == blockApplication && (bytes.HasPrefix(b.data, []byte("riff")) || bytes.HasPrefix(b.data, []byte("aiff")))
			return change.Moves() && (b.kind == blockCueSheet || foreign) || change.Channels && foreign
		}),
	}
}

func (n *native) Extras() (extras []string) {
	for _, b := range n.blocks {
		if name := map[byte]string{blockApplication: "application data", blockCueSheet: "a cue sheet"}[b.kind]; name != "" && !slices.Contains(extras, name) {
			extras = append(extras, name)
		}
	}
	return extras
}

// cutCounted takes a length and then so many bytes. Past the end it gives nothing.
func cutCounted(data []byte, order binary.ByteOrder) (field, rest []byte) {
	if len(data) < 4 || int64(order.Uint32(data)) > int64(len(data)-4) {
		return nil, nil
	}
	return data[4 : 4+order.Uint32(data)], data[4+order.Uint32(data):]
}

func appendCounted(data []byte, order binary.AppendByteOrder, field string) []byte {
	return append(order.AppendUint32(data, uint32(len(field))), field...)
}

func (n *native) add(b block, header *sound.Header) {
	meta := &header.Meta
	switch b.kind {
	case blockStreamInfo, blockPadding, blockSeekTable:
	case blockComments:
		vendor, rest := cutCounted(b.data, binary.LittleEndian)
		for n.vendor, rest = string(vendor), rest[min(4, len(rest)):]; len(rest) > 0; {
			var comment []byte
			comment, rest = cutCounted(rest, binary.LittleEndian)
			if _, value, ok := strings.Cut(media.Text(comment), "="); keyOf(string(comment)) == maskKey {
				mask, _ := strconv.ParseUint(value, 0, 32)
				header.Mask = uint32(mask)
			} else if ok {
				n.comments = append(n.comments, string(comment))
				meta.Tags = append(meta.Tags, sound.Tag{Key: keyOf(media.Text(comment)), Value: value})
			}
		}
	case blockPicture:
		mime, rest := cutCounted(b.data[min(4, len(b.data)):], be)
		description, rest := cutCounted(rest, be)
		if data, _ := cutCounted(rest[min(16, len(rest)):], be); data != nil {
			meta.Covers = append(meta.Covers, sound.Cover{Kind: b.data[3], MIME: media.Text(mime), Description: media.Text(description), Data: data})
		}
		fallthrough
	default:
		n.blocks = append(n.blocks, b)
	}
}

// blocksFor gives a FLAC source's own blocks, with whatever tags and covers they lack.
func blocksFor(header sound.Header) []block {
	own, ok := header.Meta.Native.(*native)
	if !ok || own.vendor == "" && own.comments == nil && own.blocks == nil {
		own = &native{vendor: "satkit"}
	}
	comments := slices.Clone(own.comments)
	blocks := slices.Clone(own.blocks)
	known := map[string]bool{}
	for _, comment := range comments {
		known[keyOf(media.Text([]byte(comment)))] = true
	}
	for _, tag := range header.Meta.Tags {
		if !known[tag.Key] {
			comments = append(comments, strings.Map(legalInKey, tag.Key)+"="+tag.Value)
		}
	}
	if header.Mask != 0 && header.Mask != sound.UsualMask(header.Channels) {
		comments = append(comments, fmt.Sprintf("%s=0x%04X", maskKey, header.Mask))
	}
	data := binary.LittleEndian.AppendUint32(appendCounted(nil, binary.LittleEndian, own.vendor), uint32(len(comments)))
	for _, comment := range comments {
		data = appendCounted(data, binary.LittleEndian, comment)
	}
	for _, cover := range header.Meta.Covers {
		if !slices.ContainsFunc(own.blocks, func(b block) bool { return b.kind == blockPicture }) {
			picture := appendCounted(appendCounted([]byte{0, 0, 0, cover.Kind}, be, cover.MIME), be, cover.Description)
			blocks = append(blocks, block{blockPicture, appendCounted(append(picture, make([]byte, 16)...), be, string(cover.Data))})
		}
	}
	return append([]block{{blockComments, data}}, blocks...)
}

func legalInKey(r rune) rune {
	if r < ' ' || r > '}' || r == '=' {
		return '_'
	}
	return r
}
