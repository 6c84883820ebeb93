package asf

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func word(n int) string { return string(le.AppendUint16(nil, uint16(n))) }

func wide(text string) (data string) {
	for _, unit := range utf16.Encode([]rune(text + "\x00")) {
		data += word(int(unit))
	}
	return data
}

func object(kind, body string) string {
	return soundtest.Padded(kind, guidSize) + soundtest.LE(uint32(headSize+len(body)), 0) + body
}

func descriptor(name string, valueType int, value string) string {
	return word(len(wide(name))) + wide(name) + word(valueType) + word(len(value)) + value
}

func record(name string, valueType int, value string) string {
	return soundtest.LE(0) + word(len(wide(name))) + word(valueType) + soundtest.LE(uint32(len(value))) + wide(name) + value
}

var specimen = object(Mark, soundtest.Padded("", headerFields)+
	object(description, word(4)+word(4)+word(0)+word(0)+word(0)+wide("一")+wide("A"))+
	object(extendedDescription, word(5)+descriptor("title", typeText, wide("一"))+descriptor("WM/Year", typeText, wide("1999"))+
		descriptor("WM/Track", 3, soundtest.LE(3))+descriptor("IsVBR", 2, soundtest.LE(1))+descriptor("WM/MCDI", typeBytes, "disc"))+
	object(headerExtension, soundtest.Padded("", extensionFields)+object(metadataLibrary, word(2)+record("Author", typeText, wide("B"))+
		record("WM/Picture", typeBytes, "\x04"+soundtest.LE(2)+wide("image/png")+wide("back")+"ab"))),
) + object("data", "sound")

func read(file string) (*File, error) {
	return Read(io.NewSectionReader(strings.NewReader(file), 0, int64(len(file))), sound.NewTally(new(media.Env)))
}

func TestEveryAttributeIsAccountedFor(t *testing.T) {
	f, err := read(specimen + specimen)
	if err != nil {
		t.Fatal(err)
	}
	const want = "[{TITLE 一} {ARTIST A} {DATE 1999} {TRACKNUMBER 4} {ARTIST B}] [{4 image/png back [97 98]}]"
	if got := fmt.Sprint(f.Meta.Tags, f.Meta.Covers); got != want {
		t.Errorf("got %s", got)
	}
	if len(f.Meta.Pieces) != 1 || f.Meta.Pieces[0].Name != "WMA's WM/MCDI" || f.End != int64(len(specimen)) {
		t.Errorf("got %v, and an end at %d", f.Meta.Pieces, f.End)
	}
}

func FuzzASF(f *testing.F) {
	f.Add(specimen)
	f.Fuzz(func(t *testing.T, file string) {
		if got, err := read(file); err == nil && got.End > int64(len(file)) {
			t.Errorf("an end at %d", got.End)
		}
	})
}
