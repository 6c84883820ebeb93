package iptc

import (
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/picture/xmp"
)

func set(number byte, value string) string {
	return string([]byte{mark, applicationRecord, number, 0, byte(len(value))}) + value
}

func TestRecordsGoIntoXMP(t *testing.T) {
	records := set(setVersion, "\x00\x04") + set(25, "sea") + set(25, "caf\xe9") + set(setDateCreated, "20200102") + set(setTimeCreated, "030405+0100")
	packet, _ := xmp.Parse(nil)
	if !AddTo(packet, []byte(records+"\x00\x00")) {
		t.Error("something had no place")
	}
	for _, want := range []string{"<rdf:Bag><rdf:li>sea</rdf:li><rdf:li>café</rdf:li></rdf:Bag>", ">2020-01-02T03:04:05+01:00<"} {
		if !strings.Contains(string(packet.Bytes()), want) {
			t.Errorf("no %s in %s", want, packet.Bytes())
		}
	}
	for more, isWhole := range map[string]bool{"": true, set(25, "other"): false, set(7, "no place"): false, "junk": false} {
		if again, _ := xmp.Parse(packet.Bytes()); AddTo(again, []byte(records+more)) != isWhole {
			t.Errorf("with %q, want %v", more, isWhole)
		}
	}
}

func TestPreviewAndPadding(t *testing.T) {
	title := set(5, "a\x00")
	if got := Unpadded(WithoutPreview([]byte(set(setLastPreview, "pixels") + title + "\x00"))); string(got) != title {
		t.Errorf("got %q", got)
	}
	if HasContent([]byte(set(setVersion, "\x00\x04"))) || !HasContent([]byte(title)) {
		t.Error("a version is no content, and a title is")
	}
}
