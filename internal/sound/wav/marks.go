package wav

import (
	"cmp"
	"slices"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
	"github.com/satkit-go/satkit/numeric"
)

// The cue and plst chunks are a count and then records. Their labels are in an adtl list.
const (
	countSize      = 4
	cueSize        = 24
	cuePlayed      = 4  // its frame in the order of playing
	cueFrame       = 20 // and in the data
	segmentSize    = 12 // of plst: a cue's ID, a length and a count
	regionTextFrom = 20 // in ltxt, behind a cue's ID, a length, a purpose and a language
)

// cueReader joins cues to their labels, which may come in either order.
type cueReader struct {
	ids     []uint32 // of the cues read
	details map[uint32]sound.Cue
}

func (r *chunkReader) readCues(data []byte) {
	if len(data) < countSize || int64(r.order.Uint32(data))*cueSize > int64(len(data)-countSize) {
		r.note(sound.Damaged, "the list of cues")
	}
	for i := 0; countSize+(i+1)*cueSize <= len(data) && int64(i) < int64(r.order.Uint32(data)); i++ {
		if !r.tally.Admit(sound.CueItem, 0) {
			return
		}
		record := data[countSize+i*cueSize:]
		start := cmp.Or(r.order.Uint32(record[cueFrame:]), r.order.Uint32(record[cuePlayed:]))
		r.cues.ids = append(r.cues.ids, r.order.Uint32(record))
		r.rest.Cues = append(r.rest.Cues, sound.Cue{Start: int64(start)})
	}
}

func (r *chunkReader) readLabels(list []byte) {
	if r.cues.details == nil {
		r.cues.details = map[uint32]sound.Cue{}
	}
	for item := range iff.Items(list, r.order) {
		if item.ID == "" || len(item.Data) < 4 {
			r.note(sound.Damaged, "the list of labels")
			return
		}
		id, text := r.order.Uint32(item.Data), terminated(item.Data[4:])
		if !r.tally.Admit(sound.LabelItem, len(text)) {
			return
		}
		cue := r.cues.details[id]
		if item.ID == "ltxt" && len(item.Data) >= 8 {
			cue.Length = int64(r.order.Uint32(item.Data[4:]))
			text = terminated(item.Data[min(regionTextFrom, len(item.Data)):])
		}
		if item.ID == "labl" && text != "" {
			cue.Label, text = text, cue.Label
		}
		if cue.Label == "" && item.ID != "file" {
			cue.Label = text
		}
		if text != "" && text != cue.Label {
			r.note(sound.Marks, "notes on cues")
		}
		r.cues.details[id] = cue
	}
}

func (r *chunkReader) finishCues() {
	for i, id := range r.cues.ids {
		detail := r.cues.details[id]
		r.rest.Cues[i].Label, r.rest.Cues[i].Length = detail.Label, detail.Length
	}
	for _, id := range r.cues.ids {
		delete(r.cues.details, id)
	}
	if len(r.cues.details) > 0 {
		r.note(sound.Marks, "labels without cues")
	}
}

func makeCues(cues []sound.Cue, firstID uint32) []iff.Chunk {
	if len(cues) == 0 {
		return nil
	}
	points, labels := le.AppendUint32(nil, uint32(len(cues))), []byte("adtl")
	for i, cue := range cues {
		id, start := firstID+uint32(i), uint32(cue.Start)
		points = appendWords(append(appendWords(points, id, start), "data"...), 0, 0, start)
		if cue.Label != "" {
			labels = iff.Append(labels, le, iff.Chunk{ID: "labl", Data: append(appendWords(nil, id), cue.Label+"\x00"...)})
		}
		if cue.Length > 0 {
			region := append(appendWords(nil, id, numeric.SaturateCast[uint32](cue.Length)), "rgn "...)
			labels = iff.Append(labels, le, iff.Chunk{ID: "ltxt", Data: appendWords(region, 0, 0)})
		}
	}
	if len(labels) == len("adtl") {
		return []iff.Chunk{{ID: "cue ", Data: points}}
	}
	return []iff.Chunk{{ID: "cue ", Data: points}, {ID: "LIST", Data: labels}}
}

func appendWords(data []byte, words ...uint32) []byte {
	for _, word := range words {
		data = le.AppendUint32(data, word)
	}
	return data
}

// move corrects the position that starts field, and scale the length.
func move(field []byte, change sound.Change) {
	le.PutUint32(field, change.Position32(le.Uint32(field)))
}
func scale(field []byte, change sound.Change) { le.PutUint32(field, change.Length32(le.Uint32(field))) }

func correctCues(data []byte, change sound.Change) []byte {
	data = slices.Clone(data)
	for at := countSize; at+cueSize <= len(data); at += cueSize {
		// Writers fill in either field or both, and leave the other 0.
		played, frame := data[at+cuePlayed:], data[at+cueFrame:]
		hasPlayed, hasFrame := le.Uint32(played) != 0, le.Uint32(frame) != 0
		if hasPlayed || !hasFrame {
			move(played, change)
		}
		if hasFrame || !hasPlayed {
			move(frame, change)
		}
	}
	return data
}

func correctLabels(data []byte, change sound.Change) []byte {
	data = slices.Clone(data)
	for item := range iff.Items(data[4:], le) {
		if item.ID == "ltxt" && len(item.Data) >= 8 {
			scale(item.Data[4:], change)
		}
	}
	return data
}

func correctPlaylist(data []byte, change sound.Change) []byte {
	data = slices.Clone(data)
	for at := countSize; at+segmentSize <= len(data); at += segmentSize {
		scale(data[at+4:], change)
	}
	return data
}
