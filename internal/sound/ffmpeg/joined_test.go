package ffmpeg_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func TestAChainedOggIsEachOfItsStreams(t *testing.T) {
	needFFmpeg(t)
	vorbis, opus := made(t, "a.ogg", 60001, ""), made(t, "a.opus", 12001, "")
	ofVorbis, ofOpus := read(t, vorbis).Data, read(t, opus).Data
	got := read(t, slices.Concat(vorbis, vorbis, opus))
	if !bytes.Equal(got.Data, slices.Concat(ofVorbis, ofVorbis, ofOpus)) || got.Cut || len(got.Notes.Losses) > 0 {
		t.Errorf("%d frames; cut: %v; %v", frameCount(got), got.Cut, got.Notes)
	}
	got = read(t, slices.Concat(opus, made(t, "b.ogg", 12000, "-ac 2 -ar 24000")))
	if frameCount(got) != 24001 || !slices.Equal(soundtest.Lost(got.Notes), []media.LossKind{media.LostSound}) {
		t.Errorf("another shape gives %d frames and %v", frameCount(got), got.Notes)
	}
	if got = read(t, slices.Concat(opus, vorbis[:200])); !got.Cut || !bytes.Equal(got.Data, ofOpus) {
		t.Errorf("a cut in the headers gives %d frames; cut: %v", frameCount(got), got.Cut)
	}
}

func TestAJoinedFileIsNotDroppedInSilence(t *testing.T) {
	needFFmpeg(t)
	for _, name := range []string{"a.m4a", "a.wma", "a.w64", "a.caf"} {
		file := made(t, name, 12000, "")
		if got := read(t, slices.Concat(file, file)); got.Cut || len(got.Notes.Losses) != 1 {
			t.Errorf("%s: cut: %v; %v", name, got.Cut, got.Notes)
		}
	}
}

func TestCAFLosesItsDelayAndPadding(t *testing.T) {
	needFFmpeg(t)
	file := made(t, "a.caf", 12288, "-c:a alac")
	whole := read(t, file).Data
	const lengthAt, delay, frames = 20, 2112, 10000
	copy(file[bytes.LastIndex(file, []byte("pakt"))+lengthAt:], soundtest.BE(0, frames, delay, 176))
	if got := read(t, file); !bytes.Equal(got.Data, whole[2*delay:][:2*frames]) || got.Cut {
		t.Errorf("%d frames; cut: %v", frameCount(got), got.Cut)
	}
}

func TestWave64NamesTheChunksThatAreNotRead(t *testing.T) {
	needFFmpeg(t)
	file := append(made(t, "a.w64", 12000, ""), soundtest.Padded("bext", 16)+soundtest.LE(32, 0)+"recorder"...)
	binary.LittleEndian.PutUint64(file[16:], uint64(len(file)))
	if pieces := read(t, file).Meta().Pieces; len(pieces) != 1 || pieces[0].Kind != sound.Text {
		t.Errorf("got %v", pieces)
	}
}

func TestTheByteThatEvensAWAVIsNoDamage(t *testing.T) {
	needFFmpeg(t)
	file := made(t, "a.wav", 3*320*6, "-ar 8000 -c:a gsm_ms")
	copy(file[bytes.LastIndex(file, []byte("data"))+4:], soundtest.LE(3*65+1))
	if got := read(t, file); frameCount(got) != 3*320 || len(got.Notes.Losses) > 0 {
		t.Errorf("%d frames; %v", frameCount(got), got.Notes)
	}
}
