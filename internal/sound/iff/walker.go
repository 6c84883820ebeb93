package iff

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// Walker reads a file's chunks in order.
type Walker struct {
	Env     *media.Env
	Source  *media.Source
	Tally   *sound.Tally
	Order   Order
	SoundID string // of the chunk that holds the samples
	At      int64  // from the container's start
	// IsMetadata reports whether a chunk is known to hold no sound.
	IsMetadata func(id string) bool
}

// Found is the chunks of one stretch of a file, and what else it held.
type Found struct {
	Chunks []Chunk
	Other  sound.Metadata // damage, and tags outside the container
}

// Add appends what a later stretch held.
func (f *Found) Add(later Found) {
	f.Chunks = append(f.Chunks, later.Chunks...)
	f.Other.Add(later.Other)
}

// next reads a chunk's header. It returns io.EOF where no chunk begins.
func (w *Walker) next() (id string, size int64, err error) {
	head, err := w.Source.Peek(HeaderSize)
	if err != nil || !IsID(head) {
		return "", 0, cmp.Or(err, io.EOF)
	}
	id, size = string(head[:4]), int64(w.Order.Uint32(head[4:]))
	w.At += HeaderSize
	_, err = w.Source.Discard(HeaderSize)
	return id, size, err
}

func (w *Walker) read(size int64) ([]byte, error) {
	data, err := w.Tally.Read(w.Source, size)
	if err == nil {
		w.Passed(size)
	}
	return data, err
}

// Passed follows the reading of a chunk's data, and passes the padding of an odd one.
func (w *Walker) Passed(size int64) {
	w.At += size
	if size%2 == 0 {
		return
	}
	if next, _ := w.Source.Peek(trailer.HeadBytes); !trailer.Starts(next) && startsWithPadding(next, w.Order) {
		_, _ = w.Source.Discard(1) // it was peeked
		w.At++
	}
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// Head reads up to the samples, and returns the size of their chunk. If it does not get
// there, it returns the chunks so far, and io.EOF or io.ErrUnexpectedEOF.
func (w *Walker) Head() (found Found, size int64, err error) {
	var starts []int64 // of the chunks
	for {
		start := w.At
		var c Chunk
		if c.ID, size, err = w.next(); err == nil && c.ID == w.SoundID {
			return found, size, nil
		} else if err == nil {
			c.Data, err = w.read(size)
		}
		if isEnd(err) && w.Source.File() != nil {
			return w.search(found, append(starts, start), cmp.Or(media.CheckMetadata(size), err))
		} else if err != nil {
			return found, 0, err
		}
		found.Chunks, starts = append(found.Chunks, c), append(starts, start)
	}
}

// searchBytes is how far the samples are looked for, from the last chunk that made sense.
const searchBytes = 1 << 20

// search looks for the samples once a wrong size has broken the chain of chunks, the last
// of which may have swallowed their header. It takes the first header whose size fits the file.
func (w *Walker) search(found Found, starts []int64, failure error) (_ Found, size int64, _ error) {
	file, origin := w.Source.File(), w.Source.Offset()-w.At
	last := max(0, len(found.Chunks)-1)
	from := origin + starts[last]
	window := make([]byte, min(searchBytes, file.Size()-from))
	if _, err := file.ReadAt(window, from); err != nil && !isEnd(err) {
		return found, 0, err
	}
	for at := 0; ; at++ {
		ahead := bytes.Index(window[at:], []byte(w.SoundID))
		if at += ahead; ahead < 0 || at+HeaderSize > len(window) {
			return found, 0, failure
		}
		samples := from + int64(at) + HeaderSize
		if size = int64(w.Order.Uint32(window[at+4:])); size == 0 || size > file.Size()-samples {
			continue
		}
		if len(found.Chunks) > 0 && at-HeaderSize < len(found.Chunks[last].Data) {
			found.Chunks[last].Data = found.Chunks[last].Data[:max(0, at-HeaderSize)]
		}
		found.Other.Note(sound.Damaged, "", "a chunk before the sound")
		w.At = samples - origin
		return found, size, cmp.Or(w.Source.Rewind(), w.Source.Skip(samples))
	}
}

// Tail reads all that is behind the samples. Chunks count even past the container's
// stated end, since some taggers forget to move that. Damage here is no error.
func (w *Walker) Tail() (found Found, err error) {
	for {
		head, _ := w.Source.Peek(trailer.HeadBytes)
		if len(head) < HeaderSize || !IsID(head) || trailer.Starts(head) {
			found.Other, err = trailer.Read(w.Env, w.Source, w.Tally)
			return found, err
		}
		id, size, err := w.next()
		var data []byte
		switch {
		case err != nil:
		case id == w.SoundID && size == 0:
			continue
		case id == w.SoundID:
			w.Env.Lose(media.LostSound, "a second chunk of samples, and all that follows it, is dropped")
			return found, nil
		case size > media.MaxMetadata && !w.IsMetadata(id):
			err = io.ErrUnexpectedEOF // four letters by chance
		default:
			data, err = w.read(size)
		}
		switch {
		case err == nil:
			found.Chunks = append(found.Chunks, Chunk{ID: id, Data: data, Late: true})
			continue
		case !isEnd(err):
			return Found{}, err
		case w.IsMetadata(id):
			found.Other.Note(sound.Damaged, "", "a "+Name(id)+" chunk that is cut short")
		default:
			w.Env.Lose(media.LostUnexplained, "bytes behind the sound, which may be more of it, are dropped")
		}
		return found, nil
	}
}

// After returns a Walker over what a file holds behind size bytes that start here.
func (w *Walker) After(size int64) *Walker {
	file := w.Source.File()
	start := min(w.Source.Offset()+size, file.Size())
	later := *w
	later.Source = media.FromFile(io.NewSectionReader(file, start, file.Size()-start), file.Size()-start)
	later.Passed(size)
	return &later
}
