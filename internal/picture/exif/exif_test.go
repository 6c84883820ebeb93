package exif

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

func TestWithOrientation(t *testing.T) {
	// One directory with a camera's make, whose text lies behind it.
	block := []byte("II*\x00\x08\x00\x00\x00\x01\x00\x0f\x01\x02\x00\x05\x00\x00\x00\x1a\x00\x00\x00\x00\x00\x00\x00Acme\x00")
	for _, source := range [][]byte{nil, []byte("junk"), block} {
		turned := WithOrientation(source, 6)
		if back := WithOrientation(turned, 1); Orientation(turned) != 6 || Orientation(back) != 1 || len(back) != len(turned) {
			t.Errorf("%q: got %q", source, turned)
		}
	}
	if turned := WithOrientation(block, 3); !bytes.Equal(turned[8:len(block)], block[8:]) {
		t.Error("bytes moved")
	}
	if WithOrientation(nil, 1) != nil {
		t.Error("an upright picture got a block")
	}
}

const preview = "\xFF\xD8\xFF\xDB\x00\x04qt\xFF\xDA\x00\x02the old pixels\xFF\xD9"

// cameraBlock has a preview in its maker note, and a thumbnail at its end.
func cameraBlock() []byte {
	note := binary.LittleEndian.AppendUint32([]byte("Maker\x00\x02\x02\x04\x00\x01\x00\x00\x00"), uint32(len(preview)))
	first := ifd.Directory{271: {Type: ifd.ASCII, Data: []byte("Acme\x00")}, ifd.TagExif: {Inner: ifd.Directory{
		ifd.TagMakerNote: {Type: ifd.Undefined, Data: append(note, preview+"settings"...)},
		tagSubjectArea:   ifd.Ints(ifd.Short, 1, 2, 3, 4),
		tagPixelsWide:    ifd.Ints(ifd.Short, 40), tagPixelsHigh: ifd.Ints(ifd.Short, 30),
	}}}
	build := func(thumbnailAt int) []byte {
		e := ifd.NewEncoder(ifd.Classic, 8)
		e.Add(first)
		e.Add(ifd.Directory{tagThumbnailAt: ifd.Ints(ifd.Long, thumbnailAt), tagThumbnailSize: ifd.Ints(ifd.Long, len(preview))})
		return append(e.Header(), e.Bytes()...)
	}
	return append(build(len(build(0))), preview...)
}

func TestPreviewsGoAndNothingMoves(t *testing.T) {
	source := cameraBlock()
	b := Parse(source)
	b.RemovePreviews()
	got := b.Bytes()
	if bytes.Contains(got, []byte("old pixels")) || len(got) != len(source)-len(preview) || b.secondAt != 0 || b.IsDamaged() {
		t.Errorf("got %q", got)
	}
	if bytes.Index(got, []byte("settings")) != bytes.Index(source, []byte("settings")) || !bytes.Contains(got, []byte("\x02\x02\x04\x00\x01\x00\x00\x00\x00\x00\x00\x00")) {
		t.Errorf("the maker note moved, or still has a length for its preview: %q", got)
	}
	if !bytes.Equal(source, cameraBlock()) {
		t.Error("the source changed")
	}
}

func TestSizesAndPlaces(t *testing.T) {
	b := Parse(cameraBlock())
	b.SetSize(70_000, 9)
	b.RemovePlaces()
	if d := Parse(b.Bytes()).details(); d.Int(tagPixelsWide, 0) != 70_000 || d.Int(tagPixelsHigh, 0) != 9 || d.Has(tagSubjectArea) || len(d) != 3 {
		t.Errorf("got %v", d)
	}
}

func TestShrinkLeavesOutTheLargest(t *testing.T) {
	b := Parse(cameraBlock())
	b.Set(ifd.Directory{ifd.TagDescription: {Type: ifd.ASCII, Data: make([]byte, 1000)}, ifd.TagOrientation: ifd.Ints(ifd.Short, 6)})
	if b.Shrink(500) || len(b.Bytes()) > 500 || !b.HasMakerNote() || Orientation(b.Bytes()) != 6 || b.Tags().Has(ifd.TagDescription) {
		t.Errorf("got %v", b.Tags())
	}
}

func FuzzEdits(f *testing.F) {
	f.Add(cameraBlock())
	f.Add(WithOrientation(nil, 3))
	f.Fuzz(func(t *testing.T, data []byte) {
		source := bytes.Clone(data)
		b := Parse(data)
		b.RemovePreviews()
		b.SetSize(3, 4)
		b.RemovePlaces()
		b.Set(ifd.ResolutionTags(picture.Resolution{X: 300, Y: 150}))
		b.SetOrientation(6)
		b.Shrink(200)
		if !bytes.Equal(data, source) || len(b.Bytes()) > 200 {
			t.Errorf("the source changed, or %d bytes are left", len(b.Bytes()))
		}
	})
}
