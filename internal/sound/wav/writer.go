package wav

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

type writer struct {
	env         *media.Env
	out         io.Writer
	header      sound.Header
	early, late []byte
	awaited     int64
	hasRoom     bool  // for a ds64 chunk
	forecast    int64 // bytes of data, or −1
	written     int64
}

func create(env *media.Env, out io.Writer, header sound.Header) (sound.Writer, error) {
	own := chunksFor(header.Meta)
	w := &writer{env: env, out: out, header: header, early: iff.Append(nil, le, own.early...), late: iff.Append(nil, le, own.late...), awaited: own.awaited, forecast: -1}
	_, patchable := out.(media.Patchable)
	if header.Frames != sound.UnknownLength {
		w.forecast = header.Frames * int64(header.FrameBytes())
	} else if !patchable { // nothing can follow data of no size
		w.early, w.late = append(w.early, w.late...), nil
	}
	w.hasRoom = w.forecast < 0 && patchable || w.forecast+int64(len(w.early)+len(w.late))+w.awaited > sizeUnknown-256
	_, err := out.Write(w.head(w.forecast, int64(len(w.late))+w.awaited))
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
	if h.Mask != 0 || h.Channels > 2 {
		le.PutUint16(data, tagExtensible)
		data = append(le.AppendUint16(le.AppendUint32(le.AppendUint16(le.AppendUint16(data, 22), bits), h.Mask), tag), subformatTail...)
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
		file = iff.Append(file, le, iff.Chunk{ID: "JUNK", Data: make([]byte, 28)})
	}
	file = iff.Append(file, le, w.formatChunk())
	if w.header.Encoding.IsFloat() {
		file = iff.Append(file, le, iff.Chunk{ID: "fact", Data: le.AppendUint32(nil, uint32(min(frames, sizeUnknown)))})
	}
	file = slices.Concat(file, w.early, []byte("data\xFF\xFF\xFF\xFF"))
	switch riffSize := int64(len(file)) - 8 + dataSize + dataSize%2 + lateSize; {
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
	own := chunksFor(late)
	extra := iff.Append(nil, le, slices.Concat(own.early, own.late)...)
	file, patchable := w.out.(media.Patchable)
	if !patchable {
		// The header has gone, so what follows the data must fill the room that it promised.
		room := w.awaited - int64(len(extra))
		if w.written != w.forecast || room < 0 || room > 0 && room < 8 {
			if len(extra) > 0 || len(w.late) > 0 && w.written != w.forecast {
				w.env.Warn(sound.LateWarning)
			}
			extra, room = nil, w.awaited
			if w.written != w.forecast {
				return nil
			}
		}
		if room > 0 {
			extra = iff.Append(extra, le, iff.Chunk{ID: "JUNK", Data: make([]byte, room-8)})
		}
	}
	if tail := slices.Concat(make([]byte, w.written%2), w.late, extra); len(tail) > 0 {
		if _, err := w.out.Write(tail); err != nil {
			return err
		}
	}
	if !patchable {
		return nil
	}
	head := w.head(w.written, int64(len(w.late)+len(extra)))
	if head == nil {
		return errors.New("the sound passed 4 GiB, although its header said that it was shorter")
	}
	_, err := file.WriteAt(head, 0)
	return err
}
