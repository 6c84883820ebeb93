package exif

import (
	"bytes"
	"testing"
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
