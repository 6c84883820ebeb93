package policy

import (
	"bytes"
	"encoding/binary"

	"github.com/satkit-go/satkit/internal/picture"
)

// Data that nobody here knows may have a copy of the picture inside, as a thermal camera's
// has. Left in place, it would show what an overlay hides.

// withPicturesKnown gives the pieces that hold a picture the kind that says so. Private
// pieces of one name go together, since a picture may run on from one to the next.
func (a *Account) withPicturesKnown(pieces []picture.Piece) []picture.Piece {
	holders := map[string]bool{}
	for _, piece := range pieces {
		if piece.Kind == picture.Private && piece.Home == a.Output.Name && a.hasPicture(piece.Data) {
			holders[piece.Name] = true
		}
	}
	known := make([]picture.Piece, len(pieces))
	for i, piece := range pieces {
		switch {
		case piece.Kind == picture.Private && holders[piece.Name]:
			piece.Kind, piece.Name = picture.OtherPicture, piece.Name+", with a picture inside"
		case piece.Kind == picture.Hint && a.hasPicture(piece.Data):
			piece.Kind = picture.Derived
		}
		known[i] = piece
	}
	return known
}

// sliceKey tells slices apart without reading them.
type sliceKey struct {
	start *byte
	size  int
}

// hasPicture is embedsPicture, asked once of large data that pages share.
func (a *Account) hasPicture(data []byte) bool {
	const leastRemembered = 4 << 10
	if len(data) < leastRemembered {
		return embedsPicture(data)
	}
	key := sliceKey{start(data), len(data)}
	found, isKnown := a.searched[key]
	if !isKnown {
		if a.searched == nil {
			a.searched = map[sliceKey]bool{}
		}
		found = embedsPicture(data)
		a.searched[key] = found
	}
	return found
}

// embedsPicture reports whether a JPEG or PNG file starts anywhere in data, as it is or in base64.
func embedsPicture(data []byte) bool {
	startsWord := func(at int) bool { return at == 0 || bytes.IndexByte([]byte("\"'>,; \t\r\n"), data[at-1]) >= 0 }
	return bytes.Contains(data, []byte("\x89PNG\r\n\x1a\n")) ||
		occurs(data, "\xFF\xD8\xFF", func(at int) bool { return startsWithSegment(data[at+len("\xFF\xD8"):]) }) ||
		occurs(data, "/9j/", startsWord) || occurs(data, "iVBORw0KGgo", startsWord)
}

func occurs(data []byte, mark string, isReal func(at int) bool) bool {
	for at := 0; ; at++ {
		next := bytes.Index(data[at:], []byte(mark))
		if next < 0 {
			return false
		}
		if at += next; isReal(at) {
			return true
		}
	}
}

// startsWithSegment reports a JPEG marker and a length that leads to the next marker, which chance seldom gives.
func startsWithSegment(data []byte) bool {
	const markerSize, lengthSize, firstMarker = 2, 2, 0xC0
	if len(data) < markerSize+lengthSize || data[1] < firstMarker {
		return false
	}
	next := markerSize + int(binary.BigEndian.Uint16(data[markerSize:]))
	return next+1 < len(data) && data[next] == 0xFF && data[next+1] >= firstMarker
}
