package vec

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func ExampleNewColourTransform() {
	straight := []float64{0, 1}
	linear := ToneCurves{straight, straight, straight}
	moreVivid := [3][3]float64{{1.5, -0.25, -0.25}, {-0.25, 1.5, -0.25}, {-0.25, -0.25, 1.5}}
	pixels := []uint8{100, 100, 100, 120, 100, 80, 250, 10, 10}
	NewColourTransform[uint8](linear, moreVivid, linear).Apply(pixels, pixels, false)
	fmt.Println(pixels)
	// Output: [100 100 100 135 100 65 255 0 0]
}

func powerCurves(exponents ...float64) (curves ToneCurves) {
	for channel := range curves {
		for i := range 4081 {
			curves[channel] = append(curves[channel], math.Pow(float64(i)/4080, exponents[channel%len(exponents)]))
		}
	}
	return curves
}

var (
	widening = [3][3]float64{{2.03, -0.73, -0.3}, {-0.23, 1.23, 0}, {-0.01, -0.15, 1.16}}
	// tooWideToPack takes the general path at 8 bits.
	tooWideToPack = [3][3]float64{{9, -5, -3}, {-7, 9, -1}, {0, -4, 5}}
)

// checkColours compares a transform with the formula, for a target of gamma 2. Light may be off by so much, beside the rounding of the result.
func checkColours[T Level](t *testing.T, m *ColourTransform[T], light func([]float64) [3]float64, matrix [3][3]float64, slack float64) {
	t.Helper()
	const pixels = 3000
	top := float64(^T(0))
	level := func(light float64) float64 { return math.Sqrt(min(max(light, 0), 1)) * top }
	for _, extra := range []int{0, 1} {
		src, dst := make([]T, pixels*(m.inputs+extra)), make([]T, pixels*(3+extra))
		fill(rand.New(rand.NewPCG(1, 2)), src)
		m.Apply(dst, src, extra == 1)
		for i := range pixels {
			from, got := src[i*(m.inputs+extra):][:m.inputs+extra], dst[i*(3+extra):][:3+extra]
			var levels []float64
			for _, sample := range from[:m.inputs] {
				levels = append(levels, float64(sample)/top)
			}
			l := light(levels)
			for c, row := range matrix {
				want := row[0]*l[0] + row[1]*l[1] + row[2]*l[2]
				if v := float64(got[c]); v < level(want-slack)-0.6 || v > level(want+slack)+0.6 || !slices.Equal(got[3:], from[m.inputs:]) {
					t.Fatalf("%T %v gives %v, want %.2f in channel %d", from, from, got, level(want), c)
				}
			}
		}
	}
}

func TestColourTransformAgainstTheFormula(t *testing.T) {
	from, to := powerCurves(1.8, 2.2, 1), powerCurves(2)
	light := func(v []float64) [3]float64 { return [3]float64{math.Pow(v[0], 1.8), math.Pow(v[1], 2.2), v[2]} }
	for i, matrix := range [][3][3]float64{widening, tooWideToPack} {
		narrow := NewColourTransform[uint8](from, matrix, to)
		if (narrow.packed != nil) != (i == 0) {
			t.Errorf("matrix %d takes the wrong path", i)
		}
		checkColours(t, narrow, light, matrix, 2e-5)
		checkColours(t, NewColourTransform[uint16](from, matrix, to), light, matrix, 1e-6)
	}
}

func TestGridAgainstTheFormula(t *testing.T) {
	// A grid is exact for roots that are linear, wherever its marks lie.
	light := func(v []float64) (l [3]float64) {
		for c := range l {
			root := 0.1 + 0.6*v[c] + 0.25*v[(c+1)%3] + 0.1*v[len(v)-1]
			l[c] = root*root - 1.0/64
		}
		return l
	}
	marks, to := []float64{0, 0.1, 0.35, 0.5, 1}, powerCurves(2)
	for _, inputs := range []int{3, 4} {
		checkColours(t, NewGridColourTransform[uint8](inputs, marks, light, widening, to), light, widening, 2e-4)
		checkColours(t, NewGridColourTransform[uint16](inputs, marks, light, widening, to), light, widening, 2e-4)
	}
}

