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
var Format = &sound.Format{
	Name:       "raw",
	Extensions: []string{"raw", "pcm"},
	Encodings:  sound.Encodings,
	Create:     func(_ *media.Env, out io.Writer, _ sound.Header) (sound.Writer, error) { return writer{out}, nil },
}

type writer struct{ out io.Writer }

func (w writer) Write(frames []byte) error {
	_, err := w.out.Write(frames)
	return err
}

func (writer) Close(sound.Metadata) error { return nil }

type reader struct {
	pcm.Reader
	header sound.Header
}

func (r *reader) Header() sound.Header       { return r.header }
func (r *reader) CutShort() bool             { return r.Cut }
func (*reader) LateMetadata() sound.Metadata { return sound.Metadata{} }

// Described returns the Format that reads what a text such as "s16le:44100:2" describes.
func Described(text string) (*sound.Format, error) {
	storages := map[string]pcm.Storage{
		"s8": {Encoding: sound.U8, Signed8: true}, "alaw": {Encoding: sound.S16, Law: pcm.ALaw},
		"ulaw": {Encoding: sound.S16, Law: pcm.MuLaw}, "mulaw": {Encoding: sound.S16, Law: pcm.MuLaw},
	}
	for _, e := range sound.Encodings {
		storages[e.String()] = pcm.Storage{Encoding: e}
		storages[e.String()+"le"] = pcm.Storage{Encoding: e}
		storages[e.String()+"be"] = pcm.Storage{Encoding: e, BigEndian: true}
	}
	parts := append(strings.Split(strings.ToLower(text), ":"), "", "")
	storage := storages[parts[0]]
	header := sound.Header{Encoding: storage.Encoding, Frames: sound.UnknownLength}
	header.Rate, _ = strconv.Atoi(parts[1])
	header.Channels, _ = strconv.Atoi(parts[2])
	if len(parts) != 5 || storage.Encoding == 0 || min(header.Rate, header.Channels) < 1 {
		return nil, fmt.Errorf("cannot read %q; write ENCODING:RATE:CHANNELS, as in s16le:44100:2, u8:8000:1 or f32be:48000:6", text)
	}
	format := *Format
	format.Open = func(_ *media.Env, src *media.Source) (sound.Reader, error) {
		r := &reader{pcm.Reader{Data: &pcm.Data{Source: src, Left: pcm.ToTheEnd}, Storage: storage, Channels: header.Channels}, header}
		if file, size := src.File(), int64(header.Channels*storage.Bytes()); file != nil {
			r.header.Frames = file.Size() / size
			r.header.Certain = true
			r.Cut = file.Size()%size != 0
		}
		return r, nil
	}
	return &format, header.Check("raw sound")
}
