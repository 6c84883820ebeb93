package mp3

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// pieceKind is what a run of a file's bytes is.
type pieceKind uint8

const (
	framePiece pieceKind = iota
	tagPiece
	paddingPiece // zeros
	cutPiece     // the start of a frame whose end is missing
	junkPiece
)

type piece struct {
	kind pieceKind
	size int64
	data []byte // until the Source is next read; nil for a tag, which may be long
}

const (
	// maxFrameBytes is 640 kbit/s at 8 kHz, twice what any table has.
	maxFrameBytes = 5760
	// maxMainStart is the most that comes before a frame's main data.
	maxMainStart = 38
	// provingFrames in a row show that a header is no chance.
	provingFrames = 3
	// maxFreeSearches bounds the time that junk full of such headers can take.
	maxFreeSearches = 256
	// window is how far the splitter looks ahead. A Source's buffer holds it.
	window = (provingFrames + 1) * (maxFrameBytes + 1)
)

// splitter cuts a stream into pieces. It leaves each one unread, for its caller to take.
type splitter struct {
	src          *media.Source
	last         layer3.Header // of the last frame; 0 before the first
	freeBytes    int           // of a frame at a free bit rate, without padding
	freeSearches int           // for that size, in vain
	closing      trailer.Closing
	adrift       bool // junk has come since the last frame or tag
}

// view is the bytes ahead, and whether the input ends with them.
type view struct {
	data  []byte
	isEnd bool
}

func (v view) from(at int) view { return view{v.data[at:], v.isEnd} }

func (s *splitter) look(n int) (view, error) {
	data, err := s.src.Peek(n)
	if errors.Is(err, io.EOF) || errors.Is(err, bufio.ErrBufferFull) { // only a small file has a small buffer
		return view{data, true}, nil
	}
	return view{data, false}, err
}

// next returns io.EOF at the end.
func (s *splitter) next() (piece, error) {
	if p, found := s.nextInStep(); found {
		return p, nil
	}
	toTag, tagSize := s.closing.Next(s.src)
	if tagSize > 0 && toTag == 0 {
		s.adrift = false
		return piece{kind: tagPiece, size: tagSize}, nil
	}
	v, err := s.look(window)
	if err != nil {
		return piece{}, err
	}
	if tagSize > 0 && toTag <= int64(len(v.data)) {
		v = view{v.data[:toTag], true}
	}
	if len(v.data) == 0 {
		return piece{}, io.EOF
	}
	p := s.identify(v)
	s.adrift = p.kind == junkPiece || p.kind == paddingPiece && s.adrift
	if p.kind == framePiece {
		s.last = layer3.HeaderAt(v.data)
	}
	if p.kind != tagPiece {
		p.data = v.data[:p.size]
	}
	return p, nil
}

// nextInStep is the usual case: a frame between two others.
func (s *splitter) nextInStep() (_ piece, found bool) {
	head, _ := s.src.Peek(layer3.HeaderBytes)
	h := layer3.HeaderAt(head)
	if s.adrift || s.last == 0 || !h.Continues(s.last) {
		return piece{}, false
	}
	size := frameBytes(h, s.freeBytes)
	data, _ := s.src.Peek(size + layer3.HeaderBytes)
	if size < h.MainStart() || len(data) < size || !layer3.HeaderAt(data[size:]).Continues(h) {
		return piece{}, false
	}
	s.last = h
	return piece{framePiece, int64(size), data[:size]}, true
}

func frameBytes(h layer3.Header, freeBytes int) int {
	if h.IsFree() {
		return freeBytes + h.Padding()
	}
	return h.Size()
}

func (s *splitter) identify(v view) piece {
	if size := trailer.TagSize(v.data); size > 0 && (!s.adrift || startsTag(v)) && !s.isFalseTag(v, size) {
		return piece{kind: tagPiece, size: size}
	}
	if size := s.provenFrame(v, !s.adrift); size > 0 {
		return piece{kind: framePiece, size: int64(size)}
	}
	end := s.nextProven(v)
	h, isExpected := layer3.HeaderAt(v.data), !s.adrift && s.last != 0
	if isExpected && h.Continues(s.last) {
		if size := frameBytes(h, s.freeBytes); size >= h.MainStart() && size <= end {
			return piece{kind: framePiece, size: int64(size)} // and junk follows it
		}
	}
	switch {
	case isExpected && (h.Continues(s.last) || end < layer3.HeaderBytes && v.data[0] == 0xFF):
		return piece{kind: cutPiece, size: int64(end)}
	case v.data[0] == 0:
		return piece{kind: paddingPiece, size: int64(end - len(bytes.TrimLeft(v.data[:end], "\x00")))}
	}
	return piece{kind: junkPiece, size: int64(end)}
}

