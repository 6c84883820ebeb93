package tiff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

const dataAt = 8

func long(values ...int) ifd.Field { return ifd.Ints(ifd.Long, values...) }

// fileOf makes pages of two grey pixels, which the given tags alter.
func fileOf(data []byte, pages ...ifd.Directory) []byte {
	e := ifd.NewEncoder(ifd.Classic, int64(dataAt+len(data)))
	for _, tags := range pages {
		d := ifd.Directory{
			ifd.TagWidth: long(2), ifd.TagHeight: long(1), tagBitsPerSample: long(8), tagPhotometric: long(blackIsZero),
			ifd.TagStripOffsets: long(dataAt), ifd.TagStripSizes: long(len(data)),
		}
		maps.Copy(d, tags)
		e.Add(d)
	}
	return slices.Concat(e.Header(), data, e.Bytes())
}

func read(file []byte) ([]picturetest.Image, media.Notes, error) {
	env := new(media.Env)
	_, images, err := picturetest.Read(env, Format, media.FromBytes(file), picture.ReadOptions{}, 16)
	return images, env.Notes(), err
}

func throughTiffcp(tb testing.TB, file []byte, flags string) []byte {
	from, to := filepath.Join(tb.TempDir(), "from.tif"), filepath.Join(tb.TempDir(), "to.tif")
	if err := os.WriteFile(from, file, 0o600); err != nil {
		tb.Fatal(err)
	}
	oracle.Run(tb, nil, "tiffcp", append(strings.Fields(flags), from, to)...)
	file, err := os.ReadFile(to)
	if err != nil {
		tb.Fatal(err)
	}
	return file
}

var (
	codings = []string{"-c none", "-c lzw:2", "-c zip", "-c zstd:2", "-c packbits", "-c jpeg:r:100"}
	layouts = []string{" -r 16", " -t -w 16 -l 32", " -r 16 -p separate -B -8"}
)

func TestAgreesWithLibtiff(t *testing.T) {
	img := picturetest.Scene(41, 37)
	ours := picturetest.Encode(t, Format, picture.Info{}, picture.WriteOptions{}, img, img)
	for _, coding := range codings {
		for _, layout := range layouts {
			got, notes, err := read(throughTiffcp(t, ours, coding+layout))
			if err != nil || notes.Losses != nil || len(got) != 2 {
				t.Fatalf("%s: %v, %v", coding+layout, err, notes)
			}
			if !bytes.Equal(got[1].Pixels, img.Pixels) && (!strings.Contains(coding, "jpeg") || picturetest.PSNR(got[1].Pixels, img.Pixels) < 45) {
				t.Errorf("%s: other pixels", coding+layout)
			}
		}
	}
}

func TestEveryTagHasAPlace(t *testing.T) {
	text := func(value string) ifd.Field { return ifd.Field{Type: ifd.ASCII, Data: []byte(value + "\x00")} }
	file := fileOf([]byte{1, 2}, ifd.Directory{
		33550: long(1), 42113: text("0"), 65000: text("private"), 65001: text("unreadable"),
		tagGDALMetadata: text(`<Item name="UNIT">m</Item><Item name="STATISTICS_MEAN" sample="0">3</Item>`),
	}, ifd.Directory{tagSubfileType: long(reducedCopy), ifd.TagWidth: long(1)}, ifd.Directory{tagSubfileType: long(reducedCopy)})
	entry := bytes.Index(file, binary.LittleEndian.AppendUint16(nil, 65001))
	binary.LittleEndian.PutUint32(file[entry+8:], 1<<20)
	got, _, err := read(file)
	if err != nil || len(got) != 1 {
		t.Fatal(len(got), err)
	}
	var kinds []picture.Kind
	for _, piece := range got[0].Meta.Pieces {
		kinds = append(kinds, piece.Kind)
	}
	want := []picture.Kind{picture.Placed, picture.Private, picture.Derived, picture.Calibration, picture.Private, picture.Derived, picture.OtherPicture, picture.Damaged}
	if !slices.Equal(kinds, want) || string(got[0].Meta.Pieces[1].Data) != `<Item name="UNIT">m</Item>`+"\x00" {
		t.Errorf("got %+v", got[0].Meta.Pieces)
	}
}

func TestWhatIsNoPageHasAPlace(t *testing.T) {
	content := bytes.Repeat([]byte("more"), 100)
	page := ifd.Directory{ifd.TagWidth: long(1200), ifd.TagHeight: long(600)}
	reduced := func(width, height int) ifd.Directory {
		return ifd.Directory{tagSubfileType: long(reducedCopy), ifd.TagWidth: long(width), ifd.TagHeight: long(height)}
	}
	pixels, plain := make([]byte, 1200*600), fileOf([]byte{1, 2}, nil)
	copyAt := func(at int) []byte {
		return fileOf([]byte{1, 2}, nil, ifd.Directory{
			tagSubfileType: long(reducedCopy), ifd.TagWidth: long(1), ifd.TagStripOffsets: long(at), ifd.TagStripSizes: long(len(content)),
		})
	}
	for name, c := range map[string]struct {
		file []byte
		want []picture.Kind
	}{
		"data after the end":        {slices.Concat(plain, content), []picture.Kind{picture.Unexplained}},
		"padding":                   {slices.Concat(plain, make([]byte, 1000)), nil},
		"a smaller copy at the end": {slices.Concat(copyAt(len(copyAt(0))), content), []picture.Kind{picture.Derived}},
		"a level of a pyramid":      {fileOf(pixels, page, reduced(601, 300)), []picture.Kind{picture.Derived}},
		"a thumbnail with bars":     {fileOf(pixels, page, reduced(160, 120)), []picture.Kind{picture.Derived}},
		"a slide's label":           {fileOf(pixels, page, reduced(400, 400)), []picture.Kind{picture.OtherPicture}},
	} {
		got, _, err := read(c.file)
		if err != nil {
			t.Fatal(name, err)
		}
		if !slices.EqualFunc(got[0].Meta.Pieces, c.want, func(piece picture.Piece, kind picture.Kind) bool { return piece.Kind == kind }) {
			t.Errorf("%s: got %+v", name, got[0].Meta.Pieces)
		}
	}
}

