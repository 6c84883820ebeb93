package sound

import (
	"math"
	"slices"
	"strings"
)

// Metadata is what travels with the samples. Its zero value is what --strip leaves.
type Metadata struct {
	Tags   []Tag
	Covers []Cover
	// Native is the source's own chunks or blocks, whole. A writer of the same
	// format prefers them to Tags and Covers, which were read from them.
	Native Native
}

// Tag is one piece of text, in UTF-8.
type Tag struct {
	Key   string // a Vorbis comment name, in upper case: TITLE, ARTIST, ALBUM, DATE
	Value string
}

// Cover is an embedded picture.
type Cover struct {
	Kind        uint8 // ID3's picture type; 3 is the front cover
	MIME        string
	Description string
	Data        []byte
}

// Native is a format's private record of a source's metadata.
type Native interface {
	// After corrects or drops what the change makes untrue.
	After(Change) Native
	// Extras names what it holds beyond tags and covers, such as "2 loops".
	Extras() []string
}

// Change is what a job did to a sound, as far as metadata cares.
type Change struct {
	Level            bool  // peaks and loudness may differ
	Channels         bool  // the number of channels differs
	FromRate, ToRate int   // unequal after resampling
	Delay            int64 // frames of silence put in front, at ToRate
}

// Moves reports whether positions in the sound have changed.
func (c Change) Moves() bool { return c.FromRate != c.ToRate || c.Delay != 0 }

// Length converts a number of frames to the new rate.
func (c Change) Length(frames int64) int64 {
	from, to := int64(max(c.FromRate, 1)), int64(max(c.ToRate, 1))
	return frames/from*to + (frames%from*to+from/2)/from
}

// Position says where a frame has gone, within 32 bits.
func (c Change) Position(frame uint32) uint32 {
	return uint32(min(c.Length(int64(frame))+c.Delay, math.MaxUint32))
}

// Falsifies reports whether the change makes a tag untrue.
func (c Change) Falsifies(key string) bool {
	key = strings.ToUpper(key)
	return c.Level && (strings.HasPrefix(key, "REPLAYGAIN_") || strings.HasPrefix(key, "R128_") || strings.HasPrefix(key, "MP3GAIN_") || key == "ITUNNORM") ||
		c.Moves() && (key == "LOOPSTART" || key == "LOOPLENGTH" || key == "LOOPEND") || key == "ITUNSMPB" && (c.Level || c.Moves())
}

// Merge adds the tags whose keys m lacks, and covers if m has none.
func (m Metadata) Merge(other Metadata) Metadata {
	own := m.Tags
	for _, tag := range other.Tags {
		if !slices.ContainsFunc(own, func(t Tag) bool { return t.Key == tag.Key }) {
			m.Tags = append(slices.Clip(m.Tags), tag)
		}
	}
	if m.Covers == nil {
		m.Covers = other.Covers
	}
	return m
}

// After returns the metadata without what the change makes untrue.
func (m Metadata) After(change Change) Metadata {
	m.Tags = slices.DeleteFunc(slices.Clone(m.Tags), func(t Tag) bool { return change.Falsifies(t.Key) })
	if m.Native != nil {
		m.Native = m.Native.After(change)
	}
	return m
}
