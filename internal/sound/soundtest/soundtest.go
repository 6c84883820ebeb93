// Package soundtest holds what the tests of the sound formats share. Only tests import it.
package soundtest

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

// Clip is a whole sound, with what its reader said of it.
type Clip struct {
	Header sound.Header
	Data   []byte
	Late   sound.Metadata // what the header lacked
	Cut    bool
	Notes  media.Notes
}

// Music is a chord with a little noise, alike in every channel.
func Music(encoding sound.Encoding, channels, frames int) Clip {
	c := Clip{Header: sound.Header{Rate: 44100, Channels: channels, Encoding: encoding, Frames: int64(frames), Certain: true}}
	samples := make([]int32, frames*channels)
	random := rand.New(rand.NewPCG(6, 6))
	c.Data = media.Sized(c.Data, frames*c.Header.FrameBytes())
	for i := range samples {
		at := float64(i / channels)
		v := 0.5*math.Sin(at/20) + 0.3*math.Sin(at/7+float64(i%channels)) + 0.01*random.Float64()
		switch encoding {
		case sound.F32:
			media.View[float32](c.Data)[i] = float32(v)
		case sound.F64:
			media.View[float64](c.Data)[i] = v
		default:
			samples[i] = int32(math.Ldexp(v, encoding.Bits()-1))
		}
	}
	if !encoding.IsFloat() {
		pcm.Pack(c.Data, samples, encoding)
	}
	return c
}

// Tagged is a short sound with tags, a cover, cues and a loop.
func Tagged() Clip {
	c := Music(sound.S16, 2, 60)
	c.Header.Meta = sound.Metadata{
		Tags: []sound.Tag{
			{Key: "TITLE", Value: "Café ☕"}, {Key: "ARTIST", Value: "A"}, {Key: "ARTIST", Value: "B"},
			{Key: "COMMENT", Value: "odd"}, {Key: "REPLAYGAIN_TRACK_GAIN", Value: "-3 dB"},
		},
		Covers:     []sound.Cover{{Kind: 3, MIME: "image/png", Description: "front", Data: []byte("\x89PNG\x00\xFF")}},
		Cues:       []sound.Cue{{Start: 0, Label: "Início"}, {Start: 44100}},
		Instrument: sound.NewInstrument(),
	}
	c.Header.Meta.Instrument.Loops = []sound.Loop{{Start: 10, End: 50}}
	return c
}

// Samples unpacks a clip of integers.
func (c Clip) Samples() []int32 {
	samples := make([]int32, len(c.Data)/c.Header.Encoding.Bytes())
	pcm.Unpack(samples, c.Data, c.Header.Encoding)
	return samples
}

// Meta is all the clip's metadata.
func (c Clip) Meta() sound.Metadata { return c.Header.Meta.Merge(c.Late) }

// Tag gives the values of one key.
func (c Clip) Tag(key string) (values []string) {
	for _, tag := range c.Meta().Tags {
		if tag.Key == key {
			values = append(values, tag.Value)
		}
	}
	return values
}

// Lost lists the kinds of loss in some notes, sorted and once each.
func Lost(notes media.Notes) (kinds []media.LossKind) {
	for _, loss := range notes.Losses {
		kinds = append(kinds, loss.Kind)
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

// Write carries a clip through a change into a format. Its notes follow the clip's own.
// Only the metadata and the header's rate change; the samples are the clip's.
func Write(env *media.Env, format *sound.Format, c Clip, change sound.Change, out io.Writer) error {
	for _, loss := range c.Notes.Losses {
		env.Lose(loss.Kind, loss.Message)
	}
	header := c.Header
	if change.ToRate != 0 {
		header.Rate = change.ToRate
	}
	sound.CarryLayout(env, header, format)
	header.Meta = sound.Carry(env, header.Meta, change, format)
	w, err := format.Create(env, out, header)
	if err != nil {
		return err
	}
	for part := range slices.Chunk(c.Data, 1000*env.Workers()*header.FrameBytes()) {
		err = errors.Join(err, w.Write(part))
	}
	return errors.Join(err, w.Close(sound.Carry(env, c.Late, change, format)))
}

// Convert writes a file, and checks that its bytes do not depend on the workers.
func Convert(tb testing.TB, format *sound.Format, c Clip, change sound.Change) ([]byte, media.Notes) {
	tb.Helper()
	var files [2]media.Buffer
	var notes media.Notes
	for i, threads := range []int{1, 3} {
		env := &media.Env{Threads: threads}
		if err := Write(env, format, c, change, &files[i]); err != nil {
			tb.Fatal(err)
		}
		env.Close()
		notes = env.Notes()
	}
	if !bytes.Equal(files[0].Bytes, files[1].Bytes) {
		tb.Fatalf("%s: the bytes depend on the workers", format.Name)
	}
	return files[0].Bytes, notes
}

// Encode is Convert without a change.
func Encode(tb testing.TB, format *sound.Format, c Clip) []byte {
	tb.Helper()
	file, _ := Convert(tb, format, c, sound.Change{})
	return file
}

// Opener is a Format's Open.
type Opener = func(*media.Env, *media.Source) (sound.Reader, error)

// Read reads a sound, and stops once it has so many bytes.
func Read(env *media.Env, open Opener, src *media.Source, most int) (c Clip, _ error) {
	defer env.Close()
	r, err := open(env, src)
	if err != nil {
		return c, err
	}
	c.Header = r.Header()
	for block := media.Sized([]byte(nil), 100*c.Header.FrameBytes()); err == nil && len(c.Data) < most; {
		var n int
		n, err = r.Read(block)
		c.Data = append(c.Data, block[:n]...)
	}
	c.Cut, c.Late, c.Notes = r.CutShort(), c.Header.Meta.News(r.LateMetadata()), env.Notes()
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return c, err
}

// ReadFile reads all of a file.
func ReadFile(open Opener, file []byte) (Clip, error) {
	return Read(new(media.Env), open, media.FromBytes(file), math.MaxInt)
}

// trickle gives 7 bytes at a time.
type trickle struct{ io.Reader }

func (t trickle) Read(data []byte) (int, error) { return t.Reader.Read(data[:min(len(data), 7)]) }

// ReadPipe reads all of a file through a slow pipe, with workers to spare.
func ReadPipe(open Opener, file []byte) (Clip, error) {
	return Read(&media.Env{Threads: 2}, open, media.FromPipe(iotest.DataErrReader(trickle{bytes.NewReader(file)})), math.MaxInt)
}

// Decode reads a file, and checks that a pipe gives the same.
func Decode(tb testing.TB, open Opener, file []byte) Clip {
	tb.Helper()
	c, err := ReadFile(open, file)
	piped, pipeErr := ReadPipe(open, file)
	if err != nil || pipeErr != nil || !bytes.Equal(c.Data, piped.Data) || c.Cut != piped.Cut {
		tb.Fatalf("a file gives %d bytes and %v, a pipe %d and %v", len(c.Data), err, len(piped.Data), pipeErr)
	}
	if len(c.Meta().Tags) != len(piped.Meta().Tags) || !slices.Equal(Lost(c.Notes), Lost(piped.Notes)) {
		tb.Fatalf("a file gives %v and %v, a pipe %v and %v", c.Meta().Tags, c.Notes, piped.Meta().Tags, piped.Notes)
	}
	if c.Header.Certain && c.Header.Frames*int64(c.Header.FrameBytes()) != int64(len(c.Data)) {
		tb.Fatalf("%d frames were certain, and %d bytes came", c.Header.Frames, len(c.Data))
	}
	return c
}
