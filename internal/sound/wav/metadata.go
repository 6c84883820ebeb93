package wav

import (
	"bytes"
	"slices"
	"strings"

	"github.com/go-audio/riff"
	goaudio "github.com/go-audio/wav"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

// infoKeys names the chunks of an INFO list.
var infoKeys = map[string]string{
	"INAM": "TITLE", "IART": "ARTIST", "IPRD": "ALBUM", "ICRD": "DATE", "IGNR": "GENRE", "ICMT": "COMMENT", "ICOP": "COPYRIGHT",
	"IPRT": "TRACKNUMBER", "ITRK": "TRACKNUMBER", "ISFT": "ENCODER", "IENG": "ENGINEER", "ITCH": "ENCODED_BY", "IKEY": "KEYWORDS",
	"ISBJ": "SUBJECT", "ISRC": "SOURCE", "ILNG": "LANGUAGE",
}

// native is the chunks before and after the data, whole.
type native struct {
	early, late []iff.Chunk
	awaited     int64 // bytes of late chunks that a pipe has yet to give
}

func isList(c iff.Chunk, kind string) bool {
	return c.ID == "LIST" && bytes.HasPrefix(c.Data, []byte(kind))
}

// read drops the chunks that only describe the source's layout, and finds the tags.
func (n *native) read(env *media.Env, order iff.Order) (meta sound.Metadata) {
	var info sound.Metadata
	drop := func(c iff.Chunk) bool {
		if c.IsID3() {
			meta = meta.Merge(id3.Parse(c.Data))
		} else if isList(c, "INFO") {
			for _, item := range iff.Split(c.Data[4:], order) {
				if key, value := infoKeys[item.ID], media.Text(item.Data); key != "" && value != "" {
					info.Tags = append(info.Tags, sound.Tag{Key: key, Value: value})
				}
			}
		}
		return slices.Contains([]string{"fmt ", "fact", "ds64", "JUNK", "junk", "PAD ", "FLLR"}, c.ID)
	}
	n.early = slices.DeleteFunc(n.early, drop)
	n.late = slices.DeleteFunc(n.late, drop)
	meta = meta.Merge(info)
	if order == le {
		meta.Native = n
	} else if extras := n.Extras(); len(extras) > 0 {
		env.Warn("big-endian chunks are dropped: " + strings.Join(extras, ", "))
	}
	return meta
}

// Where the records of these chunks start, and their sizes.
const (
	cueHeader, cueRecord         = 4, 24
	samplerHeader, samplerRecord = 36, 24
)

func (n *native) Extras() (extras []string) {
	for _, c := range slices.Concat(n.early, n.late) {
		// The library trusts a chunk's count, so that is checked first.
		decoder := new(goaudio.Decoder)
		chunk := &riff.Chunk{ID: [4]byte([]byte(c.ID)), Size: len(c.Data), R: bytes.NewReader(c.Data)}
		switch size := int64(len(c.Data)); {
		case c.IsID3() || isList(c, "INFO") || c.ID == "PEAK":
		case c.ID == "cue " && size > cueHeader && size >= cueHeader+cueRecord*int64(le.Uint32(c.Data)) && goaudio.DecodeCueChunk(decoder, chunk) == nil && decoder.Metadata != nil:
			extras = append(extras, printable.Count(int64(len(decoder.Metadata.CuePoints)), "cue"))
		case c.ID == "smpl" && size >= samplerHeader && size >= samplerHeader+samplerRecord*int64(le.Uint32(c.Data[28:])) && goaudio.DecodeSamplerChunk(decoder, chunk) == nil:
			extras = append(extras, "smpl with "+printable.Count(int64(len(decoder.Metadata.SamplerInfo.Loops)), "loop"))
		case isList(c, "adtl"):
			extras = append(extras, "cue labels")
		default:
			extras = append(extras, strings.TrimSpace(c.ID))
		}
	}
	return extras
}

// chunksFor gives a WAV source's own chunks, or else makes them from the tags.
func chunksFor(meta sound.Metadata) *native {
	if own, ok := meta.Native.(*native); ok {
		return own
	}
	n, info, needsID3 := new(native), []byte("INFO"), len(meta.Covers) > 0
	written := map[string]bool{}
	for _, tag := range meta.Tags {
		id := ""
		for candidate, key := range infoKeys {
			if key == tag.Key && candidate != "ITRK" {
				id = candidate
			}
		}
		if id == "" || written[id] {
			needsID3 = true
			continue
		}
		info = iff.Append(info, le, iff.Chunk{ID: id, Data: []byte(tag.Value + "\x00")})
		written[id] = true
	}
	if len(written) > 0 {
		n.early = append(n.early, iff.Chunk{ID: "LIST", Data: info})
	}
	if needsID3 {
		n.early = append(n.early, iff.Chunk{ID: "id3 ", Data: id3.Build(meta)})
	}
	return n
}
