package jpeg

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/kerneltest"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func TestShrinkingKernelsMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	arenas := [3]kerneltest.Arena{kerneltest.NewArena(t, 4096), kerneltest.NewArena(t, 4096), kerneltest.NewArena(t, 4096)}
	for round := range 500 {
		n := 1 + round%7
		blocks, quant := kerneltest.AtEnd[block](arenas[0], n), new(block)
		for k := range quant {
			quant[k] = int16(random.Uint32()) >> (round % 16) // damaged files hold anything
			for i := range blocks {
				blocks[i][k] = int16(random.IntN(41) - 20)
			}
		}
		pixels, energies := kerneltest.AtEnd[byte](arenas[1], 16*n), kerneltest.AtEnd[uint32](arenas[2], n)
		wantPixels, wantEnergies := make([]byte, 16*n), make([]uint32, n)
		shrinkDCT(pixels, 4*n, 4, blocks, quant)
		measureBlocks(energies, blocks, quant)
		inPlainGo(func() {
			shrinkDCT(wantPixels, 4*n, 4, blocks, quant)
			measureBlocks(wantEnergies, blocks, quant)
		})
		if !bytes.Equal(pixels, wantPixels) || !slices.Equal(energies, wantEnergies) {
			t.Fatalf("round %d:\n%v %v\n%v %v", round, pixels, energies, wantPixels, wantEnergies)
		}
	}
}

// The forward formula of section A.3.3 is the oracle, on the samples spread over their squares.
func TestShrunkBlocksKeepTheirLowFrequencies(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	wave := func(frequency, at int) float64 {
		return math.Cos(float64((2*at+1)*frequency)*math.Pi/16) / math.Sqrt(float64(8-4*min(frequency, 1)))
	}
	for round := range 300 {
		var b, ones block
		for k := range b {
			b[k], ones[k] = int16(random.IntN(121)-60), 1
		}
		side, samples := 1<<(round%3), make([]byte, 16)
		shrinkDCT(samples, 4, side, []block{b}, &ones)
		for i := range side * side {
			u, v, got := i%side, i/side, 0.0
			for at := range 64 {
				got += (float64(samples[at/8*side/8*4+at%8*side/8]) - 128) * wave(u, at%8) * wave(v, at/8)
			}
			if want := float64(b[inverseIndex[u][v]]); math.Abs(got-want) > 4.01 { // half a level in every sample
				t.Fatalf("side %d: frequency (%d, %d) is %.1f, want %v", side, u, v, got, want)
			}
		}
	}
}

// readShrunk spreads each shrunk pixel over its square, and lists the rows that each factor gave.
func readShrunk(file []byte, reduction float64, workers int) (pixels []byte, rowsBy [maxFactor + 1]int, _ error) {
	env := &media.Env{Threads: workers}
	defer env.Close()
	r, err := Format.Open(env, media.FromBytes(file), picture.ReadOptions{SameFormat: true, MaxPixels: 1 << 20})
	if err != nil {
		return nil, rowsBy, err
	}
	frame, _ := r.NextFrame()
	shrinker, row, size := r.(picture.Shrinker), make([]byte, frame.RowBytes()), frame.PixelBytes()
	shrinks := shrinker.ExpectResize(picture.Resize{Reduction: reduction}) > 1
	for y, factor := 0, 1; y < frame.Height; y += factor {
		if shrinks {
			factor, err = shrinker.ReadShrunkRow(row)
		} else {
			err = r.ReadRows(row)
		}
		if err != nil {
			return pixels, rowsBy, err
		}
		rowsBy[factor] += factor
		for i := range factor * frame.Width {
			pixels = append(pixels, row[i%frame.Width/factor*size:][:size]...)
		}
	}
	if _, err = r.NextFrame(); errors.Is(err, io.EOF) {
		err = nil
	}
	return pixels, rowsBy, err
}

// slopes is smooth, and far from black and white.
func slopes(width, height int) picturetest.Image {
	img := picturetest.Noise(width, height, picture.Layout{Model: picture.RGB, Depth: 8})
	for i := range width * height {
		x, y := float64(i%width), float64(i/width)
		copy(img.Pixels[3*i:], []byte{byte(128 + 50*math.Sin(x/70)), byte(128 + 50*math.Cos(y/60)), byte(100 + (x+y)/5)})
	}
	return img
}

