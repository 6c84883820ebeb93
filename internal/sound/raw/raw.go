// Package raw is samples with no header.
package raw

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

// Format writes little-endian samples. To read, see Described.
var Format = storing(pcm.Storage{})

// storing returns the Format that writes in the byte order of a storage, and with its
// sign or law if the encoding is the same.
func storing(like pcm.Storage) *sound.Format {
	return &sound.Format{
		Name:       "raw",
		Extensions: []string{"raw", "pcm"},
		Encodings:  sound.Encodings,
		Holds:      sound.Holds{Layout: sound.Header.IsPlain},
		Create: func(_ *media.Env, out io.Writer, header sound.Header) (sound.Writer, error) {
			if header.Encoding == like.Encoding {
				return &writer{out: out, storage: like}, nil
			}
			return &writer{out: out, storage: pcm.Storage{Encoding: header.Encoding, BigEndian: like.BigEndian}}, nil
		},
	}
}

type writer struct {
	out     io.Writer
	storage pcm.Storage
	stored  []byte
}

func (w *writer) Write(frames []byte) error {
	if w.storage.Law != nil {
		w.stored = media.Sized(w.stored, len(frames)/2)
		w.storage.Law.Compress(w.stored, media.View[int16](frames))
		frames = w.stored
	} else if w.storage.BigEndian || w.storage.Signed8 {
		w.stored = append(w.stored[:0], frames...)
		w.storage.Swap(w.stored)
		frames = w.stored
	}
	_, err := w.out.Write(frames)
	return err
}

func (*writer) Close(sound.Metadata) error { return nil }

type reader struct {
	samples pcm.Reader
	header  sound.Header
}

func (r *reader) Header() sound.Header            { return r.header }
func (r *reader) Read(frames []byte) (int, error) { return r.samples.Read(frames) }
func (r *reader) CutShort() bool                  { return r.samples.Data.Cut }
func (*reader) LateMetadata() sound.Metadata      { return sound.Metadata{} }

func storages() map[string]pcm.Storage {
	byName := map[string]pcm.Storage{
		"s8": {Encoding: sound.U8, Signed8: true}, "alaw": {Encoding: sound.S16, Law: pcm.ALaw},
		"ulaw": {Encoding: sound.S16, Law: pcm.MuLaw}, "mulaw": {Encoding: sound.S16, Law: pcm.MuLaw},
	}
	for _, e := range sound.Encodings {
		byName[e.String()] = pcm.Storage{Encoding: e}
		byName[e.String()+"le"] = pcm.Storage{Encoding: e}
		byName[e.String()+"be"] = pcm.Storage{Encoding: e, BigEndian: true}
	}
	return byName
}

// Described returns the Format that reads what a text such as "s16le:44100:2" describes.
func Described(text string) (*sound.Format, error) {
	var storage pcm.Storage
	header := sound.Header{Frames: sound.UnknownLength}
	if parts := strings.Split(strings.ToLower(text), ":"); len(parts) == 3 {
		storage = storages()[parts[0]]
		header.Encoding = storage.Encoding
		header.Rate, _ = strconv.Atoi(parts[1])
		header.Channels, _ = strconv.Atoi(parts[2])
	}
	if header.Encoding == 0 || min(header.Rate, header.Channels) < 1 {
		return nil, fmt.Errorf("cannot read %q; write ENCODING:RATE:CHANNELS, as in s16le:44100:2, u8:8000:1 or f32be:48000:6", text)
	}
	format := *Format
	format.Open = func(_ *media.Env, src *media.Source) (sound.Reader, error) { return open(src, header, storage), nil }
	format.InPlace = func(asked sound.Encoding) *sound.Format {
		if asked != 0 {
			return storing(pcm.Storage{BigEndian: storage.BigEndian})
		}
		return storing(storage)
	}
	return &format, header.Check("raw sound")
}

func open(src *media.Source, header sound.Header, storage pcm.Storage) *reader {
	data := &pcm.Data{Source: src, Left: pcm.ToTheEnd, Unpadded: true}
	if file := src.File(); file != nil {
		header.Frames = file.Size() / int64(header.Channels*storage.Bytes())
		header.Certain = true
	}
	return &reader{pcm.Reader{Data: data, Storage: storage, Channels: header.Channels}, header}
}
