package jpeg

import (
	"bytes"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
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

func TestOnlyAPromiseOfVideoMakesATrailerOne(t *testing.T) {
	const samsungsTags, unknown = "Image_UTC_Data SEFT", "some bytes"
	for _, c := range []struct{ property, trailer, wantLost string }{
		{`c:MotionPhoto="1"`, unknown, "video"},
		{`c:MicroVideo='1'`, unknown, "video"},
		{`c:Semantic="MotionPhoto"`, unknown, "video"},
		{`c:MotionPhoto="0" c:MotionPhotoVersion="1"`, unknown, string(media.LostUnexplained)},
		{`c:MotionPhoto="1"`, samsungsTags, ""},
	} {
		packet := `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:c="urn:c"><rdf:Description ` + c.property + `/></rdf:RDF>`
		file := append(withSegment(encode(t, scene, 0, 0), markerAPP1, xmpPrefix+packet), c.trailer...)
		if out, lost, _ := rewrite(t, file, picture.Change{Size: true}); lost != c.wantLost || bytes.HasSuffix(out, []byte(c.trailer)) != (lost == "") {
			t.Errorf("%s with %q: lost %q, want %q", c.property, c.trailer, lost, c.wantLost)
		}
	}
}

func TestAGainMapMayHaveItsOwnMPFSegment(t *testing.T) {
	const tagVersion = 0xB000
	for entries, wantLost := range map[int]string{0: "", 2: "frames"} {
		tags := ifd.Directory{tagVersion: {Type: ifd.Undefined, Data: []byte("0100")}}
		if entries > 0 {
			tags[tagPictures] = ifd.Field{Type: ifd.Undefined, Data: make([]byte, entries*entrySize)}
		}
		file, pictures := withPictures(t, encode(t, scene, 0, 0), 0)
		copy(file[len(file)-len(pictures[0])+len(startOfPicture):], isoGainMapPrefix+indexPrefix+string(ifd.Block(tags)))
		if _, lost, _ := rewrite(t, file, picture.Change{Size: true}); lost != wantLost {
			t.Errorf("with %d entries of its own: lost %q, want %q", entries, lost, wantLost)
		}
	}
}

func TestAShortLastPictureStaysInTheIndex(t *testing.T) {
	const missing = 2
	file, pictures := withPictures(t, encode(t, scene, 0, 0), gainMapClass)
	want := pictures[0][:len(pictures[0])-missing]
	for _, change := range []picture.Change{{}, {Size: true}} {
		out, lost, warnings := rewrite(t, file[:len(file)-missing], change)
		at := bytes.Index(out, []byte(indexPrefix)) + len(indexPrefix)
		index := parseIndex(out[at:], int64(at))
		if len(index.entries) != 2 || lost != "" || len(warnings) != 1 {
			t.Fatalf("%+v: %d entries, lost %q, and warnings %q", change, len(index.entries), lost, warnings)
		}
		if second := index.region(index.entries[1]); !bytes.Equal(out[second.at:], want) || second.size != int64(len(want)) {
			t.Errorf("%+v: the index says %v", change, second)
		}
	}
}
