package mp4

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

func words(values ...uint32) (data []byte) {
	for _, v := range values {
		data = be.AppendUint32(data, v)
	}
	return data
}

// specimen has 50 packets of 1,024 frames at 44.1 kHz, less 175, in a movie that counts milliseconds.
func specimen(edits, items []byte) []byte {
	track := bmff.Box("trak", edits, bmff.Box("mdia", bmff.Box("mdhd", words(0, 0, 0, 44100)), bmff.Box("hdlr", words(0, 0), []byte("soun")),
		bmff.Box("minf", bmff.Box("stbl", bmff.Box("stts", words(0, 2, 49, 1024, 1, 849)), bmff.Box("stco", words(0, 1, 20))))))
	tags := bmff.Box("udta", bmff.Box("meta", words(0), bmff.Box("ilst", items)))
	return slices.Concat(bmff.Box("ftyp", []byte("M4A ")), bmff.Box("mdat", []byte("sound")), bmff.Box("moov", bmff.Box("mvhd", words(0, 0, 0, 1000)), track, tags))
}

func read(file []byte) (*File, error) {
	return Read(new(media.Env), io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
}

func TestFrames(t *testing.T) {
	edit := func(milliseconds uint32) []byte {
		return bmff.Box("edts", bmff.Box("elst", words(0, 1, milliseconds, 1024, 1<<16)))
	}
	for want, file := range map[int64][]byte{
		51025: specimen(nil, nil),
		50001: specimen(edit(1134), nil),
		44100: specimen(edit(1000), nil),
		48000: specimen(nil, makeItem(gaplessKey, []string{" 00000000 00000840 00000391 000000000000BB80"})),
	} {
		if f, err := read(file); err != nil || f.Frames(44100) != want {
			t.Errorf("got %d and %v, not %d", f.Frames(44100), err, want)
		}
	}
}

func TestRetagKeepsUnknownItemsAndFindsTheSound(t *testing.T) {
	env := new(media.Env)
	f, _ := read(specimen(nil, slices.Concat(bmff.Box("cnID", dataBox(typeInteger, []byte("shop"))), makeItem("ITUNNORM", []string{"stale"}))))
	meta := sound.Carry(env, f.Metadata(sound.NewTally(env), nil), sound.Change{Level: true}, &sound.Format{Holds: sound.Holds{Tags: true, Homes: []sound.Home{Home}}})
	var out bytes.Buffer
	if err := f.Retag(env, &out, meta); err != nil {
		t.Fatal(err)
	}
	offset := bmff.Number(bmff.Find(out.Bytes(), "moov", "trak", "mdia", "minf", "stbl", "stco"), 8, 4)
	if file := out.Bytes(); string(file[offset:]) != "sound" || !bytes.Contains(file, []byte("shop")) || bytes.Contains(file, []byte("stale")) {
		t.Errorf("got %q", file)
	}
}

func TestAnotherCodingsLengthIsNotWritten(t *testing.T) {
	if items := makeItems(new(media.Env), sound.Metadata{Tags: []sound.Tag{{Key: gaplessKey, Value: " 0 840 391 BB80"}}}); items != nil {
		t.Errorf("got %q", items)
	}
}

func FuzzMP4(f *testing.F) {
	f.Add(specimen(bmff.Box("edts", bmff.Box("elst", words(0, 1, 9, 9, 9))), slices.Concat(makeItem("TRACKNUMBER", []string{"1/2"}), makeItem("OWN", []string{"x"}))))
	f.Fuzz(func(t *testing.T, file []byte) {
		movie, err := read(file)
		if err != nil {
			return
		}
		movie.Metadata(sound.NewTally(new(media.Env)), nil)
		if movie.IsALAC(); movie.Frames(44100) < sound.UnknownLength || movie.End > int64(len(file)) {
			t.Errorf("%d frames, and an end at %d", movie.Frames(44100), movie.End)
		}
	})
}
