package wav

import (
	"bytes"
	"encoding/hex"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

// The fields of bext, from EBU Tech 3285.
const (
	bextTimeReference = 338
	bextVersion       = 346
	bextUMID          = 348
	bextLoudness      = 412 // five shorts, from version 2
	bextHistory       = 602 // to the end
	basicUMIDSize     = 32
	loudnessUnset     = 0x7FFF
)

// bextTexts is the fields of text, under the names by which ffmpeg writes them.
var bextTexts = []struct {
	key        string
	start, end int
}{
	{"DESCRIPTION", 0, 256},
	{"ORIGINATOR", 256, 288},
	{"ORIGINATOR_REFERENCE", 288, 320},
	{"ORIGINATION_DATE", 320, 330},
	{"ORIGINATION_TIME", 330, bextTimeReference},
}

func (r *chunkReader) readBext(data []byte) {
	if len(data) < bextLoudness {
		r.note(sound.Damaged, "bext")
		return
	}
	add := func(key, value string) {
		if value != "" && r.tally.Admit(sound.TagItem, len(value)) {
			r.bext.Tags = append(r.bext.Tags, sound.Tag{Key: key, Value: value})
		}
	}
	for _, field := range bextTexts {
		add(field.key, terminated(data[field.start:field.end]))
	}
	if frames := r.order.Uint64(data[bextTimeReference:]); frames != 0 {
		add("TIME_REFERENCE", strconv.FormatUint(frames, 10))
	}
	umid := data[bextUMID:bextLoudness]
	if used := len(bytes.TrimRight(umid, "\x00")); used > basicUMIDSize {
		add("UMID", "0x"+strings.ToUpper(hex.EncodeToString(umid)))
	} else if used > 0 {
		add("UMID", "0x"+strings.ToUpper(hex.EncodeToString(umid[:basicUMIDSize])))
	}
	add("CODING_HISTORY", terminated(data[min(bextHistory, len(data)):]))
}

// makeBext returns a chunk if the tags came from one, and the tags that it holds.
func makeBext(tags []sound.Tag) (_ []iff.Chunk, held []sound.Tag) {
	data, taken := make([]byte, bextHistory), map[string]bool{}
	le.PutUint16(data[bextVersion:], 1)
	for _, tag := range tags {
		fits := false
		if !taken[tag.Key] {
			data, fits = putBext(data, tag)
		}
		if fits {
			held, taken[tag.Key] = append(held, tag), true
		}
	}
	delete(taken, "DESCRIPTION") // which any file may have
	if len(taken) == 0 {
		return nil, nil
	}
	return []iff.Chunk{{ID: "bext", Data: data}}, held
}

func putBext(data []byte, tag sound.Tag) (_ []byte, fits bool) {
	switch tag.Key {
	case "CODING_HISTORY":
		return append(data, tag.Value...), true
	case "TIME_REFERENCE":
		frames, err := strconv.ParseUint(tag.Value, 10, 64)
		if err == nil {
			le.PutUint64(data[bextTimeReference:], frames)
		}
		return data, err == nil
	case "UMID":
		umid, err := hex.DecodeString(strings.TrimPrefix(tag.Value, "0x"))
		if err != nil || len(umid) != basicUMIDSize && len(umid) != 2*basicUMIDSize {
			return data, false
		}
		copy(data[bextUMID:], umid)
		return data, true
	}
	for _, field := range bextTexts {
		if field.key == tag.Key && len(tag.Value) <= field.end-field.start {
			copy(data[field.start:], tag.Value)
			return data, true
		}
	}
	return data, false
}

func correctBext(data []byte, change sound.Change) []byte {
	if len(data) < bextLoudness {
		return data
	}
	data = slices.Clone(data)
	if !sound.Loudness.Survives(change) && le.Uint16(data[bextVersion:]) >= 2 {
		for at := bextLoudness; at < bextLoudness+10 && at+2 <= len(data); at += 2 {
			le.PutUint16(data[at:], loudnessUnset)
		}
	}
	if frames := le.Uint64(data[bextTimeReference:]); frames <= math.MaxInt64 {
		le.PutUint64(data[bextTimeReference:], uint64(change.TimeOfDay(int64(frames))))
	}
	return data
}

// A cart chunk (AES46) has eight timers, each a name and a frame.
const (
	cartTimers, cartTimerSize = 684, 8
	cartTimersEnd             = cartTimers + 8*cartTimerSize
)

func correctCart(data []byte, change sound.Change) []byte {
	data = slices.Clone(data)
	for at := cartTimers; at+cartTimerSize <= min(len(data), cartTimersEnd); at += cartTimerSize {
		if isUsed := le.Uint32(data[at:]) != 0 && le.Uint32(data[at+4:]) != math.MaxUint32; isUsed {
			move(data[at+4:], change)
		}
	}
	return data
}