func checkGreys[T Level](t *testing.T, m *ColourTransform[T]) {
	t.Helper()
	pixels := make([]T, 3*(int(^T(0))+1))
	for i := range pixels {
		pixels[i] = T(i / 3)
	}
	m.Apply(pixels, pixels, false)
	if !slices.IsSorted(pixels) || pixels[0] != 0 || pixels[len(pixels)-1] != ^T(0) {
		t.Errorf("%T: greys do not rise from black to white", pixels)
	}
	for pixel := range slices.Chunk(pixels, 3) {
		if pixel[0] != pixel[2] {
			t.Fatalf("%T: a grey became %v", pixels, pixel)
		}
	}
}

func TestGreysStayGrey(t *testing.T) {
	from, to := powerCurves(1.8), powerCurves(2.2)
	squares := func(v []float64) [3]float64 { return [3]float64{v[0] * v[0], v[1] * v[1], v[2] * v[2]} }
	for _, matrix := range [][3][3]float64{widening, tooWideToPack} {
		checkGreys(t, NewColourTransform[uint8](from, matrix, to))
		checkGreys(t, NewColourTransform[uint16](from, matrix, to))
		checkGreys(t, NewGridColourTransform[uint8](3, []float64{0, 0.3, 1}, squares, matrix, to))
		checkGreys(t, NewGridColourTransform[uint16](3, []float64{0, 0.3, 1}, squares, matrix, to))
	}
}

func TestWildLightSaturates(t *testing.T) {
	wild := []float64{-1e9, 1e9}
	huge := [3][3]float64{{1e9, 1e9, 1e9}, {-1e9, -1e9, -1e9}, {1, 0, 0}}
	pixels := []uint16{0, 0, 0, 65535, 65535, 65535}
	NewColourTransform[uint16](ToneCurves{wild, wild, wild}, huge, powerCurves(1)).Apply(pixels, pixels, false)
	if want := []uint16{0, 65535, 0, 65535, 0, 65535}; !slices.Equal(pixels, want) {
		t.Errorf("got %v, want %v", pixels, want)
	}
}

func TestNaNIsNoLightAndNoFactor(t *testing.T) {
	nan, straight := math.NaN(), []float64{0, 1}
	linear, matrix := ToneCurves{straight, straight, straight}, [3][3]float64{{1, nan, 0}, {nan, 1, 0}, {0.5, 0, -1}}
	for name, m := range map[string]*ColourTransform[uint8]{
		"curves": NewColourTransform[uint8](ToneCurves{straight, straight, {nan, nan}}, matrix, linear),
		"a grid": NewGridColourTransform[uint8](3, straight, func([]float64) [3]float64 { return [3]float64{0.8, 0.4, nan} }, matrix, linear),
	} {
		pixel := []uint8{204, 102, 9}
		if m.Apply(pixel, pixel, false); !slices.Equal(pixel, []uint8{204, 102, 102}) {
			t.Errorf("%s: got %v", name, pixel)
		}
	}
}

func TestColourTransformsNameAWrongArgument(t *testing.T) {
	good, short := powerCurves(1), ToneCurves{{0, 1}, {0, 1}, {1}}
	grid := func(inputs int, marks ...float64) *ColourTransform[uint8] {
		return NewGridColourTransform[uint8](inputs, marks, func([]float64) (black [3]float64) { return black }, widening, good)
	}
	for name, call := range map[string]func(){
		"no curves":           func() { NewColourTransform[uint8](ToneCurves{}, widening, good) },
		"a short curve":       func() { NewColourTransform[uint16](good, widening, short) },
		"two inputs":          func() { grid(2, 0, 1) },
		"no marks":            func() { grid(3) },
		"one mark":            func() { grid(3, 0) },
		"marks that fall":     func() { grid(3, 0, 0.6, 0.4, 1) },
		"marks short of 1":    func() { grid(3, 0, 0.5) },
		"a mark of NaN":       func() { grid(3, 0, math.NaN(), 1) },
		"too many marks":      func() { grid(4, good[0]...) },
		"a part of a pixel":   func() { grid(3, 0, 1).Apply(make([]uint8, 4), make([]uint8, 4), false) },
		"three inks for four": func() { grid(4, 0, 1).Apply(make([]uint8, 12), make([]uint8, 12), false) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				cause := recover()
				if message, _ := cause.(string); !strings.HasPrefix(message, "vec: ") {
					t.Errorf("got %v", cause)
				}
			}()
			call()
		})
	}
}
