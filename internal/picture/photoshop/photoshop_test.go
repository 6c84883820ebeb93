package photoshop

import (
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/picture"
)

func TestEachResourceHasAKind(t *testing.T) {
	const resources = "8BIM\x04\x04\x00\x00\x00\x00\x00\x03iim\x00" + "8BIM\x04\x0c\x00\x00\x00\x00\x00\x02jp" +
		"8BIM\x07\xd0\x04Path\x00\x00\x00\x00\x00" + "8BIM\x04\x0b\x00\x00\x00\x00\x00\x02ur" + "8BIM\x04\x0d\x00\x00\x00\x00\x00\x00"
	iptc, pieces := Read([]byte(resources+"8BIM\x04\x00\x00\x00\x00\x00\x10\x00cut"), "home")
	var kinds []picture.Kind
	for _, piece := range pieces {
		kinds = append(kinds, piece.Kind)
	}
	if want := []picture.Kind{picture.Derived, picture.Outline, picture.Private, picture.Hint, picture.Damaged}; string(iptc) != "iim" || !slices.Equal(kinds, want) {
		t.Errorf("got %q and %v", iptc, kinds)
	}
	if got := Write(iptc, pieces); string(got) != resources {
		t.Errorf("got %q", got)
	}
}
