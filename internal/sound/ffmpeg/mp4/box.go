// Package mp4 knows as much of the boxes of ISO/IEC 14496-12 as ffmpeg keeps to itself: the
// exact length of the sound, the tags as iTunes lists them, and whether the file is whole.
package mp4

import (
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
)

const (
	headerSize     = 8
	longHeaderSize = 16
	versionSize    = 4 // with the flags, at the start of a "full" box
	// maxMovie is the most of the index that is read: room for the metadata, and days of sound.
	maxMovie = 256 << 20
)

var be = binary.BigEndian

// parseHeader returns a size of 0 if no box starts here. Room is what is left for it.
func parseHeader(head []byte, room int64) (kind string, header, size int64) {
	if len(head) < headerSize {
		return "", 0, 0
	}
	kind, header, size = string(head[4:headerSize]), headerSize, int64(be.Uint32(head))
	if size == 0 {
		size = room
	} else if size == 1 && len(head) >= longHeaderSize {
		header, size = longHeaderSize, int64(be.Uint64(head[headerSize:]))
	}
	if size < header {
		return "", 0, 0
	}
	return kind, header, size
}

// children yields each box's kind and body, as far as they make sense.
func children(data []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for rest := data; ; {
			kind, header, size := parseHeader(rest, int64(len(rest)))
			if size == 0 || size > int64(len(rest)) || !yield(kind, rest[header:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

// find gives the body of the first box down a path, or nil.
func find(data []byte, path ...string) []byte {
	if len(path) == 0 {
		return data
	}
	for kind, body := range children(data) {
		if kind == path[0] {
			return find(body, path[1:]...)
		}
	}
	return nil
}

func box(kind string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(be.AppendUint32(nil, uint32(headerSize+len(body))), []byte(kind), body)
}

// from is what lies behind an offset, if anything does.
func from(data []byte, offset int) []byte { return data[min(offset, len(data)):] }

// number reads a field of so many bytes, or gives 0 if the data ends before.
func number(data []byte, offset, size int) (value int64) {
	if offset+size > len(data) {
		return 0
	}
	for _, b := range data[offset:][:size] {
		value = value<<8 | int64(b)
	}
	return value
}

// File is the outline of a file, and its index.
type File struct {
	CutShort bool
	End      int64 // of the last box

	contents             *io.SectionReader
	movie                []byte
	movieStart, movieEnd int64
	strangers            []string // kinds of box at the top that are no part of the sound
}

var structural = []string{"ftyp", "moov", "mdat", "free", "skip", "wide", "moof", "mfra", "sidx", "styp", "ssix", "prft", "pdin"}

// ErrNoMovie is for a file without the index that finds its sound.
var ErrNoMovie = media.Damaged("MP4", "it has no index, as when it is cut short or its recording did not end")

// Read walks the boxes at the top, and holds the index.
func Read(env *media.Env, contents *io.SectionReader) (*File, error) {
	f := &File{contents: contents}
	for f.End < contents.Size() {
		head := make([]byte, longHeaderSize)
		n, err := contents.ReadAt(head, f.End)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		room := contents.Size() - f.End
		kind, header, size := parseHeader(head[:n], room)
		isKnown := slices.Contains(structural, kind)
		if size == 0 || size > room {
			if f.CutShort = isKnown; isKnown {
				f.End = contents.Size()
			}
			break
		}
		if isJoinedOn := kind == "ftyp" && f.movie != nil; isJoinedOn && !f.isFragmented() {
			break
		}
		if kind == "moov" && f.movie == nil {
			f.movieStart, f.movieEnd = f.End, f.End+size
			if err := f.readMovie(env, header); err != nil {
				return nil, err
			}
		} else if !isKnown && !slices.Contains(f.strangers, kind) && len(f.strangers) < 16 {
			f.strangers = append(f.strangers, kind)
		}
		f.End += size
	}
	if f.movie == nil {
		return nil, ErrNoMovie
	}
	return f, nil
}

func (f *File) readMovie(env *media.Env, header int64) error {
	size := f.movieEnd - f.movieStart - header
	if size > maxMovie {
		return media.OverLimit("256 MiB for an MP4's index")
	}
	if err := env.Reserve(2 * size); err != nil { // ffmpeg has it too
		return err
	}
	f.movie = make([]byte, size)
	_, err := io.ReadFull(io.NewSectionReader(f.contents, f.movieStart+header, size), f.movie)
	return err
}
