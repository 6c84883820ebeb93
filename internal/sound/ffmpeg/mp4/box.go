// Package mp4 knows as much of the boxes of ISO/IEC 14496-12 as ffmpeg keeps to itself: the
// exact length of the sound, the tags as iTunes lists them, and whether the file is whole.
package mp4

import (
	"encoding/binary"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
)

// maxMovie is the most of the index that is read: room for the metadata, and days of sound.
const maxMovie = 256 << 20

var be = binary.BigEndian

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
		next, err := bmff.At(contents, f.End)
		if err != nil {
			return nil, err
		}
		kind := next.Kind
		isKnown := slices.Contains(structural, kind)
		if kind == "" || next.IsCut {
			if f.CutShort = isKnown; isKnown {
				f.End = contents.Size()
			}
			break
		}
		if isJoinedOn := kind == "ftyp" && f.movie != nil; isJoinedOn && !f.isFragmented() {
			break
		}
		if kind == "moov" && f.movie == nil {
			f.movieStart, f.movieEnd = f.End, next.End
			if err := f.readMovie(env, next.BodyAt-f.End); err != nil {
				return nil, err
			}
		} else if !isKnown && !slices.Contains(f.strangers, kind) && len(f.strangers) < 16 {
			f.strangers = append(f.strangers, kind)
		}
		f.End = next.End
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
