package sound

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"
	"unicode"
)

// Metadata is what travels with the samples. Its zero value is what --strip leaves.
// Readers only describe; Carry decides what happens to each part.
type Metadata struct {
	// Tags, Covers, Cues and the Instrument cross between formats.
	Tags       []Tag
	Covers     []Cover
	Cues       []Cue
	Instrument *Instrument
	// Chapters are cues as a tag gave them. Placed makes them Cues, as formats.Open does.
	Chapters []Chapter
	// CueTags is the tags that Cues were read from. Only the Cues cross.
	CueTags []Tag
	// Pieces is all that the file held, whether or not the above were read from it.
	// A writer copies those that it has a home for, and adds what they do not say.
	Pieces []Piece
	// Home is where the tags were stored, if they can be carried as they were.
	Home Home
	// Awaited is how many bytes of chunks a WAV on a pipe has promised behind its samples.
	Awaited int64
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

// Cue is a marker, or the start of a chapter.
type Cue struct {
	Start  int64 // in frames
	Length int64 // of a region; 0 for a point, or a chapter that lasts until the next
	Label  string
}

// Home is a family of chunks or blocks that some formats can hold as they are.
// Each format's own is its Name.
type Home string

// The homes that formats share.
const (
	HomeID3  Home = "ID3"
	HomeIXML Home = "iXML"
	HomeXMP  Home = "XMP"
)

// Piece is one chunk, block or tag of a file, or a part of one that has a fate of its own.
type Piece struct {
	Kind Kind
	Name string // for the user: "cart", "a cue sheet"
	Home Home   // empty if no writer can carry it
	// ID and Data are what a writer copies. A part has neither: it goes wherever the
	// piece around it goes, whose Correct takes it out when it is stale or lost.
	ID   string
	Data []byte
	Late bool // it stood behind the samples
	// Correct, if set, makes Data true after a change. It leaves its argument alone.
	Correct func(data []byte, change Change) []byte
}

// Note adds a piece that has no bytes of its own.
func (m *Metadata) Note(kind Kind, home Home, name string) {
	m.Pieces = append(m.Pieces, Piece{Kind: kind, Home: home, Name: name})
}

// Add appends all that other holds.
func (m *Metadata) Add(other Metadata) {
	m.Tags = append(m.Tags, other.Tags...)
	m.Covers = append(m.Covers, other.Covers...)
	m.Cues = append(m.Cues, other.Cues...)
	m.Chapters = append(m.Chapters, other.Chapters...)
	m.CueTags = append(m.CueTags, other.CueTags...)
	m.Instrument = cmp.Or(m.Instrument, other.Instrument)
	m.Pieces = append(m.Pieces, other.Pieces...)
}

// Without leaves out the tags and covers that other has too, and the cues and the
// instrument if it has any. A file keeps those in one place, which may have rounded them.
func (m Metadata) Without(other Metadata) Metadata {
	if len(m.Tags) > 0 && len(other.Tags) > 0 {
		tags := make(map[Tag]bool, len(other.Tags))
		for _, tag := range other.Tags {
			tags[tag] = true
		}
		m.Tags = slices.DeleteFunc(slices.Clone(m.Tags), func(tag Tag) bool { return tags[tag] })
	}
	if len(m.Covers) > 0 && len(other.Covers) > 0 {
		seed, covers := maphash.MakeSeed(), map[uint64]bool{}
		for _, cover := range other.Covers {
			covers[maphash.Bytes(seed, cover.Data)] = true
		}
		m.Covers = slices.DeleteFunc(slices.Clone(m.Covers), func(c Cover) bool { return covers[maphash.Bytes(seed, c.Data)] })
	}
	if len(other.Cues) > 0 {
		m.Cues = nil
	}
	if len(other.Chapters) > 0 {
		m.Chapters = nil
	}
	if other.Instrument != nil {
		m.Instrument = nil
	}
	return m
}

// Merge adds a lesser source of the same file. Where both have a key, m's values stand,
// and a value that says something else is noted as a piece. A genre is not: ID3v1 has only
// the nearest of a short list.
func (m Metadata) Merge(lesser Metadata) Metadata {
	otherChapters := len(m.Chapters) > 0 && len(lesser.Chapters) > 0 && !slices.Equal(m.Chapters, lesser.Chapters)
	lesser = lesser.Without(m)
	first := map[string]gist{}
	for _, tag := range m.Tags {
		if _, seen := first[tag.Key]; !seen && len(lesser.Tags) > 0 {
			first[tag.Key] = gistOf(tag.Value)
		}
	}
	m.Tags, m.Covers, m.Cues, m.Pieces = slices.Clip(m.Tags), slices.Clip(m.Covers), slices.Clip(m.Cues), slices.Clip(m.Pieces)
	for _, tag := range lesser.Tags {
		if own, taken := first[tag.Key]; !taken {
			m.Tags = append(m.Tags, tag)
		} else if !own.startsWith(gistOf(tag.Value)) && KindOf(tag) == Text && tag.Key != "GENRE" {
			m.Note(Text, lesser.Home, "a second "+strings.ToLower(tag.Key))
		}
	}
	if otherChapters {
		m.Note(Marks, HomeID3, secondChapters)
	}
	lesser.Tags = nil
	m.Add(lesser)
	return m
}

// News is what Merge would add to m.
func (m Metadata) News(lesser Metadata) Metadata {
	all := m.Merge(lesser)
	news := Metadata{Home: lesser.Home, Tags: all.Tags[len(m.Tags):], Covers: all.Covers[len(m.Covers):], Cues: all.Cues[len(m.Cues):], Pieces: all.Pieces[len(m.Pieces):]}
	if m.Instrument == nil {
		news.Instrument = all.Instrument
	}
	return news
}

// gist is what may survive when a tagger copies a value to an older kind of tag, which may
// also cut it short.
type gist struct {
	ascii string // letters and digits, without leading zeros
	// otherScripts is the letters past Latin. A copy has them right or, garbled, not at all.
	otherScripts string
}

func gistOf(value string) gist {
	const firstGreek = 0x370
	var ascii, otherScripts strings.Builder
	for _, r := range value {
		switch r = unicode.ToLower(r); {
		case r >= 'a' && r <= 'z', r >= '0' && r <= '9':
			ascii.WriteRune(r)
		case r >= firstGreek && unicode.IsLetter(r):
			otherScripts.WriteRune(r)
		}
	}
	return gist{strings.TrimLeft(ascii.String(), "0"), otherScripts.String()}
}

func (g gist) startsWith(other gist) bool {
	return strings.HasPrefix(g.ascii, other.ascii) && strings.HasPrefix(g.otherScripts, other.otherScripts)
}

// Bytes is about the size of the metadata in a file.
func (m Metadata) Bytes() int64 {
	const framing = 32 // of one item, at most
	var read, whole int
	for _, tag := range m.Tags {
		read += framing + len(tag.Key) + len(tag.Value)
	}
	for _, cover := range m.Covers {
		read += framing + len(cover.Description) + len(cover.Data)
	}
	for _, cue := range m.Cues {
		read += 2*framing + len(cue.Label)
	}
	for _, piece := range m.Pieces {
		whole += len(piece.Data)
	}
	return int64(max(read, whole))
}
