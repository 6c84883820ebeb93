package jpeg

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
	"github.com/satkit-go/satkit/internal/picture/policy"
)

var tone = picture.Change{Levels: true}

// rewrite takes a file through the policy, from a file and through pipes, and lists what is lost.
func rewrite(t *testing.T, file []byte, change picture.Change) (out []byte, lost string, warnings []string) {
	t.Helper()
	var written media.Buffer
	var piped bytes.Buffer
	var notes media.Notes
	for to, src := range map[io.Writer]*media.Source{&written: media.FromBytes(file), &piped: media.FromPipe(iotest.HalfReader(bytes.NewReader(file)))} {
		env := new(media.Env)
		defer env.Close()
		r, err := open(env, src, picture.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		frame, _ := r.NextFrame()
		img := picturetest.Image{Frame: frame, Pixels: make([]byte, frame.Height*frame.RowBytes())}
		if err := r.ReadRows(img.Pixels); err != nil {
			t.Fatal(err)
		}
		if _, err := r.NextFrame(); !errors.Is(err, io.EOF) {
			t.Fatal(err)
		}
		account := policy.Account{Env: env, Output: Format, KeepsFormat: true}
		img.Meta = account.Settle(&frame, change)
		account.SettleLate()
		if err := picturetest.Write(env, Format, to, picture.Info{}, picture.WriteOptions{Quality: 50}, 8, img); err != nil {
			t.Fatal(err)
		}
		notes = env.Notes()
	}
	if !bytes.Equal(written.Bytes, piped.Bytes()) {
		t.Error("a pipe gives other bytes than a file")
	}
	for _, loss := range notes.Losses {
		lost += string(loss.Kind) + " "
	}
	return written.Bytes, strings.TrimSpace(lost), notes.Warnings
}

func withSegment(file []byte, marker byte, data string) []byte {
	return slices.Concat(file[:2], appendSegment(nil, marker, []byte(data)), file[2:])
}

// withPictures appends a small picture of each type, after padding, and lists them in an index.
func withPictures(tb testing.TB, file []byte, types ...uint32) (whole []byte, pictures [][]byte) {
	const indexAt, padding = 10, 3
	build := func(firstSize int) []byte {
		list, at := ifd.Ints(ifd.Long, hasDependants|0x030000, firstSize, 0, 2).Data, firstSize
		pictures = nil
		for i, kind := range types {
			pictures = append(pictures, append(make([]byte, padding), encode(tb, picturetest.Scene(8+i, 8), 0, 0)...))
			list = append(list, ifd.Ints(ifd.Long, int(kind), len(pictures[i])-padding, at+padding-indexAt, 0).Data...)
			at += len(pictures[i])
		}
		block := ifd.Block(ifd.Directory{tagPictureCount: ifd.Ints(ifd.Long, 1+len(types)), tagPictures: {Type: ifd.Undefined, Data: list}})
		return withSegment(file, markerAPP2, indexPrefix+string(block))
	}
	whole = build(len(build(0)))
	for i := range pictures {
		whole, pictures[i] = append(whole, pictures[i]...), pictures[i][padding:]
	}
	return whole, pictures
}

const (
	largePreview = previewClass | 1
	gainMap      = 0x050000
	video        = "\x00\x00\x00\x18ftypmp42 and so on"
)

func TestOtherPicturesKeepTrueOffsets(t *testing.T) {
	file, pictures := withPictures(t, encode(t, scene, 0, 0), largePreview, gainMap)
	file = append(file, video...)
	out, lost, _ := rewrite(t, file, tone)
	at := bytes.Index(out, []byte(indexPrefix)) + len(indexPrefix)
	index := parseIndex(out[at:], int64(at))
	if len(index.entries) != 2 || lost != "" || bytes.Contains(out, pictures[0]) || !bytes.HasSuffix(out, []byte(video)) {
		t.Fatalf("%d entries, and lost %q", len(index.entries), lost)
	}
	first, second := index.region(index.entries[0]), index.region(index.entries[1])
	if !bytes.Equal(out[second.at:][:second.size], pictures[1]) || !bytes.HasSuffix(out[:first.size], []byte{0xFF, markerEOI}) {
		t.Errorf("the index says %v and %v", first, second)
	}
	if index.order.Uint32(index.entries[0])&hasDependants != 0 {
		t.Error("the preview is still promised")
	}
	if out, lost, _ := rewrite(t, file, picture.Change{Content: true}); lost != "frames video" || bytes.Contains(out, []byte(indexPrefix)) {
		t.Errorf("an overlay loses %q", lost)
	}
	if got := oracle.Run(t, out, "exiftool", "-b", "-MPImage2", "-"); !bytes.Equal(got, pictures[1]) {
		t.Error("exiftool finds another picture")
	}
}

func TestEverySegmentAndTrailerHasAPlace(t *testing.T) {
	plain := encode(t, scene, 0, 0)
	noEnd := plain[:len(plain)-2]
	previewOnly, _ := withPictures(t, plain, largePreview)
	const preview = "\xFF\xD8\xFF\xDA\x00\x02mark\xFF\xD9"
	camera := withSegment(plain, markerAPP1, exifPrefix+string(ifd.Block(ifd.Directory{ifd.TagExif: {Inner: ifd.Directory{ifd.TagMakerNote: ifd.Ints(ifd.Byte, 1)}}})))
	for name, c := range map[string]struct {
		file []byte
		want string // whether its mark is kept; losses; the count of warnings
	}{
		"private":               {withSegment(plain, markerAPP0+5, "mark"), "true  0"},
		"JFXX":                  {withSegment(plain, markerAPP0, thumbnailPrefix+"mark"), "false  0"},
		"Photoshop's thumbnail": {withSegment(plain, markerAPP13, photoshopPrefix+"8BIM\x04\x0c\x00\x00\x00\x00\x00\x04mark"), "false  0"},
		"preview in a segment":  {withSegment(plain, markerAPP0+3, preview), "false  0"},
		"content credentials":   {withSegment(plain, markerAPP11, "JP\x00\x01\x00\x00\x00\x01\x00\x00\x00\x20jumb....jumdc2pa mark"), "false  0"},
		"half a profile":        {withSegment(plain, markerAPP2, iccPrefix+"\x01\x02mark"), "false damaged_bytes 0"},
		"unreadable EXIF":       {withSegment(plain, markerAPP1, exifPrefix+"mark"), "false damaged_bytes 0"},
		"stray bytes":           {slices.Concat(plain[:20], []byte("mark"), plain[20:]), "false unexplained_bytes 0"},
		"a late comment":        {slices.Concat(noEnd, appendSegment(nil, markerCOM, []byte("mark")), plain[len(noEnd):]), "true  0"},
		"a late segment, cut":   {slices.Concat(noEnd, []byte("\xFF\xFE\x10\x00mark")), "false damaged_bytes 0"},
		"padding":               {slices.Concat(plain, make([]byte, 100_000)), "false  0"},
		"data after padding":    {slices.Concat(plain, make([]byte, 100_000), []byte("mark")), "true  0"},
		"a listed preview":      {previewOnly, "false  0"},
		"a maker's preview":     {slices.Concat(camera, []byte(preview)), "false  0"},
		"Minolta's preview":     {slices.Concat(camera, make([]byte, 500), []byte("\x02"+preview[1:])), "false  0"},
		"a second picture":      {slices.Concat(plain, []byte(preview)), "true  0"},
		"no end mark":           {noEnd, "false  1"},
		"half an end mark":      {plain[:len(plain)-1], "false  1"},
		"a trailer for an end":  {slices.Concat(noEnd, []byte("\x00\xFF\x00mark\xFF\xD8SEFT")), "true  1"},
	} {
		out, lost, warnings := rewrite(t, c.file, tone)
		hasMark := bytes.Contains(out, []byte("mark"))
		if got := fmt.Sprint(hasMark, " ", lost, " ", len(warnings)); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		if !hasMark && (!bytes.HasSuffix(out, plain[len(noEnd):]) || bytes.Count(out, []byte(startOfPicture)) != 1) {
			t.Errorf("%s: something follows the end", name)
		}
	}
}

func TestEXIFIsFoundWhateverPadsItsName(t *testing.T) {
	block := ifd.Block(ifd.Directory{ifd.TagOrientation: ifd.Ints(ifd.Short, 6)})
	_, got := picturetest.Decode(t, Format, withSegment(encode(t, scene, 0, 0), markerAPP1, "Exif\x00\xFF"+string(block)))
	if meta := got[0].Meta; meta.Orientation != 6 || !bytes.Equal(meta.EXIF, block) {
		t.Errorf("got orientation %d, and %q", meta.Orientation, meta.EXIF)
	}
}

func TestAMissingScanIsNoMissingEndMark(t *testing.T) {
	file := fromCJPEG(t, scene, "-progressive")
	if _, warnings, err := read(file[:len(file)-2], picture.ReadOptions{}); err != nil || len(warnings) != 1 {
		t.Errorf("with every scan: %v, %q", err, warnings)
	}
	if _, _, err := read(file[:bytes.LastIndex(file, []byte{0xFF, markerDHT})], picture.ReadOptions{}); !errors.Is(err, media.ErrDamaged) {
		t.Errorf("without the last: %v", err)
	}
}

func TestLimitsOnWhatRepeats(t *testing.T) {
	plain := encode(t, scene, 0, 0)
	segments := slices.Concat(plain[:2], bytes.Repeat(appendSegment(nil, markerDRI, []byte{0, 0}), picture.MaxPieces), plain[2:])
	if _, _, err := read(segments, picture.ReadOptions{}); !errors.Is(err, media.ErrLimit) {
		t.Errorf("segments: %v", err)
	}
	const blocks = 1024
	d := &decoder{components: []component{{h: 1, v: 1}}, mcusWide: blocks, mcusHigh: blocks, offset: func() int64 { return 0 }}
	for passes := 1; passes <= maxPasses+1; passes++ {
		if err := d.countVisits(&scan{components: []*component{&d.components[0]}}); errors.Is(err, media.ErrLimit) != (passes > maxPasses) {
			t.Fatalf("after %d passes: %v", passes, err)
		}
	}
}

func TestAPartLargerThanItsStripIsRefused(t *testing.T) {
	file := encode(t, picturetest.Scene(8, 8), 0, 0)
	decoder := &PartDecoder{Width: 8, Samples: 3, MaxHeight: 8, Hold: new(media.Env).NewHold()}
	if err := decoder.Decode(make([]byte, 8*8*3), file); err != nil {
		t.Fatal(err)
	}
	binary.BigEndian.PutUint16(file[bytes.Index(file, []byte{0xFF, markerSOF0})+5:], 65000)
	if err := decoder.Decode(make([]byte, 8*8*3), file); !errors.Is(err, errPartSize) {
		t.Error(err)
	}
}