// isFalseTag reports one that would run past the end, over frames that a wrong size must not hide.
func (s *splitter) isFalseTag(v view, size int64) bool {
	if file := s.src.File(); file != nil {
		return size > file.Size()-s.src.Offset()
	}
	return v.isEnd && size > int64(len(v.data))
}

// nextProven is where the next certain frame or tag starts, or else how far none does.
func (s *splitter) nextProven(v view) int {
	reach := len(v.data)
	if !v.isEnd {
		reach -= provingFrames * (maxFrameBytes + 1)
	}
	for at := 1; at < reach; at++ {
		if rest := v.from(at); startsTag(rest) || rest.data[0] == 0xFF && s.provenFrame(rest, false) > 0 {
			return at
		}
	}
	return reach
}

// startsTag does not take three letters on trust.
func startsTag(v view) bool {
	size := trailer.TagSize(v.data)
	if size == 0 || !bytes.HasPrefix(v.data, []byte("TAG")) {
		return size > 0 && size <= media.MaxMetadata
	}
	after := v.data[min(size, int64(len(v.data))):]
	return v.isEnd && int64(len(v.data)) == size || layer3.HeaderAt(after).IsValid() || id3.Size(after) > 0
}

// provenFrame is the size of the frame that starts here if others follow it, and else 0.
// Where a frame is expected, a file may be as short as one.
func (s *splitter) provenFrame(v view, isExpected bool) int {
	h := layer3.HeaderAt(v.data)
	if !h.IsValid() {
		return 0
	}
	least := 2
	if isExpected {
		least = 1
	}
	if (!h.IsFree() || s.last != 0 && h.Continues(s.last)) && chains(v, s.freeBytes, least) {
		return frameBytes(h, s.freeBytes)
	}
	if !h.IsFree() || !isExpected && s.freeSearches >= maxFreeSearches {
		return 0
	}
	s.freeSearches++
	for size := maxMainStart; size <= min(maxFrameBytes, len(v.data)); size++ {
		if isFreeStream(v, size) {
			s.freeBytes, s.freeSearches = size, 0
			return frameBytes(h, size)
		}
	}
	return 0
}

// isFreeStream asks more than chains does, since quiet samples look like headers of a free bit
// rate: up to eight frames in a row, each with main data that starts behind the last one's.
func isFreeStream(v view, freeBytes int) bool {
	const enough, least = 8, 2
	first, spare := layer3.HeaderAt(v.data), math.MaxInt
	if !layer3.HeaderAt(v.data[min(frameBytes(first, freeBytes), len(v.data)):]).Continues(first) {
		return false
	}
	for count := range enough {
		h := layer3.HeaderAt(v.data)
		if !h.Continues(first) || h.Channels() != first.Channels() {
			return count >= least && (len(v.data) < layer3.HeaderBytes || trailer.TagSize(v.data) > 0)
		}
		size := frameBytes(h, freeBytes)
		if size > len(v.data) {
			return count >= least
		}
		reach, after := layer3.Reach(v.data[:size])
		if after < 0 || reach > spare {
			return false
		}
		v, spare = v.from(size), after
	}
	return true
}

// chains reports provingFrames headers in a row, or at least so many before a tag or the end.
func chains(v view, freeBytes, least int) bool {
	first := layer3.HeaderAt(v.data)
	for count := range provingFrames {
		h := layer3.HeaderAt(v.data)
		if !h.Continues(first) {
			return count >= least && (len(v.data) == 0 && v.isEnd || trailer.TagSize(v.data) > 0)
		}
		size := frameBytes(h, freeBytes)
		if size < h.MainStart() {
			return false
		}
		if size > len(v.data) {
			return count >= least && v.isEnd
		}
		v = v.from(size)
	}
	return true
}
