package jpeg

import (
	"bytes"
	"testing"

	"github.com/satkit-go/satkit/internal/picture"
)

func TestOnlyAGainMapOutlivesAResize(t *testing.T) {
	const otherEye, noClass = 0x020002, 0
	resized := picture.Change{Size: true}
	marked := withSegment(encode(t, scene, 0, 0), markerAPP2, isoGainMapPrefix)
	for _, mark := range append([]string{""}, gainMapMarks...) {
		class := map[bool]uint32{true: gainMapClass, false: noClass}[mark == ""]
		file, pictures := withPictures(t, marked, otherEye, noClass, class)
		copy(file[len(file)-len(pictures[2])+len(startOfPicture)+100:], mark) // only its start is parsed
		wanted := file[len(file)-len(pictures[2]):]
		out, lost, _ := rewrite(t, append(file, video...), resized)
		at := bytes.Index(out, []byte(indexPrefix)) + len(indexPrefix)
		index := parseIndex(out[at:], int64(at))
		if len(index.entries) != 2 || lost != "frames video" || !bytes.Contains(out[:len(out)-len(wanted)], []byte(isoGainMapPrefix)) {
			t.Fatalf("%q: %d entries, and lost %q", mark, len(index.entries), lost)
		}
		if second := index.region(index.entries[1]); !bytes.Equal(out[second.at:], wanted) || second.size != int64(len(wanted)) {
			t.Errorf("%q: the index says %v", mark, second)
		}
	}
	cropped, _ := withPictures(t, marked, gainMapClass)
	stereo, _ := withPictures(t, marked, otherEye)
	for change, file := range map[picture.Change][]byte{{Size: true, Geometry: true}: cropped, resized: stereo} {
		if out, lost, _ := rewrite(t, file, change); lost != "frames" || bytes.Contains(out, []byte(indexPrefix)) || bytes.Contains(out, []byte(isoGainMapPrefix)) {
			t.Errorf("%+v: lost %q, or left a promise", change, lost)
		}
	}
}
