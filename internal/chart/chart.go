// Package chart is the canvas, colours and lettering of both tools' compare pictures.
package chart

import (
	"image"
	"image/color"
	"image/draw"
	"path/filepath"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/printable"
)

// The colours. The three accents differ in lightness too, for readers who mix up hues.
var (
	Paper     = color.RGBA{R: 22, G: 24, B: 29, A: 255}
	Panel     = color.RGBA{R: 36, G: 39, B: 47, A: 255}
	Grid      = color.RGBA{R: 72, G: 77, B: 90, A: 255}
	Ink       = color.RGBA{R: 236, G: 238, B: 242, A: 255}
	Faint     = color.RGBA{R: 150, G: 157, B: 170, A: 255}
	Wrapped   = color.RGBA{R: 255, G: 92, B: 100, A: 255}
	Saturated = color.RGBA{R: 80, G: 205, B: 255, A: 255}
	Clipped   = color.RGBA{R: 255, G: 196, B: 40, A: 255}
)

// Style is a size and weight of lettering.
type Style uint8

// The styles.
const (
	Small Style = iota
	Body
	Title
	Large
)

// Align says which part of a text stands at its point.
type Align int

// The alignments.
const (
	Left Align = iota
	Centre
	Right
)

var regular, bold = builtIn(goregular.TTF), builtIn(gobold.TTF)

func builtIn(file []byte) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, _ := opentype.Parse(file) // it is known to be sound
		return parsed
	})
}

func faceOf(typeface *opentype.Font, pixels float64) font.Face {
	face, _ := opentype.NewFace(typeface, &opentype.FaceOptions{Size: pixels, DPI: 72}) // it cannot fail
	return face
}

// Canvas is an opaque picture to draw on.
type Canvas struct {
	*image.RGBA
	// Shades, if set, is how many strengths of each ink lettering has, so that a palette holds them.
	Shades int
	faces  [4]font.Face
}

// New returns a Canvas of Paper.
func New(width, height int) *Canvas {
	c := &Canvas{RGBA: image.NewRGBA(image.Rect(0, 0, width, height))}
	c.faces = [...]font.Face{Small: faceOf(regular(), 17), Body: faceOf(regular(), 21), Title: faceOf(bold(), 26), Large: faceOf(bold(), 32)}
	c.Fill(c.Rect, Paper)
	return c
}

// Fill paints an area.
func (c *Canvas) Fill(area image.Rectangle, colour color.RGBA) {
	draw.Draw(c.RGBA, area, image.NewUniform(colour), image.Point{}, draw.Src)
}

// Line draws a stroke two pixels wide.
func (c *Canvas) Line(from, to image.Point, colour color.RGBA) {
	span := to.Sub(from)
	steps := max(span.X, -span.X, span.Y, -span.Y, 1)
	for i := range steps + 1 {
		c.Fill(image.Rect(0, 0, 2, 2).Add(from).Add(span.Mul(i).Div(steps)), colour)
	}
}

// Text writes one line on the baseline through at, and returns its width.
func (c *Canvas) Text(at image.Point, text string, style Style, colour color.RGBA, align Align) int {
	pen := font.Drawer{Dst: c.RGBA, Src: image.NewUniform(colour), Face: c.faces[style]}
	if c.Shades > 0 {
		pen.Face = shadedFace{pen.Face, c.Shades}
	}
	width := pen.MeasureString(text).Ceil()
	before := [...]int{Left: 0, Centre: width / 2, Right: width}[align]
	pen.Dot = fixed.P(at.X-before, at.Y)
	pen.DrawString(text)
	return width
}

// Heading writes the command and the file's name across the top.
func (c *Canvas) Heading(left int, command, path string) {
	left += c.Text(image.Pt(left, 46), command, Large, Ink, Left) + 20
	name := []rune(printable.Line(filepath.Base(path)))
	for len(name) > 2 && left+font.MeasureString(c.faces[Body], string(name)).Ceil() > c.Rect.Dx()-20 {
		name = append(name[:len(name)-2], '…')
	}
	if path != "-" {
		c.Text(image.Pt(left, 46), string(name), Body, Faint, Left)
	}
}

// Caption writes a panel's title at a point, and a note under it.
func (c *Canvas) Caption(at image.Point, title, note string, colour color.RGBA) {
	c.Text(at, title, Title, colour, Left)
	c.Text(at.Add(image.Pt(0, 27)), note, Body, Ink, Left)
}

// Frame returns the canvas as 8-bit RGB.
func (c *Canvas) Frame() (picture.Frame, []byte) {
	pixels := make([]byte, 0, len(c.Pix)/4*3)
	for i := 0; i < len(c.Pix); i += 4 {
		pixels = append(pixels, c.Pix[i:i+3]...)
	}
	return picture.Frame{Width: c.Rect.Dx(), Height: c.Rect.Dy(), Layout: picture.Layout{Model: picture.RGB, Depth: 8}}, pixels
}
