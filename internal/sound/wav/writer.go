package wav

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

const (
	ds64Size = 28
	// headRoom is more than the chunks that describe the samples can take.
	headRoom = 256
)

type writer struct {
	env         *media.Env
	out         io.Writer
	header      sound.Header
	early, late []byte // the metadata on each side of the samples
	hasRoom     bool   // for a ds64 chunk
	forecast    int64  // bytes of data, or −1
	written     int64
}

func create(env *media.Env, out io.Writer, header sound.Header) (sound.Writer, error) {
	w := &writer{env: env, out: out, header: header, forecast: -1}
	_, patchable := out.(media.Patchable)
	if header.Frames != sound.UnknownLength {
		w.forecast = header.Frames * int64(header.FrameBytes())
	}
	// On a pipe, nothing can follow data whose size is not known, or may prove wrong.
	canFollow := patchable || header.Certain
	for _, c := range chunksFor(header.Meta, header.Rate) {
		if c.Late && canFollow {
			w.late = iff.Append(w.late, le, c)
		} else {
			w.early = iff.Append(w.early, le, c)
		}
	}
	lateSize := int64(len(w.late)) + header.Meta.Awaited
	w.hasRoom = w.forecast < 0 && patchable || w.forecast+int64(len(w.early))+lateSize > sizeUnknown-headRoom
	_, err := out.Write(w.head(w.forecast, lateSize))
	return w, err
}

func (w *writer) formatChunk() iff.Chunk {
	h, tag := w.header, uint16(tagPCM)
	if h.Encoding.IsFloat() {
		tag = tagFloat
	}
	bits := uint16(h.Encoding.Bits())
	data, _ := binary.Append(nil, le, struct { // its size is fixed
		Tag, Channels     uint16
		Rate, BytesPerSec uint32
		Block, Bits       uint16
	}{tag, uint16(h.Channels), uint32(h.Rate), uint32(h.Rate * h.FrameBytes()), uint16(h.FrameBytes()), bits})
	if h.Mask != 0 || h.Channels > 2 || h.Layout != sound.Unstated {
		guidTail := subformatTail
		if h.Layout == sound.Ambisonic {
			guidTail = ambisonicTail
		}
		le.PutUint16(data, tagExtensible)
		data = le.AppendUint16(data, extensibleFormatSize-plainFormatSize-2) // the bytes that follow
		data = le.AppendUint32(le.AppendUint16(data, bits), h.Mask)
		data = append(le.AppendUint16(data, tag), guidTail...)
	} else if tag != tagPCM {
		data = le.AppendUint16(data, 0)
	}
	return iff.Chunk{ID: "fmt ", Data: data}
}

// head is everything before the samples. Its length does not depend on the sizes.
func (w *writer) head(dataSize, lateSize int64) []byte {
	frames := dataSize / int64(w.header.FrameBytes())
	file := []byte("RIFF\xFF\xFF\xFF\xFFWAVE")
	if w.hasRoom {
		file = iff.Append(file, le, iff.Chunk{ID: "JUNK", Data: make([]byte, ds64Size)})
	}
	file = iff.Append(file, le, w.formatChunk())
	if w.header.Encoding.IsFloat() {
		file = iff.Append(file, le, iff.Chunk{ID: "fact", Data: le.AppendUint32(nil, uint32(min(frames, sizeUnknown)))})
	}
	file = slices.Concat(file, w.early, []byte("data\xFF\xFF\xFF\xFF"))
	switch riffSize := int64(len(file)) - iff.HeaderSize + dataSize + dataSize%2 + lateSize; {
	case dataSize < 0:
	case riffSize < sizeUnknown:
		le.PutUint32(file[4:], uint32(riffSize))
		le.PutUint32(file[len(file)-4:], uint32(dataSize))
	case w.hasRoom:
		copy(file, "RF64")
		copy(file[12:], "ds64")
		_, _ = binary.Encode(file[20:], le, []int64{riffSize, dataSize, frames}) // there is room
	default:
		return nil
	}
	return file
}

func (w *writer) Write(frames []byte) error {
	w.written += int64(len(frames))
	_, err := w.out.Write(frames)
	return err
}

func (w *writer) Close(late sound.Metadata) error {
	extra := iff.Append(nil, le, chunksFor(late, w.header.Rate)...)
	file, patchable := w.out.(media.Patchable)
	if !patchable {
		return w.closePipe(late, extra)
	}
	head := w.head(w.written, int64(len(w.late)+len(extra)))
	if head == nil {
		return errors.New("the sound passed 4 GiB, although its header said that it was shorter")
	}
	err := w.writeTail(extra)
	_, patchErr := file.WriteAt(head, 0)
	return cmp.Or(err, patchErr)
}

// closePipe fills just the room that the header promised behind the data.
func (w *writer) closePipe(late sound.Metadata, extra []byte) error {
	if w.written != w.forecast {
		sound.ForgoLate(w.env, late)
		return nil
	}
	room := w.header.Meta.Awaited - int64(len(extra))
	if room != 0 && room < iff.HeaderSize {
		sound.ForgoLate(w.env, late)
		extra, room = nil, w.header.Meta.Awaited
	}
	if room > 0 {
		if err := w.env.Reserve(3 * room); err != nil {
			return err
		}
		extra = iff.Append(extra, le, iff.Chunk{ID: "JUNK", Data: make([]byte, room-iff.HeaderSize)})
	}
	return w.writeTail(extra)
}

func (w *writer) writeTail(extra []byte) (err error) {
	if tail := slices.Concat(make([]byte, w.written%2), w.late, extra); len(tail) > 0 {
		_, err = w.out.Write(tail)
	}
	return err
}
