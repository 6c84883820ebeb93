package gif

import (
	"bytes"
	"errors"
	stdgif "image/gif"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func TestOthersReadOurAnimation(t *testing.T) {
	var frames []picturetest.Image
	for colours := 1; colours <= 256; colours *= 2 {
		frame := picturetest.Noise(90, 70, picture.Layout{Model: picture.Indexed, Depth: 8})
		frame.Palette, frame.Delay, frame.Patch = frame.Palette[:colours], time.Second/30, true
		for i := range frame.Pixels {
			frame.Pixels[i] &= byte(colours - 1)
		}
		frames = append(frames, frame)
	}
	file := picturetest.Encode(t, Format, picture.Info{Animated: true, Plays: 3}, picture.WriteOptions{}, frames...)
	got, err := stdgif.DecodeAll(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got.Delay, []int{3, 4, 3, 3, 4, 3, 3, 4, 3}) || got.LoopCount != 2 {
		t.Errorf("delays %v, and %d repeats", got.Delay, got.LoopCount)
	}
	for i, frame := range frames {
		if !bytes.Equal(got.Image[i].Pix, frame.Pixels) {
			t.Errorf("frame %d differs", i+1)
		}
	}
	_, again := picturetest.Decode(t, Format, oracle.Run(t, file, "gifsicle", "--interlace"))
	for i, frame := range frames {
		if !bytes.Equal(picturetest.RGB8(again[i]), picturetest.RGB8(frame)) {
			t.Errorf("frame %d differs after gifsicle", i+1)
		}
	}
}

func TestFitsItsPalette(t *testing.T) {
	img := picturetest.Scene(200, 150)
	_, got := picturetest.Decode(t, Format, picturetest.Encode(t, Format, picture.Info{}, picture.WriteOptions{}, img))
	if quality := picturetest.PSNR(picturetest.RGB8(got[0]), img.Pixels); quality < 31 { // a fixed cube of 216 gives 24
		t.Errorf("%.1f dB", quality)
	}
}

func TestWhatGIFCannotHoldIsLost(t *testing.T) {
	slow := picturetest.Scene(2, 2)
	slow.Delay = time.Hour
	for _, c := range []struct {
		img   picturetest.Image
		plays int
		want  media.LossKind
	}{
		{picturetest.Scene(16, 16), 1 + maxShort, ""},
		{picturetest.Scene(40, 40), 0, media.LostDepth},
		{picturetest.Noise(4, 4, picture.Layout{Model: picture.RGBA, Depth: 8}), 0, media.LostAlpha},
		{picturetest.Scene(2, 2), 2 + maxShort, media.LostFrames},
		{slow, 0, media.LostFrames},
	} {
		env := new(media.Env)
		err := picturetest.Write(env, Format, io.Discard, picture.Info{Animated: true, Plays: c.plays}, picture.WriteOptions{}, 1, c.img)
		var got media.LossKind
		for _, loss := range env.Notes().Losses {
			got += loss.Kind
		}
		if err != nil || got != c.want {
			t.Errorf("lost %q, not %q; error %v", got, c.want, err)
		}
	}
}

func TestALaterLargerFrameIsCounted(t *testing.T) {
	layout := picture.Layout{Model: picture.Indexed, Depth: 8}
	info := picture.Info{Animated: true, Width: 2000, Height: 2000}
	err := picturetest.Write(&media.Env{HoldLimit: 2 << 20}, Format, io.Discard, info, picture.WriteOptions{}, 1, picturetest.Noise(1, 1, layout), picturetest.Noise(2000, 2000, layout))
	if !errors.Is(err, media.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
