package sound

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
)

// Change is what a job did to a sound, as far as metadata cares.
type Change struct {
	Level            bool  // peaks and loudness may differ
	Channels         bool  // the number of channels differs
	FromRate, ToRate int   // unequal after resampling
	Delay            int64 // frames of silence put in front, at ToRate
	GrownTo          int64 // the new length if a mix outlasts the sound, UnknownLength if it may, or else 0
	Bits             int   // the new depth, or 0 if the encoding is the same
	Decoded          bool  // from a lossy coding
	Encoded          bool  // by a delegate
}

// aspects is a set of the things that a Change can alter.
type aspects uint16

const (
	levels aspects = 1 << iota
	depth
	rate
	channels
	timing
	length
	decoded
	encoded
	always // the file is written anew

	shape = depth | rate | channels | timing | length
)

func (c Change) aspects() aspects {
	set := always
	if c.Level {
		set |= levels
	}
	if c.Bits != 0 {
		set |= depth
	}
	if c.FromRate != c.ToRate {
		set |= rate | levels
	}
	if c.Channels {
		set |= channels | levels
	}
	if c.Delay != 0 {
		set |= timing | levels
	}
	if c.GrownTo != 0 {
		set |= length | levels
	}
	if c.Decoded {
		set |= decoded
	}
	if c.Encoded {
		set |= encoded
	}
	return set
}

// Moves reports whether positions in the sound have changed.
func (c Change) Moves() bool { return c.FromRate != c.ToRate || c.Delay != 0 }

// Length converts a number of frames, which is not negative, to the new rate.
// It rounds to nearest and saturates.
func (c Change) Length(frames int64) int64 {
	from, to := int64(max(c.FromRate, 1)), int64(max(c.ToRate, 1))
	return numeric.AddSat(numeric.MulSat(frames/from, to), (frames%from*to+from/2)/from)
}

// Position says where a frame has gone.
func (c Change) Position(frame int64) int64 { return numeric.AddSat(c.Length(frame), c.Delay) }

// Position32 is Position for a field of 32 bits.
func (c Change) Position32(frame uint32) uint32 {
	return uint32(min(c.Position(int64(frame)), math.MaxUint32))
}

// Length32 is Length for a field of 32 bits.
func (c Change) Length32(frames uint32) uint32 {
	return uint32(min(c.Length(int64(frames)), math.MaxUint32))
}

// TimeOfDay corrects the frames from midnight to the sound's start, which a delay makes earlier.
func (c Change) TimeOfDay(frames int64) int64 { return max(0, c.Length(frames)-c.Delay) }
