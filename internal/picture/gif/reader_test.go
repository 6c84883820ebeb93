package gif

import (
	"bytes"
	"errors"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

// screen has a palette of red and green.
func screen(width, height int, aspect byte) string {
	return string(append(appendShorts([]byte("GIF89a"), width, height), hasPalette, 0, aspect, 255, 0, 0, 0, 255, 0))
}

// dot is a frame of one pixel, whose index is below 4.
func dot(method byte, x int, index byte) string {
	file := appendShorts([]byte{introducesExtension, labelControl, 4, method << disposalShift, 10, 0, 0, 0, introducesImage}, x, 0, 1, 1)
	return string(append(file, 0, 2, 2, 0x44|index<<3, 1, 0))
}

func application(name, data string) string {
	return string(appendSubBlocks(appendApplication(nil, name), []byte(data)))
}

func try(parts ...string) picturetest.Outcome {
	return picturetest.Try(Format, []byte(strings.Join(parts, "")))
}

func TestAgreesWithImageMagick(t *testing.T) {
	for _, flags := range []string{"", "-colors 2", "-colors 17"} {
		for _, height := range []int{1, 3, 53} {
			picturetest.AgreesWithMagick(t, Format, picturetest.Scene(69, height), "gif", flags+" -interlace GIF")
		}
		picturetest.AgreesWithMagick(t, Format, picturetest.Scene(69, 53), "gif", flags)
	}
}

func TestDisposalsAreThoseOfBrowsers(t *testing.T) {
	keep, restore := picture.DisposeKeep, picture.DisposePrevious
	for method, want := range []picture.Dispose{keep, keep, picture.DisposeClear, restore, restore, keep, keep, keep} {
		if got := try(screen(2, 1, 0), dot(byte(method), 0, 0), ";"); got.Err != nil || got.Images[0].Dispose != want {
			t.Errorf("method %d: %v", method, got)
		}
	}
}

func TestIndexPastThePaletteIsBlack(t *testing.T) {
	got := try(screen(1, 1, 0), dot(0, 0, 3), ";")
	if got.Err != nil || got.Images[0].Palette[3] != (color.NRGBA{A: 255}) {
		t.Errorf("got %v", got)
	}
}

func TestDamageAtTheEnd(t *testing.T) {
	start, frame := screen(1, 1, 0)+dot(0, 0, 0), dot(0, 0, 1)
	for name, c := range map[string]struct {
		end    string
		frames int
		isLost bool
	}{
		"no trailer":            {frame, 2, false},
		"a wrong trailer":       {frame + "x", 2, false},
		"no last terminator":    {frame[:len(frame)-1], 2, false},
		"a cut comment":         {"!\xfe\x09cut", 1, true},
		"junk":                  {"junk", 1, true},
		"junk before a frame":   {"junk" + frame + ";", 0, false},
		"a cut control block":   {frame[:4], 0, false},
		"only a control block":  {frame[:8], 0, false},
		"a frame without codes": {frame[:len(frame)-3], 0, false},
	} {
		got := try(start, c.end)
		if c.frames == 0 && !errors.Is(got.Err, media.ErrDamaged) || c.frames > 0 && !got.Complains() || len(got.Images) != c.frames || got.Has(picture.Damaged) != c.isLost {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestEachExtensionHasItsKind(t *testing.T) {
	for _, c := range []struct {
		extension string
		kind      picture.Kind
		isCarried bool
	}{
		{"!\xfe\x04caf\xe9\x00", picture.Twin, true},
		{"!\x01\x0c123456789012\x02hi\x00", picture.Private, false},
		{"!\x77\x01x\x00", picture.Private, true},
		{application("EXAMPLE 1.0", "data"), picture.Private, true},
		{application("ImageMagick", "gamma=0.454545"), picture.Hint, true},
		{application(loopApplication, "\x02size"), picture.Hint, true},
		{application("C2PA_GIF\x01\x00\x00", "jumb"), picture.Seal, true}, // which the policy never passes on
		{application(iccApplication, "one") + application(iccApplication, "two"), picture.Private, false},
	} {
		got := try(screen(1, 1, 0), c.extension, dot(0, 0, 0), ";")
		if len(got.Pieces) != 1 || got.Pieces[0].Kind != c.kind || bytes.Contains(got.Rewrite(t, Format), []byte(c.extension)) != c.isCarried {
			t.Errorf("%q: %v", c.extension, got)
		}
	}
}

func TestHeaderAndTrailingBytesComeBack(t *testing.T) {
	const twiceAsWide = 2*aspectUnit - aspectOffset
	got := picturetest.MustRead(t, Format, []byte(screen(1, 1, twiceAsWide)+dot(0, 0, 0)+";trailing"))
	resolution := got.Images[0].Meta.Resolution
	if out := got.Rewrite(t, Format); resolution.Y != 2*resolution.X || out[12] != twiceAsWide || !bytes.HasSuffix(out, []byte(";trailing")) {
		t.Errorf("%+v gives %q", resolution, out)
	}
}

func TestAWaitForTheUserStaysWithItsFrame(t *testing.T) {
	waiting := []byte(dot(1, 0, 1))
	waiting[len(controlMark)] |= waitsForUser
	got := try(screen(1, 1, 0), dot(1, 0, 0), string(waiting), dot(1, 0, 0), ";")
	var waits []bool
	for _, frame := range bytes.Split(got.Rewrite(t, Format), []byte(controlMark))[1:] {
		waits = append(waits, frame[0]&waitsForUser != 0)
	}
	if !slices.Equal(waits, []bool{false, true, false}) || !got.Has(picture.Private) {
		t.Errorf("%v; %v", waits, got)
	}
}

func TestPixelsOffTheScreenAreInTheAccount(t *testing.T) {
	if got := try(screen(1, 1, 0), dot(0, 0, 0), dot(0, 5, 0), ";"); len(got.Images) != 2 || !got.Has(picture.Unexplained) {
		t.Errorf("got %v", got)
	}
}

func TestLimits(t *testing.T) {
	for name, got := range map[string]picturetest.Outcome{
		"canvas times frames": try(screen(20_000, 20_000, 0), strings.Repeat(dot(0, 0, 0), 200), ";"),
		"comments":            try(screen(1, 1, 0), strings.Repeat("!\xfe\x00", picture.MaxPieces+1), dot(0, 0, 0), ";"),
	} {
		if !errors.Is(got.Err, media.ErrLimit) {
			t.Errorf("%s: %v", name, got.Err)
		}
	}
}

func FuzzGIF(f *testing.F) {
	img := picturetest.Noise(9, 7, picture.Layout{Model: picture.Indexed, Depth: 8})
	img.Meta = picture.Metadata{ICC: []byte("icc"), XMP: []byte("xmp"), Text: []picture.Text{{Key: "a", Value: "b"}}}
	f.Add(picturetest.Encode(f, Format, picture.Info{}, picture.WriteOptions{}, img))
	f.Add(slices.Concat([]byte(screen(2, 1, 9)), appendLoop(nil, 3), []byte(dot(2, 0, 1)+"!\x01\x01x\x00"+dot(4, 3, 3)+";more")))
	f.Fuzz(func(t *testing.T, file []byte) { picturetest.Fuzz(t, Format, file) })
}
