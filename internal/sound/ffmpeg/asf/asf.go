// Package asf knows as much of the objects of WMA and WMV as ffmpeg keeps to itself: every
// value of each attribute, what a cover shows, and where the file ends.
package asf

import (
	"encoding/binary"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// The first halves of the objects' GUIDs, which tell them apart.
const (
	Mark                = "\x30\x26\xB2\x75\x8E\x66\xCF\x11" // of the header
	fileProperties      = "\xA1\xDC\xAB\x8C\x47\xA9\xCF\x11"
	description         = "\x33\x26\xB2\x75\x8E\x66\xCF\x11"
	extendedDescription = "\x40\xA4\xD0\xD2\x07\xE3\xD2\x11"
	headerExtension     = "\xB5\x03\xBF\x5F\x2E\xA9\xCF\x11"
	metadata            = "\xEA\xCB\xF8\xC5\xAF\x5B\x77\x48"
	metadataLibrary     = "\x94\x1C\x23\x44\x98\x94\xD1\x49"
)

// An object starts with its GUID and its size. Some have fields before their children.
const (
	guidSize        = 16
	headSize        = guidSize + 8
	headerFields    = 6
	extensionFields = 22
)

var le = binary.LittleEndian

// File is what the header says.
type File struct {
	Meta sound.Metadata
	Size uint64 // 0 for a broadcast, which does not know it
	End  int64  // of the last object

	tally *sound.Tally
	seen  map[sound.Tag]bool // since writers put one value in several objects
}

// Read takes the header apart, and walks the objects behind it.
func Read(contents *io.SectionReader, tally *sound.Tally) (*File, error) {
	f := &File{tally: tally, seen: map[sound.Tag]bool{}}
	_, size := objectAt(contents, 0)
	header, err := tally.Read(media.FromFile(io.NewSectionReader(contents, 0, size), size), size)
	if err != nil {
		return nil, err
	}
	body := fields(header)
	body.take(headSize + headerFields)
	if extension := f.readObjects(body); extension != nil {
		f.readObjects(extension)
	}
	f.settleTrack()
	for f.End = size; tally.Admit(sound.ChunkItem, 0); f.End += size {
		var kind string
		if kind, size = objectAt(contents, f.End); size == 0 || kind == Mark {
			break
		}
	}
	return f, tally.Err()
}

// objectAt gives a size of 0 unless a whole object is there.
func objectAt(contents *io.SectionReader, offset int64) (kind string, size int64) {
	head := make([]byte, headSize)
	n, _ := contents.ReadAt(head, offset) // ffmpeg reports a file that cannot be read
	if size = int64(le.Uint64(head[guidSize:])); n < headSize || size < headSize || size > contents.Size()-offset {
		return "", 0
	}
	return string(head[:len(Mark)]), size
}

// readObjects returns the children of the header's extension, if that is among them.
func (f *File) readObjects(objects fields) (extension fields) {
	for len(objects) >= headSize {
		kind, size := string(objects.take(guidSize)[:len(Mark)]), objects.number(8)
		body := objects.take(size - headSize)
		switch kind {
		case fileProperties:
			f.readProperties(body)
		case description:
			f.readDescription(body)
		case extendedDescription:
			f.readExtendedDescription(body)
		case metadata, metadataLibrary:
			f.readRecords(body)
		case headerExtension:
			body.take(extensionFields)
			extension = body
		}
	}
	return extension
}

func (f *File) readProperties(body fields) {
	const timesAndCounts, isBroadcast = 5 * 8, 1
	body.take(guidSize)
	size := body.number(8)
	if body.take(timesAndCounts); body.number(4)&isBroadcast == 0 {
		f.Size = size
	}
}

// fields is what is left to read of an object. Past its end they are empty.
type fields []byte

func (f *fields) take(n uint64) (taken fields) {
	n = min(n, uint64(len(*f)))
	taken, *f = (*f)[:n], (*f)[n:]
	return taken
}

func (f *fields) number(size uint64) uint64 {
	var wide [8]byte
	copy(wide[:], f.take(size))
	return le.Uint64(wide[:])
}
