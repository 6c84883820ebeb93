package chart

import (
	"bytes"
	"image"
	"image/png"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
)

// inked is the least rectangle that holds all but Paper.
func inked(c *Canvas) (area image.Rectangle) {
	for y := range c.Rect.Dy() {
		for x := range c.Rect.Dx() {
			if c.RGBAAt(x, y) != Paper {
				area = area.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return area
}

func TestTextStandsAtItsPoint(t *testing.T) {
	const at, bearing = 100, 3
	for _, align := range []Align{Left, Centre, Right} {
		c := New(200, 40)
		c.Text(image.Pt(at, 30), "MMM", Body, Ink, align)
		area := inked(c)
		if x := [...]int{Left: area.Min.X, Centre: (area.Min.X + area.Max.X) / 2, Right: area.Max.X}[align]; x < at-bearing || x > at+bearing {
			t.Errorf("alignment %d covers %v", align, area)
		}
	}
}

func TestALongNameIsCutToFit(t *testing.T) {
	c := New(400, 60)
	c.Heading(20, "gain", strings.Repeat("name ", 50))
	if right := inked(c).Max.X; right < 340 || right > 380 {
		t.Errorf("it ends at %d of 400", right)
	}
}

func TestWriteKeepsTheColours(t *testing.T) {
	c := New(2, 1)
	c.Fill(image.Rect(1, 0, 2, 1), Clipped)
	var file bytes.Buffer
	if err := c.Write(new(media.Env), &file, ""); err != nil {
		t.Fatal(err)
	}
	if img, err := png.Decode(&file); err != nil || img.At(0, 0) != Paper || img.At(1, 0) != Clipped {
		t.Errorf("%v, %v", img, err)
	}
}
