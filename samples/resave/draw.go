package main

import (
	"fmt"
	"image"
	"image/color"

	"github.com/satkit-go/satkit/internal/chart"
)

// draw gives a PPM with each version above a map of the pixels that changed.
func draw(path string, versions []version) []byte {
	const width, gap, top, line = 400, 20, 132, 26
	original := versions[0].pixels
	size := original.Rect.Size()
	height := max(width*size.Y/size.X, 1)
	canvas := chart.New(len(versions)*(width+gap)+gap, top+2*(height+gap))
	canvas.Heading(gap, fmt.Sprintf("%d saves, of +%d and −%d in turn", saves, levels, levels), path)
	for i, v := range versions {
		left, note := gap+i*(width+gap), fmt.Sprintf("%d kB", (v.bytes+500)/1000)
		if i > 0 {
			note += fmt.Sprintf(", %.1f dB, %.0f%% changed", v.psnr, 100-v.unchanged)
		}
		canvas.Caption(image.Pt(left, top-38), v.name, note, chart.Ink)
		for y := range height {
			for x := range width {
				fromX, fromY := x*size.X/width, y*size.Y/height
				pixel := v.pixels.RGBAAt(fromX, fromY)
				canvas.SetRGBA(left+x, top+y, pixel)
				if i > 0 {
					canvas.SetRGBA(left+x, top+height+gap+y, fate(original.RGBAAt(fromX, fromY), pixel))
				}
			}
		}
	}
	for i, key := range []struct {
		text   string
		colour color.RGBA
	}{{"Exactly as it was", chart.Panel}, {"Clipped by the first save", chart.Clipped}, {"Changed by encoding again", chart.Wrapped}} {
		at := image.Pt(gap, top+height+2*gap+i*line)
		canvas.Fill(image.Rect(0, -14, 16, 2).Add(at), key.colour)
		canvas.Text(at.Add(image.Pt(line, 0)), key.text, chart.Body, chart.Ink, chart.Left)
	}
	frame, pixels := canvas.Frame()
	return append(fmt.Appendf(nil, "P6 %d %d 255\n", frame.Width, frame.Height), pixels...)
}

func fate(was, is color.RGBA) color.RGBA {
	switch {
	case was == is:
		return chart.Panel
	case max(was.R, was.G, was.B) > 255-levels:
		return chart.Clipped
	}
	return chart.Wrapped
}
