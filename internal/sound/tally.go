package sound

import (
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
)

// Item is something that may repeat in a file's metadata.
type Item uint8

// The items.
const (
	ChunkItem Item = iota // also a FLAC block, or a whole ID3 or APE tag
	TagItem               // also a comment, an ID3 frame, or an entry of a list
	CueItem
	LabelItem // a cue's name, note or length
	CoverItem
)

var itemLimits = [...]struct {
	most int64
	noun string
}{
	ChunkItem: {10_000, "metadata chunk"},
	TagItem:   {100_000, "tag"},
	CueItem:   {100_000, "cue"},
	LabelItem: {300_000, "cue label"},
	CoverItem: {1_000, "picture"},
}

// Limit is the most of an item that a file may have.
func (i Item) Limit() int { return int(itemLimits[i].most) }

const (
	// itemBytes is the memory of an item beside its content: its places in the lists
	// and maps that it passes through, and their room to grow.
	itemBytes = 512
	// textCopies is for text as it was spelled, and as UTF-8, which may be twice as long.
	textCopies = 3
	holdStep   = 1 << 20
)

// Tally holds one file's metadata to the limits, and counts its memory. Its first error
// stays, so that a parser need only stop when it is refused, and its caller ask Err.
type Tally struct {
	hold         *media.Hold
	counts       [len(itemLimits)]int64
	stored, text int64 // bytes as in the file, and of the text read from them
	memory, held int64
	err          error
}

// NewTally returns a Tally whose memory is held until the job ends.
func NewTally(env *media.Env) *Tally { return &Tally{hold: env.NewHold()} }

// Err is why the Tally refused something, or nil.
func (t *Tally) Err() error { return t.err }

// Admit counts an item with so many bytes of text, and reports whether to go on.
func (t *Tally) Admit(item Item, textBytes int) bool {
	t.text += int64(textBytes)
	return t.count(item, textCopies*int64(textBytes))
}

func (t *Tally) count(item Item, memory int64) bool {
	if t.err != nil {
		return false
	}
	t.counts[item]++
	t.memory += itemBytes + memory
	t.err = media.CheckMetadata(max(t.stored, t.text))
	if limit := itemLimits[item]; t.counts[item] > limit.most {
		t.err = media.OverLimit(printable.Count(limit.most, limit.noun))
	} else if t.err == nil && t.memory >= t.held+holdStep {
		t.held, t.err = t.memory, t.hold.Set(t.memory)
	}
	return t.err == nil
}

// Read counts a chunk and reads it. It passes on the Source's errors, an early end too.
func (t *Tally) Read(src *media.Source, size int64) ([]byte, error) {
	file := src.File()
	if file != nil && size > file.Size()-src.Offset() {
		return nil, io.ErrUnexpectedEOF
	}
	t.stored += size
	memory := size
	if file == nil {
		memory *= 2 // the buffer grows as the bytes arrive
	}
	if !t.count(ChunkItem, memory) {
		return nil, t.err
	}
	if file == nil {
		return media.ReadExactly(src, size)
	}
	data := make([]byte, size)
	_, err := io.ReadFull(src, data)
	return data, err
}