func TestEveryLayoutShrinksByEveryFactor(t *testing.T) {
	for _, flags := range layouts[:len(layouts)-1] { // the last is too coarse to be smooth
		file := fromCJPEG(t, slopes(149, 83), flags)
		want, _, _ := read(file, picture.ReadOptions{})
		for factor := 1; factor <= maxFactor; factor *= 2 {
			got, rowsBy, err := readShrunk(file, 4.9*float64(factor), 1+factor/4)
			if err != nil || len(got) != len(want.Pixels) {
				t.Fatalf("%s by %d: %d samples, %v", flags, factor, len(got), err)
			}
			if quality := picturetest.PSNR(got, want.Pixels); quality < 38 || rowsBy[factor] < 48 || factor == 1 && !bytes.Equal(got, want.Pixels) {
				t.Errorf("%s by %d: %.1f dB, rows by factor %v", flags, factor, quality, rowsBy)
			}
		}
	}
}

func TestHarshRowsAreDecodedInFull(t *testing.T) {
	img := slopes(160, 96)
	harsh := img.Pixels[32*img.RowBytes() : 48*img.RowBytes()]
	for i := range harsh {
		harsh[i] = byte(i / 3 % 5 / 3 * 255)
	}
	file := encode(t, img, 75, 420)
	want, _, _ := read(file, picture.ReadOptions{})
	got, rowsBy, err := readShrunk(file, 24, 1)
	if from, to := 32*img.RowBytes(), 48*img.RowBytes(); err != nil || rowsBy[1] != 16 || !bytes.Equal(got[from:to], want.Pixels[from:to]) {
		t.Errorf("rows by factor %v, %v", rowsBy, err)
	}
}

// Luma far below black becomes black, and then chroma's ripples saturate on one side only.
func TestLumaPastItsRangeIsJudgedAsItIsShown(t *testing.T) {
	img := slopes(64, 32)
	for i := range img.Width * img.Height {
		copy(img.Pixels[3*i:], [][]byte{{60, 15, 30}, {0, 45, 30}}[i/2%2])
	}
	file := encode(t, img, 90, 444)
	file[bytes.Index(file, []byte{0xFF, markerDQT})+5] *= 4 // the step of luma's DC
	if _, rowsBy, err := readShrunk(file, 24, 1); err != nil || rowsBy[1] != img.Height {
		t.Errorf("rows by factor %v, %v", rowsBy, err)
	}
}

// checkShrunkLikeWhole holds a shrunk reading to a plain one's error, and two workers to one.
func checkShrunkLikeWhole(t *testing.T, file []byte) {
	t.Helper()
	_, _, want := read(file, picture.ReadOptions{MaxPixels: 1 << 20})
	alone, _, aloneErr := readShrunk(file, 24, 1)
	ahead, _, aheadErr := readShrunk(file, 24, 2)
	if fmt.Sprint(aloneErr) != fmt.Sprint(want) || fmt.Sprint(aheadErr) != fmt.Sprint(want) || !bytes.Equal(alone, ahead) {
		t.Fatalf("got %v and %v, want %v", aloneErr, aheadErr, cmp.Or(want, errors.New("the same pixels")))
	}
}

func TestANarrowPictureShrinks(t *testing.T) {
	for width := 1; width <= 17; width++ {
		for _, subsampling := range []int{444, 422, 420} {
			checkShrunkLikeWhole(t, encode(t, slopes(width, 35), 0, subsampling))
		}
	}
}

func TestDamageIsTheSameWhenShrunk(t *testing.T) {
	random, whole := rand.New(rand.NewPCG(6, 6)), encode(t, slopes(70, 150), 90, 420)
	for round := range 150 {
		file, at := slices.Clone(whole), len(whole)/3+random.IntN(2*len(whole)/3)
		if file[at] = byte(random.Uint32()); round%3 == 0 {
			file = file[:at]
		}
		checkShrunkLikeWhole(t, file)
	}
}

func TestReadingAheadEndsWithTheJob(t *testing.T) {
	env := &media.Env{Threads: 2}
	r, _ := Format.Open(env, media.FromBytes(encode(t, slopes(16, 400), 90, 420)), picture.ReadOptions{})
	r.(picture.Shrinker).ExpectResize(picture.Resize{Reduction: 2})
	if err := r.ReadRows(make([]byte, 3*16)); err != nil {
		t.Fatal(err)
	}
	env.Close()
	if _, runs := <-r.(*reader).ahead.decoded; runs {
		t.Error("it still decodes")
	}
}

func FuzzShrink(f *testing.F) {
	for _, subsampling := range []int{444, 422, 420} {
		f.Add(encode(f, slopes(19, 35), 0, subsampling))
	}
	f.Fuzz(checkShrunkLikeWhole)
}