func TestEXIFBecomesTagsAndBack(t *testing.T) {
	img := picturetest.Scene(2, 2)
	img.Meta.EXIF = ifd.Block(ifd.Directory{271: {Type: ifd.ASCII, Data: []byte("Acme\x00")}, ifd.TagExif: {Inner: ifd.Directory{33434: ifd.Ratio(0.004)}}})
	if _, got := picturetest.Decode(t, Format, picturetest.Encode(t, Format, picture.Info{}, picture.WriteOptions{}, img)); !bytes.Equal(got[0].Meta.EXIF, img.Meta.EXIF) {
		t.Errorf("got %q, want %q", got[0].Meta.EXIF, img.Meta.EXIF)
	}
}

func TestPagesShareTheirMetadata(t *testing.T) {
	img := picturetest.Scene(1, 1)
	img.Meta.ICC = make([]byte, 500_000)
	file := picturetest.Encode(t, Format, picture.Info{}, picture.WriteOptions{}, slices.Repeat([]picturetest.Image{img}, 200)...)
	got, _, err := read(file)
	if err != nil || len(file) > 600_000 || &got[0].Meta.ICC[0] != &got[199].Meta.ICC[0] {
		t.Errorf("%d bytes, %v", len(file), err)
	}
}

func TestAStripsSumIsChecked(t *testing.T) {
	var packed bytes.Buffer
	deflater := zlib.NewWriter(&packed)
	_, _ = deflater.Write(make([]byte, 16*16))
	_ = deflater.Close()
	data := packed.Bytes()
	data[len(data)-1]++
	tiles := ifd.Directory{ifd.TagWidth: long(32), tagTileWidth: long(16), tagTileHeight: long(16), tagTileOffsets: long(dataAt, dataAt), tagTileSizes: long(len(data), len(data))}
	for _, tags := range []ifd.Directory{{ifd.TagWidth: long(256)}, tiles} {
		tags[tagCompression] = long(compressionDeflate)
		if _, notes, err := read(fileOf(data, tags)); err != nil || len(notes.Losses) != 1 || notes.Losses[0].Kind != media.LostDamaged {
			t.Errorf("%v, %v", err, notes)
		}
	}
}

func TestStripsShareADecompressor(t *testing.T) {
	if testing.Short() {
		t.Skip("it counts allocations, which the race detector adds to")
	}
	const strips = 1000
	encoder, _ := zstd.NewWriter(nil, zstd.WithSingleSegment(false))
	data := encoder.EncodeAll([]byte{1, 2}, nil)
	file := fileOf(data, ifd.Directory{
		tagCompression: long(compressionZstd), ifd.TagHeight: long(strips), tagRowsPerStrip: long(1),
		ifd.TagStripOffsets: long(slices.Repeat([]int{dataAt}, strips)...), ifd.TagStripSizes: long(slices.Repeat([]int{len(data)}, strips)...),
	})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, _, err := read(file)
	if runtime.ReadMemStats(&after); err != nil || after.TotalAlloc-before.TotalAlloc > strips*1000 {
		t.Errorf("%d bytes a strip, %v", (after.TotalAlloc-before.TotalAlloc)/strips, err)
	}
}

func TestWorkIsBoundedByThePage(t *testing.T) {
	const strips = 2000
	for name, file := range map[string][]byte{
		"a tile far past its page": fileOf(nil, ifd.Directory{
			ifd.TagHeight: long(1_000_000), tagTileWidth: long(4096), tagTileHeight: long(1_000_000), tagTileOffsets: long(0), tagTileSizes: long(0),
		}),
		"strips that share their bytes": fileOf(make([]byte, 1<<20), ifd.Directory{
			tagCompression: long(compressionJPEG), ifd.TagHeight: long(strips), tagRowsPerStrip: long(1),
			ifd.TagStripOffsets: long(slices.Repeat([]int{dataAt}, strips)...), ifd.TagStripSizes: long(slices.Repeat([]int{1 << 20}, strips)...),
		}),
		"a wide row": fileOf(nil, ifd.Directory{ifd.TagWidth: long(4_000_000), tagSamplesPerPixel: long(maxSamples)}),
	} {
		if _, _, err := read(file); !errors.Is(err, media.ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzTIFF(f *testing.F) {
	img := picturetest.Scene(19, 17)
	img.Meta.EXIF = ifd.Block(ifd.Directory{ifd.TagExif: {Inner: ifd.Directory{33434: ifd.Ratio(0.004)}}})
	ours := picturetest.Encode(f, Format, picture.Info{}, picture.WriteOptions{}, img, img)
	f.Add(ours)
	if _, err := exec.LookPath("tiffcp"); err == nil {
		for i, coding := range codings {
			f.Add(throughTiffcp(f, ours, coding+layouts[i%len(layouts)]))
		}
	}
	f.Fuzz(func(t *testing.T, file []byte) { picturetest.Fuzz(t, Format, file) })
}
