package ffmpeg

import (
	"encoding/binary"
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// In CAF and Wave64, ffmpeg passes over the chunks that it does not know, and what follows the last.

const cafMark = "caff"

var be = binary.BigEndian

func (s *source) inspectCAF() error {
	const headerSize = 12
	for at := int64(8); at+headerSize <= s.contents.Size() && s.tally.Admit(sound.ChunkItem, 0); {
		head := s.peek(at, headerSize)
		kind, size := string(head[:4]), be.Uint64(head[4:])
		switch kind {
		case cafMark:
			return s.readTrailer(at)
		case "pakt":
			s.readPacketTable(at + headerSize)
		case "desc", "data", "kuki", "chan", "info", "free", "peak", "ovvw":
		case "mark", "regn", "inst":
			s.header.Meta.Note(sound.Marks, "", "CAF's "+kind)
		default:
			s.header.Meta.Note(sound.Text, "", "CAF's "+media.Text(head[:4]))
		}
		if size > uint64(s.contents.Size()-at-headerSize) {
			s.cutShort = s.isPastEnd(size+uint64(at)+headerSize) && size != math.MaxUint64
			break
		}
		at += headerSize + int64(size)
	}
	return nil
}

// readPacketTable takes the sound's length, and the delay and padding around it, from behind the count of packets.
func (s *source) readPacketTable(at int64) {
	table := s.peek(at+8, 16)
	frames, delay, padding := be.Uint64(table), be.Uint32(table[8:]), be.Uint32(table[12:])
	if isRecorded := delay != 0 || padding != 0; isRecorded && delay <= maxPadding && frames > 0 && frames < 1<<48 {
		s.frames, s.delay, s.untrimmed = int64(frames), int64(delay), true
	}
}

func (s *source) inspectWave64() error {
	const (
		sizeAt, headerSize, firstChunk, alignment = 16, 24, 40, 8
		// A chunk's GUID starts with its name in WAV, if it has one.
		markers, summary = "\x56\x62\xF7\xAB", "\xBC\x94\x5F\x92"
	)
	end := le.Uint64(s.peek(sizeAt, 8))
	if s.cutShort = s.isPastEnd(end); end <= firstChunk || end > uint64(s.contents.Size()) {
		return nil
	}
	for at := uint64(firstChunk); at+headerSize <= end && s.tally.Admit(sound.ChunkItem, 0); {
		head := s.peek(int64(at), headerSize)
		switch kind := string(head[:4]); kind {
		case "fmt ", "data", "fact", "junk", "levl", summary:
		case markers, "cue ", "smpl":
			s.header.Meta.Note(sound.Marks, "", "Wave64's markers")
		default:
			s.header.Meta.Note(sound.Text, "", "Wave64's "+media.Text(head[:4]))
		}
		size := le.Uint64(head[sizeAt:])
		if size < headerSize || size > end-at {
			break
		}
		at += (size + alignment - 1) / alignment * alignment
	}
	return s.readTrailer(int64(end))
}
