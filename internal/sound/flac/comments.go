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

// maskKey is section 8.6.2.
const maskKey = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK"

var le = binary.LittleEndian

// comments is a Vorbis comment block (section 8.6), as it was spelled.
type comments struct {
	vendor string
	fields []string
}

// parseComments reads as far as it can. It goes by the block's size, not by its count.
func parseComments(data []byte, tally *sound.Tally) (c comments, whole bool) {
	vendor, rest, ok := cutCounted(data, le)
	if c.vendor = string(vendor); !ok || len(rest) < 4 {
		return c, false
	}
	missing := int64(le.Uint32(rest))
	for rest = rest[4:]; len(rest) > 0; missing-- {
		field, after, ok := cutCounted(rest, le)
		if !ok {
			const framingBit = "\x01" // which Ogg Vorbis puts last
			return c, missing <= 0 && len(bytes.TrimLeft(rest, "\x00"+framingBit)) == 0
		}
		if rest = after; len(field) > 0 {
			if !tally.Admit(sound.TagItem, len(field)) {
				break
			}
			c.fields = append(c.fields, string(field))
		}
	}
	return c, missing <= 0
}

func (c comments) pack() []byte {
	data := le.AppendUint32(appendCounted(nil, le, c.vendor), uint32(len(c.fields)))
	for _, field := range c.fields {
		data = appendCounted(data, le, field)
	}
	return data
}

func tagOf(field string) (_ sound.Tag, ok bool) {
	key, value, ok := strings.Cut(sound.DecodeText([]byte(field)), "=")
	return sound.Tag{Key: strings.ToUpper(key), Value: value}, ok
}

func readComments(header *sound.Header, b block, tally *sound.Tally) {
	meta := &header.Meta
	c, whole := parseComments(b.data, tally)
	if !whole {
		meta.Note(sound.Damaged, "", "some of the tags")
	}
	var tags []sound.Tag
	for _, field := range c.fields {
		if tag, ok := tagOf(field); !ok {
			meta.Note(sound.Text, home, "a comment without a name")
		} else if tag.Key != maskKey {
			tags = append(tags, tag)
		} else if mask, err := strconv.ParseUint(strings.TrimSpace(tag.Value), 0, 32); err != nil {
			meta.Note(sound.Damaged, "", "the channel mask")
		} else if header.Mask = uint32(mask); mask == 0 {
			header.Layout = sound.NoSpeakers
		}
	}
	meta.Add(readChapters(tags, header.Rate))
	piece := b.piece(sound.Store, "tags")
	piece.Correct = correctComments
	meta.Pieces = append(meta.Pieces, piece)
}

func correctComments(data []byte, change sound.Change) []byte {
	c, _ := parseComments(data, sound.NewTally(new(media.Env)))
	kept := comments{vendor: c.vendor}
	for _, field := range c.fields {
		tag, _ := tagOf(field)
		after, survives := delayChapter(tag, change).After(change)
		if spelled, _, _ := strings.Cut(field, "="); after != tag {
			field = spelled + "=" + after.Value
		}
		if survives {
			kept.fields = append(kept.fields, field)
		}
	}
	return kept.pack()
}

// makeComments joins the source's own comments to what they lack, and to the header's layout.
func makeComments(own []block, missing sound.Metadata, header sound.Header) block {
	all := comments{vendor: "satkit"}
	for _, b := range own {
		if b.kind == blockComments {
			c, _ := parseComments(b.data, sound.NewTally(new(media.Env)))
			all.vendor, all.fields = c.vendor, append(all.fields, c.fields...)
		}
	}
	for _, tag := range slices.Concat(missing.Tags, makeChapters(missing.Cues, header.Rate)) {
		all.fields = append(all.fields, strings.Map(legalInKey, tag.Key)+"="+tag.Value)
	}
	all.fields = slices.DeleteFunc(all.fields, func(field string) bool {
		key, _, _ := strings.Cut(field, "=")
		return strings.EqualFold(key, maskKey)
	})
	// Without the comment, FLAC gives every count of channels its usual speakers.
	isUsual := header.Mask == sound.UsualMask(header.Channels) || header.Mask == 0 && header.Channels <= 2 && header.Layout == sound.Unstated
	if !isUsual {
		all.fields = append(all.fields, fmt.Sprintf("%s=0x%04X", maskKey, header.Mask))
	}
	return block{blockComments, all.pack()}
}

// InKey reports whether the name of a Vorbis comment can have a letter.
func InKey(r rune) bool { return r >= ' ' && r <= '}' && r != '=' }

func legalInKey(r rune) rune {
	if !InKey(r) {
		return '_'
	}
	return r
}
