package wav

import (
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
	"github.com/satkit-go/satkit/numeric"
)

// The fields of smpl, and of each loop that follows them.
const (
	samplerPeriod   = 8 // nanoseconds a frame
	samplerNote     = 12
	samplerFraction = 16 // of a semitone above the note, in 32 bits
	samplerSMPTE    = 24
	samplerLoops    = 28
	samplerOwnBytes = 32
	samplerSize     = 36

	loopType  = 4
	loopFirst = 8
	loopLast  = 12
	loopPlays = 20 // 0 is for ever
	loopSize  = 24

	loopAlternates = 1 // a type; 0 is forwards

	// inst is a note, cents, a gain, and the ranges of notes and velocities, in a byte each.
	instrumentSize = 7
)

func period(rate int) uint32 { return uint32((1e9 + rate/2) / rate) }

func (r *chunkReader) readInstrument() {
	if r.sampler == nil && r.instrument == nil {
		return
	}
	instrument := sound.NewInstrument()
	if len(r.sampler) >= samplerSize {
		r.readSampler(instrument)
	} else if r.sampler != nil {
		r.note(sound.Damaged, "smpl")
	}
	if d := r.instrument; len(d) >= instrumentSize {
		*instrument = sound.Instrument{
			Note: d[0], Cents: int8(d[1]), Gain: int8(d[2]), LowNote: d[3], HighNote: d[4], LowVelocity: d[5], HighVelocity: d[6],
			Loops: instrument.Loops,
		}
	} else if d != nil {
		r.note(sound.Damaged, "inst")
	}
	r.rest.Instrument = instrument
}

func (r *chunkReader) readSampler(instrument *sound.Instrument) {
	word := func(at int) int64 { return int64(r.order.Uint32(r.sampler[at:])) }
	// A recording that is sharp must be played flat.
	pitch := float64(word(samplerNote)) + math.Ldexp(float64(word(samplerFraction)), -32)
	instrument.Note = uint8(min(math.Round(pitch), 127))
	instrument.Cents = int8(math.Round(100 * (math.Round(pitch) - pitch)))
	if word(samplerLoops)*loopSize > int64(len(r.sampler)-samplerSize) {
		r.note(sound.Damaged, "smpl")
	}
	hasMore := word(samplerSMPTE) != 0 || word(samplerOwnBytes) != 0
	for at := samplerSize; at+loopSize <= len(r.sampler) && int64(len(instrument.Loops)) < word(samplerLoops); at += loopSize {
		if !r.tally.Admit(sound.CueItem, 0) {
			return
		}
		loop := sound.Loop{Start: word(at + loopFirst), End: word(at+loopLast) + 1, Alternates: word(at+loopType) == loopAlternates}
		instrument.Loops = append(instrument.Loops, loop)
		hasMore = hasMore || word(at+loopType) > loopAlternates || word(at+loopPlays) != 0
	}
	if hasMore {
		r.note(sound.Marks, "smpl's backward or counted loops, time code or private data")
	}
}

func makeInstrument(i *sound.Instrument, rate int) []iff.Chunk {
	if i == nil {
		return nil
	}
	cents := uint64(max(0, 100*int(i.Note)-int(i.Cents))) // the recorded pitch
	sampler := appendWords(nil, 0, 0, period(rate), uint32(cents/100), uint32(cents%100<<32/100), 0, 0, uint32(len(i.Loops)), 0)
	for _, loop := range i.Loops {
		kind := uint32(0)
		if loop.Alternates {
			kind = loopAlternates
		}
		sampler = appendWords(sampler, 0, kind, uint32(loop.Start), uint32(max(loop.End, 1)-1), 0, 0)
	}
	instrument := []byte{i.Note, byte(i.Cents), byte(i.Gain), i.LowNote, i.HighNote, i.LowVelocity, i.HighVelocity}
	return []iff.Chunk{{ID: "smpl", Data: sampler}, {ID: "inst", Data: instrument}}
}

func correctSampler(data []byte, change sound.Change) []byte {
	if !change.Moves() || len(data) < samplerSize {
		return data
	}
	data = slices.Clone(data)
	le.PutUint32(data[samplerPeriod:], period(change.ToRate))
	for i, at := uint32(0), samplerSize; i < le.Uint32(data[samplerLoops:]) && at+loopSize <= len(data); i, at = i+1, at+loopSize {
		move(data[at+loopFirst:], change)
		// The field is the loop's last frame, and it is the one after that moves.
		end := change.Position(int64(le.Uint32(data[at+loopLast:])) + 1)
		le.PutUint32(data[at+loopLast:], numeric.SaturateCast[uint32](end-1))
	}
	return data
}
