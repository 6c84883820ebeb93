package sound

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
}

// Change is what a job did to a sound, as far as metadata cares.
type Change struct {
	Level            bool  // peaks and loudness may differ
	Channels         bool  // the number of channels differs
	FromRate, ToRate int   // unequal after resampling
	Delay            int64 // frames of silence put in front, at ToRate
}

// After returns the metadata without what the change makes untrue.
func (m Metadata) After(change Change) Metadata {
	if m.Native != nil {
		m.Native = m.Native.After(change)
	}
	return m
}
