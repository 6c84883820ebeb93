package jpeg

import (
	"bytes"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func TestFittedCodesAreShortestAndLegal(t *testing.T) {
	var steep, even, lone [256]int64
	for i := range 40 {
		steep[i] = 1 << i // whose Huffman code would be 40 bits long
	}
	for i := range even {
		even[i] = 1
	}
	lone[7] = 9
	for _, c := range []struct {
		counts [256]int64
		want   []byte // the first counts of codes
	}{
		{[256]int64{8, 1, 4, 2}, []byte{1, 1, 1, 1, 0}},
		{lone, []byte{1, 0}},
		{even, []byte{0, 0, 0, 0, 0, 0, 0, 255, 1, 0}},
		{steep, []byte{1, 1, 1, 1, 1, 1, 1, 1}},
	} {
		spec, coded := fitHuffman(&c.counts), c.counts
		fits := spec.eachCode(func(symbol byte, code, length uint32) {
			if coded[symbol] = 0; code == 1<<length-1 {
				t.Errorf("symbol %d is all ones", symbol)
			}
		})
		if !fits || coded != [256]int64{} || !bytes.HasPrefix(spec.counts[:], c.want) {
			t.Errorf("%v, want %v", spec.counts, c.want)
		}
	}
}

// Our reader is the oracle, since libjpeg takes no values this large.
func TestAnyCoefficientsComeBack(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, isProgressive := range []bool{false, true} {
		l := newLayout(512, 256, spaceGrey, []channel{{h: 1, v: 1, quant: exampleQuant[0]}})
		var file media.Buffer
		e, err := newEncoder(new(media.Env), &file, new(picture.Metadata), l, inverseOrder, l.script(isProgressive))
		var strips []strip
		for y := 0; y < l.mcusHigh && err == nil; y++ {
			strips = append(strips, l.newStrip())
			for x := range strips[y][0][0] {
				strips[y][0][0][x] = wildBlock(random)
				strips[y][0][0][x][0] /= 2
			}
			err = e.add(strips[y])
		}
		if err != nil || e.Close() != nil {
			t.Fatal(err)
		}
		r, err := open(new(media.Env), media.FromBytes(file.Bytes), picture.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		c := NewCarrier(r, func(err error) error { return err })
		c.source = c.layout(picture.Gray)
		for y, want := range strips {
			var got cargo
			if err := c.load(&got); err != nil || !slices.Equal(got.blocks[0][0], want[0][0]) {
				t.Fatalf("progressive %v, row %d: %v", isProgressive, y, err)
			}
		}
	}
}

func TestSizesAreJpegtrans(t *testing.T) {
	// The flat one has more empty blocks in a row than one symbol can count.
	flat := picturetest.Image{Frame: picture.Frame{Width: 640, Height: 480, Layout: picture.Layout{Model: picture.Gray, Depth: 8}}, Pixels: make([]byte, 640*480)}
	for _, img := range []picturetest.Image{scene, flat, picturetest.Noise(250, 203, scene.Layout), picturetest.Scene(1, 1)} {
		for _, options := range []picture.WriteOptions{{Quality: 100}, {Quality: 85}, {Quality: 20, Subsampling: 422}} {
			baseline := picturetest.Encode(t, Format, picture.Info{}, options, img)
			options.Progressive = true
			progressive := picturetest.Encode(t, Format, picture.Info{}, options, img)
			want := oracle.Run(t, baseline, "djpeg", "-strict")
			if !bytes.Equal(oracle.Run(t, progressive, "djpeg", "-strict"), want) || !bytes.Contains(progressive, []byte{0xFF, markerSOF2}) {
				t.Errorf("%d wide, %+v: it is not the same picture, in progressive form", img.Width, options)
			}
			for flags, file := range map[string][]byte{"-optimize": baseline, "-progressive": progressive} {
				if theirs := oracle.Run(t, file, "jpegtran", strings.Fields(flags)...); 100*len(file) > 101*len(theirs) {
					t.Errorf("%d wide, %+v: %d bytes, and %d from jpegtran %s", img.Width, options, len(file), len(theirs), flags)
				}
			}
		}
	}
}

func TestTokensBeyondMemory(t *testing.T) {
	img := picturetest.Noise(1024, 3*chunksInMemory*chunkTokens/2/1024, picture.Layout{Model: picture.Gray, Depth: 8})
	for i := range 1024 * img.Height * 3 / 4 { // a grainy sky, whose tables would not suit the ground
		img.Pixels[i] = 120 + img.Pixels[i]%16
	}
	write := func(threads int) (file media.Buffer, held int64) {
		meter := new(picturetest.Meter)
		env := &media.Env{Threads: threads, Budget: meter}
		defer env.Close()
		if err := picturetest.Write(env, Format, &file, picture.Info{}, picture.WriteOptions{Quality: 100}, 64, img); err != nil {
			t.Fatal(err)
		}
		return file, meter.Peak()
	}
	spooled, held := write(2)
	if held > 0 {
		t.Errorf("%d bytes were held", held)
	}
	missing := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	if inMemory, held := write(1); held == 0 || !bytes.Equal(inMemory.Bytes, spooled.Bytes) {
		t.Errorf("without a temporary folder, %d bytes were counted and the file has %d of %d", held, len(inMemory.Bytes), len(spooled.Bytes))
	}
	if theirs := oracle.Run(t, spooled.Bytes, "jpegtran", "-strict", "-optimize"); 100*len(spooled.Bytes) > 101*len(theirs) {
		t.Errorf("%d bytes, and %d from jpegtran", len(spooled.Bytes), len(theirs))
	}
}

func TestDCMovesAreNearAndUndoEachOther(t *testing.T) {
	for step := 1; step < 300; step++ {
		for offset := 1; offset <= 255; offset++ {
			up := dcMoveFor(offset, step)
			finer := step / up.times
			miss := up.plus*finer - dcPerLevel*offset
			if max(miss, -miss) >= dcPerLevel || step < 16 && up.times > 1 || dcMoveFor(-offset, finer) != (dcMove{1, -up.plus}) {
				t.Fatalf("step %d, offset %d: %+v", step, offset, up)
			}
		}
	}
}
