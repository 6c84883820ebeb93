package aiff

import (
	"iter"
	"slices"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
	"github.com/satkit-go/satkit/numeric"
)

// MARK is a count and then markers: an ID, a frame, and a counted name, padded to an even length.
const (
	markerFrame = 2
	markerName  = 6
	maxMarkers  = 1<<15 - 1 // an ID is a positive short
	maxName     = 255
)

// INST is six bytes of notes and velocities, a gain, and two loops: a mode and two markers' IDs.
const (
	instrumentLoops = 8
	loopSize        = 6
	loopCount       = 2 // while the key is held, and after
	instrumentSize  = instrumentLoops + loopCount*loopSize

	loopForwards, loopAlternates = 1, 2 // modes; 0 is no loop
)

// markers yields those that are whole, which share the chunk's memory.
func markers(data []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for i, at := 0, 2; at+markerName < len(data) && i < int(be.Uint16(data)); i++ {
			end := at + markerName + 1 + int(data[at+markerName])
			if end > len(data) || !yield(data[at:end]) {
				return
			}
			at = end + end%2
		}
	}
}

// readMarks takes the markers that bound a loop for the instrument's, and the rest for cues.
func readMarks(meta *sound.Metadata, mark, inst []byte, tally *sound.Tally) {
	frames, count := map[uint16]int64{}, 0
	for marker := range markers(mark) {
		if !tally.Admit(sound.CueItem, len(marker)) {
			return
		}
		frames[be.Uint16(marker)] = int64(be.Uint32(marker[markerFrame:]))
		count++
	}
	if len(mark) >= 2 && count < int(be.Uint16(mark)) {
		meta.Note(sound.Damaged, home, "the list of markers")
	}
	var inLoops []uint16
	if len(inst) >= instrumentSize {
		meta.Instrument, inLoops = parseInstrument(inst, frames)
	} else if inst != nil {
		meta.Note(sound.Damaged, home, "INST")
	}
	for marker := range markers(mark) {
		label := sound.DecodeText(marker[markerName+1:])
		if id := be.Uint16(marker); label != "" || !slices.Contains(inLoops, id) {
			meta.Cues = append(meta.Cues, sound.Cue{Start: int64(be.Uint32(marker[markerFrame:])), Label: label})
		}
	}
}

func parseInstrument(d []byte, frames map[uint16]int64) (_ *sound.Instrument, markerIDs []uint16) {
	instrument := &sound.Instrument{
		Note: d[0], Cents: int8(d[1]), LowNote: d[2], HighNote: d[3], LowVelocity: d[4], HighVelocity: d[5],
		Gain: numeric.SaturateCast[int8](int16(be.Uint16(d[6:]))),
	}
	for loop := range slices.Chunk(d[instrumentLoops:instrumentSize], loopSize) {
		mode, first, second := be.Uint16(loop), be.Uint16(loop[2:]), be.Uint16(loop[4:])
		if mode != 0 && frames[first] < frames[second] { // the spec ignores any other
			instrument.Loops = append(instrument.Loops, sound.Loop{Start: frames[first], End: frames[second], Alternates: mode == loopAlternates})
			markerIDs = append(markerIDs, first, second)
		}
	}
	return instrument, markerIDs
}

func makeMarks(cues []sound.Cue, i *sound.Instrument) (chunks []iff.Chunk) {
	mark, count := make([]byte, 2), uint16(0)
	add := func(frame int64, name string) (id uint16) {
		count++
		mark = append(append(be.AppendUint32(be.AppendUint16(mark, count), uint32(frame)), byte(len(name))), name...)
		mark = append(mark, make([]byte, len(mark)%2)...)
		be.PutUint16(mark, count)
		return count
	}
	for _, cue := range cues {
		add(cue.Start, cue.Label)
	}
	if i != nil {
		inst := be.AppendUint16([]byte{i.Note, byte(i.Cents), i.LowNote, i.HighNote, i.LowVelocity, i.HighVelocity}, uint16(i.Gain))
		for _, loop := range i.Loops {
			mode := uint16(loopForwards)
			if loop.Alternates {
				mode = loopAlternates
			}
			inst = be.AppendUint16(be.AppendUint16(inst, mode), add(loop.Start, ""))
			inst = be.AppendUint16(inst, add(loop.End, ""))
		}
		chunks = append(chunks, iff.Chunk{ID: "INST", Data: append(inst, make([]byte, instrumentSize-len(inst))...)})
	}
	if count > 0 {
		chunks = slices.Insert(chunks, 0, iff.Chunk{ID: "MARK", Data: mark})
	}
	return chunks
}

func correctMarkers(data []byte, change sound.Change) []byte {
	data = slices.Clone(data)
	for marker := range markers(data) {
		be.PutUint32(marker[markerFrame:], change.Position32(be.Uint32(marker[markerFrame:])))
	}
	return data
}
