package png

import (
	"bytes"
	"errors"
	"image/color"
	"slices"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func packed(data []byte) []byte { return compressedChunk("", nil, data).data[2:] }

func ihdr(width, height int, bits, colourType, interlacing byte) chunk {
	return chunk{"IHDR", append(words(width, height), bits, colourType, 0, 0, interlacing)}
}

func fileOf(chunks ...chunk) []byte {
	return append(appendChunks([]byte(signature), chunks), endChunk...)
}

// grey is two pixels, 7 and 9, between other chunks.
func grey(early, late []chunk) []byte {
	return fileOf(slices.Concat([]chunk{ihdr(2, 1, 8, 0, 0)}, early, []chunk{{"IDAT", packed([]byte{0, 7, 9})}}, late)...)
}

func TestAgreesWithImageMagick(t *testing.T) {
	for _, flags := range []string{"-depth 8", "-depth 16", "-colors 7 -define png:bit-depth=4", "-colorspace gray -depth 2 -define png:bit-depth=2"} {
		picturetest.AgreesWithMagick(t, Format, picturetest.Scene(69, 53), "png", flags)
		picturetest.AgreesWithMagick(t, Format, picturetest.Scene(69, 53), "png", flags+" -interlace PNG")
	}
	for _, size := range [][2]int{{1, 1}, {1, 9}, {9, 1}, {2, 2}, {3, 4}, {5, 5}} { // where some passes are empty
		picturetest.AgreesWithMagick(t, Format, picturetest.Scene(size[0], size[1]), "png24", "-interlace PNG")
	}
}

func TestInterlacedHoldsOnlyItsEvenRows(t *testing.T) {
	const side = 2048
	file := fileOf(ihdr(side, side, 8, 0, 1), chunk{"IDAT", packed(make([]byte, side*side+side*15/8))})
	var meter picturetest.Meter
	allocated := picturetest.Allocated(func() {
		r, err := open(&media.Env{Budget: &meter}, media.FromBytes(file), picture.ReadOptions{})
		if err == nil {
			_, err = r.NextFrame()
		}
		if err != nil {
			t.Fatal(err)
		}
	})
	if held := meter.Peak(); held < side*side/2 || allocated > side*side*6/10 {
		t.Errorf("held %d and allocated %d", held, allocated)
	}
}

func TestIndexPastThePaletteIsBlack(t *testing.T) {
	red := []byte{255, 0, 0}
	for _, c := range []struct {
		palette []byte
		index   byte
		want    color.NRGBA
		entries int
	}{
		{red, 0, color.NRGBA{R: 255, A: 255}, 1},
		{red, 200, opaqueBlack, 2},
		{append(red, 0, 0, 0), 200, opaqueBlack, 2},
	} {
		got := picturetest.MustRead(t, Format, fileOf(ihdr(1, 2, 8, 3, 0), chunk{"PLTE", c.palette}, chunk{"IDAT", packed([]byte{0, 0, 0, c.index})}))
		if img := got.Images[0]; img.Palette[img.Pixels[1]] != c.want || len(img.Palette) != c.entries || got.Complains() != (c.index > 0) {
			t.Errorf("index %d in %v: %v of %v; %v", c.index, c.palette, img.Pixels, img.Palette, got)
		}
	}
}

func TestImageDataIsChecked(t *testing.T) {
	header, stream := ihdr(2, 1, 8, 0, 0), packed([]byte{0, 7, 9})
	badSum := slices.Clone(stream)
	badSum[len(badSum)-1]++
	for name, file := range map[string][]byte{
		"a bad Adler-32": fileOf(header, chunk{"IDAT", badSum}),
		"too few pixels": fileOf(header, chunk{"IDAT", packed([]byte{0, 7})}),
		"no image data":  fileOf(header),
	} {
		if got := picturetest.Try(Format, file); !errors.Is(got.Err, media.ErrDamaged) {
			t.Errorf("%s: %v", name, got)
		}
	}
	for name, c := range map[string]struct {
		chunks    []chunk
		complains bool
	}{
		"no Adler-32":          {[]chunk{{"IDAT", stream[:len(stream)-4]}}, true},
		"a hidden row":         {[]chunk{{"IDAT", packed([]byte{0, 7, 9, 0, 1, 2})}}, true},
		"data behind the sum":  {[]chunk{{"IDAT", stream}, {"IDAT", []byte("secret")}}, true},
		"text amid the pixels": {[]chunk{{"IDAT", stream[:3]}, {"tEXt", []byte("a\x00b")}, {"IDAT", nil}, {"IDAT", stream[3:]}}, false},
	} {
		got := picturetest.MustRead(t, Format, fileOf(append([]chunk{header}, c.chunks...)...))
		if !bytes.Equal(got.Images[0].Pixels, []byte{7, 9}) || got.Complains() != c.complains {
			t.Errorf("%s: %v", name, got)
		}
	}
}

// animation has a still picture, and then frames of one pixel on a canvas of two.
func animation(stated, frames int) []byte {
	chunks := []chunk{ihdr(2, 1, 8, 0, 0), {"acTL", words(stated, 0)}, {"IDAT", packed([]byte{0, 7, 9})}}
	for i := range frames {
		chunks = append(chunks, chunk{"fcTL", append(words(2*i, 1, 1, 1, 0), 0, 1, 0, 30, 0, 0)}, chunk{"fdAT", append(words(2*i+1), packed([]byte{0, byte(i)})...)})
	}
	return fileOf(chunks...)
}

func TestAnimationsAreCounted(t *testing.T) {
	if got := picturetest.Try(Format, animation(3, 2)); !errors.Is(got.Err, media.ErrDamaged) {
		t.Errorf("too few frames: %v", got)
	}
	if got := picturetest.Try(Format, animation(picture.MaxFrames+1, 2)); !errors.Is(got.Err, media.ErrLimit) {
		t.Errorf("over the limit: %v", got)
	}
	if got := picturetest.MustRead(t, Format, animation(1, 2)); len(got.Images) != 2 || !got.Complains() {
		t.Errorf("too many frames: %v", got)
	}
}

func TestAStillOutlivesWhatIsWrongAroundIt(t *testing.T) {
	for name, c := range map[string]struct {
		file   []byte
		isLost bool
	}{
		"a late critical chunk": {grey(nil, []chunk{{"ABCD", nil}}), true},
		"a second IHDR":         {grey(nil, []chunk{ihdr(5, 5, 16, 2, 0)}), true},
		"a short acTL":          {grey([]chunk{{"acTL", nil}}, nil), true},
		"an acTL of no frames":  {grey([]chunk{{"acTL", words(0, 0)}}, nil), true},
		"a short fcTL":          {grey(nil, []chunk{{"fcTL", nil}}), false},
	} {
		got := picturetest.Try(Format, c.file)
		if got.Err != nil || got.Info.Animated || !bytes.Equal(got.Images[0].Pixels, []byte{7, 9}) || got.Has(picture.Damaged) != c.isLost {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestDisorderInAnAnimationIsTold(t *testing.T) {
	start := func(sequence int) chunk { return chunk{"fcTL", append(words(sequence, 2, 1, 0, 0), 0, 1, 0, 30, 0, 0)} }
	data := func(sequence int) chunk { return chunk{"fdAT", append(words(sequence), packed([]byte{0, 1, 2})...)} }
	read := func(frames int, later ...chunk) picturetest.Outcome {
		return picturetest.MustRead(t, Format, grey([]chunk{{"acTL", words(frames, 0)}, start(0)}, later))
	}
	if got := read(3, start(1), data(2), data(3), start(4), data(5)); got.Warnings != nil || got.Has(picture.OtherPicture) {
		t.Errorf("in order: %v", got)
	}
	if got := read(3, start(3), data(4), start(1), data(2)); len(got.Images) != 3 || len(got.Warnings) != 1 {
		t.Errorf("out of order: %v", got)
	}
	if got := read(1, data(1)); len(got.Images) != 1 || !got.Has(picture.OtherPicture) {
		t.Errorf("data with no fcTL: %v", got)
	}
}

func TestFirstFrameMayBeSmallerThanTheCanvas(t *testing.T) {
	source := picturetest.MustRead(t, Format, animation(2, 2))
	got := picturetest.MustRead(t, Format, source.Rewrite(t, Format))
	if !source.Has(picture.OtherPicture) || got.Info != source.Info || got.Images[0].X != 1 || !got.HasPixelsOf(source) {
		t.Errorf("%+v became %+v", source.Info, got.Info)
	}
}

func TestDelaysKeepTheAnimationsLength(t *testing.T) {
	for _, delay := range []time.Duration{0, time.Second / 30, 1001 * time.Second / 30000, time.Second / 65521, 70_001 * time.Millisecond, 10_000_001 * time.Millisecond} {
		frames := slices.Repeat([]picturetest.Image{picturetest.Scene(1, 1)}, 50)
		for i := range frames {
			frames[i].Delay = delay
		}
		_, got := picturetest.Decode(t, Format, picturetest.Encode(t, Format, picture.Info{Animated: true}, picture.WriteOptions{}, frames...))
		var length time.Duration
		for _, frame := range got {
			length += frame.Delay
		}
		if (length - 50*delay).Abs() > delay/10_000 {
			t.Errorf("50 frames of %v last %v", delay, length)
		}
	}
}

func TestFramesShareTheirBuffers(t *testing.T) {
	if testing.Short() {
		t.Skip("it counts allocations, which the race detector adds to")
	}
	const frames = 2000
	file := animation(frames, frames)
	if allocated := picturetest.Allocated(func() { picturetest.MustRead(t, Format, file) }); allocated > frames*4096 {
		t.Errorf("%d bytes a frame", allocated/frames)
	}
}
