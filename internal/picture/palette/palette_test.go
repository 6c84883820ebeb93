package palette

import (
	"image/color"
	"slices"
	"testing"
)

func TestASetHolds256ColoursExactly(t *testing.T) {
	pixels := []byte{9, 9, 9, 127, 0, 0, 0, 0} // both are clear
	for i := range MaxColours - 1 {
		pixels = append(pixels, byte(i), byte(i*i), 0, 128)
	}
	var set Set
	indexes := make([]byte, len(pixels)/4)
	if !set.Index(indexes, pixels, 4) || indexes[1] != 0 || set.Colours[0] != (color.NRGBA{}) {
		t.Fatalf("got %v", indexes)
	}
	for i, index := range indexes[2:] {
		if want := (color.NRGBA{R: byte(i), G: byte(i * i), A: 255}); set.Colours[index] != want {
			t.Errorf("%v became %v", want, set.Colours[index])
		}
	}
	if set.Index(indexes[:1], []byte{1, 2, 3}, 3) {
		t.Error("it took one more")
	}
}

func TestFitFindsTheClusters(t *testing.T) {
	pixels := []byte{0, 0, 0, 255, 8, 0, 0, 255, 200, 50, 0, 255, 200, 50, 8, 255, 99, 99, 99, 0}
	colours := Fit(pixels, 4, 2)
	if !slices.Equal(colours, []color.NRGBA{{R: 4, A: 255}, {R: 200, G: 50, B: 4, A: 255}}) {
		t.Errorf("got %v", colours)
	}
	if miss := NewMapper(colours).Miss(pixels, 4); miss != (Miss{Mean: 16, Worst: 16}) {
		t.Errorf("they miss by %+v", miss)
	}
}
