package bmp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

// fileOf puts before between the header and the data.
func fileOf(h header, before, data string) []byte {
	dataAt := fileHeaderSize + int(h.Size) + len(before)
	head, _ := binary.Append([]byte("BM"), binary.LittleEndian, []uint32{uint32(dataAt + len(data)), 0, uint32(dataAt)})
	head, _ = binary.Append(head, binary.LittleEndian, h)
	return append(head[:fileHeaderSize+h.Size], before+data...)
}

var (
	dot  = header{Size: fullHeaderSize, Width: 1, Height: 1, Planes: 1, Bits: 24, Space: spaceSRGB}
	runs = header{Size: infoHeaderSize, Width: 3, Height: 2, Planes: 1, Bits: 8, Compression: compressionRLE8, Colours: 1}
)

const (
	pixel   = "bgr\x00"
	twoRows = "\x03\x01\x00\x00\x00\x03\x00\x01\x02\x00"
)

func TestAgreesWithImageMagick(t *testing.T) {
	for _, flags := range []string{
		"", "-monochrome", "-colors 200 -type palette -compress rle", "-colors 9 -type palette -define bmp:format=bmp2",
		"-colors 9 -type palette -define bmp:format=bmp3", "-define bmp:subtype=RGB565", "-define bmp:subtype=ARGB1555", "-alpha set",
	} {
		for _, width := range []int{32, 69} {
			picturetest.AgreesWithMagick(t, Format, picturetest.Scene(width, 13), "bmp", flags)
		}
	}
}

func TestRunsNeedEveryPixelButNoEndMark(t *testing.T) {
	for data, complains := range map[string]bool{twoRows + "\x00\x01": false, twoRows + "\x00\x00\x00\x01": false, twoRows: true} {
		got := picturetest.MustRead(t, Format, fileOf(runs, pixel, data))
		if !bytes.Equal(got.Images[0].Pixels, []byte{0, 1, 2, 1, 1, 1}) || got.Complains() != complains {
			t.Errorf("%q: %v", data, got)
		}
	}
	if got := picturetest.Try(Format, fileOf(runs, pixel, twoRows[:4])); !errors.Is(got.Err, media.ErrDamaged) {
		t.Errorf("one row of two: %v", got)
	}
}

func TestAnEarlyEndMarkIsTold(t *testing.T) {
	got := picturetest.MustRead(t, Format, fileOf(runs, pixel, "\x03\x01\x00\x01"))
	if !bytes.Equal(got.Images[0].Pixels, []byte{0, 0, 0, 1, 1, 1}) || len(got.Warnings) != 1 {
		t.Errorf("%v: %v", got.Images[0].Pixels, got)
	}
}

func withProfile(space uint32, length int) header {
	h := dot
	h.Space, h.ProfileAt, h.ProfileLength = space, fullHeaderSize+uint32(len(pixel)), uint32(length)
	return h
}

func TestEachPartHasItsKind(t *testing.T) {
	const link = `C:\p.icc` + "\x00"
	spare := dot
	spare.Width, spare.Bits = 2, 32
	for _, c := range []struct {
		file    []byte
		kind    picture.Kind
		carried string
	}{
		{fileOf(dot, "gap!", pixel), picture.Unexplained, ""},
		{fileOf(dot, "", pixel+"trailing"), picture.Unexplained, "trailing"},
		{fileOf(withProfile(spaceLinked, len(link)), "", pixel+link), picture.Private, link},
		{fileOf(withProfile(spaceEmbedded, math.MaxInt32), "", pixel+"cut"), picture.Damaged, ""},
		{fileOf(spare, "", "bgr\xffbgr\x80"), picture.Planes, ""},
	} {
		got := picturetest.MustRead(t, Format, c.file)
		if len(got.Pieces) != 1 || got.Pieces[0].Kind != c.kind || !bytes.HasSuffix(got.Rewrite(t, Format), []byte(c.carried)) {
			t.Errorf("%q: %v", c.file, got)
		}
	}
	for _, file := range [][]byte{fileOf(dot, "\x00\x00", pixel+"\x00\x00"), fileOf(spare, "", "bgr\xffbgr\xff"), fileOf(withProfile(spaceEmbedded, 3), "", pixel+"icc")} {
		if got := picturetest.MustRead(t, Format, file); got.Pieces != nil {
			t.Errorf("%q: %v", file, got)
		}
	}
}

func calibrated() []byte {
	h := dot
	h.Size, h.Space = v4HeaderSize, spaceCalibrated
	for i, point := range [3][2]float64{{0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}} {
		h.Calibration.Primaries[i] = [3]int32{int32(point[0] * (1 << 30)), int32(point[1] * (1 << 30)), int32((1 - point[0] - point[1]) * (1 << 30))}
		h.Calibration.Gammas[i] = 2 << 16
	}
	return fileOf(h, "", pixel)
}

func TestCalibratedSpaceIsReadAndKept(t *testing.T) {
	source := picturetest.MustRead(t, Format, calibrated())
	for _, got := range []picturetest.Outcome{source, picturetest.MustRead(t, Format, source.Rewrite(t, Format))} {
		if colour := got.Images[0].Meta.Colour; colour.Gamma != 0.5 || math.Abs(colour.Chromaticities[2][1]-0.71) > 1e-6 {
			t.Errorf("got %+v", colour)
		}
	}
}

func TestTheShapeOfPixelsIsKept(t *testing.T) {
	img := picturetest.Scene(2, 2)
	img.Meta.Resolution = picture.Resolution{X: 1, Y: 2}
	_, got := picturetest.Decode(t, Format, picturetest.Encode(t, Format, picture.Info{}, picture.WriteOptions{}, img))
	if resolution := got[0].Meta.Resolution; !(math.Abs(resolution.Y/resolution.X-2) < 0.001) {
		t.Errorf("got %+v", resolution)
	}
}

func FuzzBMP(f *testing.F) {
	for _, model := range []picture.Model{picture.Gray, picture.RGB, picture.RGBA, picture.Indexed} {
		img := picturetest.Noise(5, 3, picture.Layout{Model: model, Depth: 8})
		img.Meta.ICC = []byte("icc")
		f.Add(picturetest.Encode(f, Format, picture.Info{}, picture.WriteOptions{}, img))
	}
	f.Add(calibrated())
	f.Add(slices.Concat(fileOf(runs, pixel, twoRows), []byte{0, move, 1, 0, 0, endOfBitmap}))
	f.Fuzz(func(t *testing.T, file []byte) { picturetest.Fuzz(t, Format, file) })
}
