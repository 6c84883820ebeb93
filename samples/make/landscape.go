package main

import (
	"image"
	"image/color"
	"math"

	"github.com/satkit-go/satkit/numeric"
)

type rgb [3]float64

func (a rgb) toward(b rgb, share float64) rgb {
	for c := range a {
		a[c] += (b[c] - a[c]) * min(max(share, 0), 1)
	}
	return a
}

// light is the colours of an hour. The sky runs from the zenith to the horizon.
type light struct {
	sky              [4]rgb
	sun, cloud, land rgb
	sunHeight        float64
}

var (
	sunset = light{[4]rgb{{38, 62, 120}, {112, 104, 158}, {226, 138, 112}, {252, 196, 112}}, rgb{255, 240, 196}, rgb{244, 160, 128}, rgb{20, 18, 38}, 0.125}
	dusk   = light{[4]rgb{{6, 10, 30}, {20, 26, 60}, {62, 44, 76}, {116, 66, 58}}, rgb{150, 92, 60}, rgb{70, 48, 70}, rgb{3, 4, 10}, 0.0}
)

// horizon is a share of the height, and all lengths are.
const horizon, sunX = 0.64, 0.98

func hash(x, y int) float64 {
	n := uint32(x)*374761393 + uint32(y)*668265263
	n = (n ^ n>>13) * 1274126177
	return float64(n^n>>16) / (1 << 32)
}

func ease(t float64) float64 {
	t = min(max(t, 0), 1)
	return t * t * (3 - 2*t)
}

// noise is smooth, from 0 to 1, with finer detail at each octave.
func noise(x, y float64, octaves int) (sum float64) {
	for weight := 0.5; octaves > 0; x, y, weight, octaves = x*2.03+17, y*2.03+5, weight/2, octaves-1 {
		i, j := int(math.Floor(x)), int(math.Floor(y))
		u, v := ease(x-float64(i)), ease(y-float64(j))
		sum += weight * ((hash(i, j)*(1-u)+hash(i+1, j)*u)*(1-v) + (hash(i, j+1)*(1-u)+hash(i+1, j+1)*u)*v)
	}
	return sum
}

func (l light) above(x, y float64) rgb {
	band := min(max(y/horizon, 0), 0.999) * 3
	colour := l.sky[int(band)].toward(l.sky[int(band)+1], band-math.Floor(band))
	distance := math.Hypot(x-sunX, y-horizon+l.sunHeight)
	colour = colour.toward(l.sun, 0.85*math.Exp(-distance*5.5))
	cloud := ease((noise(x*2.2+3, y*13, 5)-0.5)*5) * ease((horizon-0.14-y)*7)
	colour = colour.toward(l.cloud.toward(l.sky[1], 1-y*2.6), 0.8*cloud)
	colour = colour.toward(l.sun, (0.046-distance)*260)
	for ridge, haze := range []float64{0.42, 0.66, 0.86} {
		valley := 0.22 + 0.78*ease(math.Abs(x-sunX)*1.5)
		height := (0.36 - 0.11*float64(ridge)) * valley * noise(x*(2.4+float64(ridge))+float64(ridge)*9, 0.5, 6)
		colour = colour.toward(l.sky[2].toward(l.sky[1], 0.55).toward(l.land, haze), (y-horizon+height)*700)
	}
	return colour
}

func (l light) at(x, y float64) rgb {
	colour := l.above(x, y)
	if depth := y - horizon; depth > 0 {
		ripple := noise(x*7, math.Sqrt(depth)*150, 3) - 0.44
		colour = l.above(x+ripple*depth*0.35, horizon-depth*(1+ripple*0.5)).toward(l.land, 0.2+depth*1.1)
	}
	shore := 1.03 - 0.2*ease(1-x*1.5) - 0.02*noise(x*14, 3, 4)
	colour = colour.toward(l.land, (y-shore)*700)
	for _, pine := range [][2]float64{{0.07, 0.44}, {0.17, 0.57}, {0.27, 0.66}} {
		down := y - pine[1]
		reach := down * (0.11 + 0.09*math.Mod(down*34, 1)) * (0.6 + noise(x*90, y*90, 2))
		colour = colour.toward(l.land, min(down, reach+0.001-math.Abs(x-pine[0]))*900)
	}
	return colour
}

func landscape(width, height int, l light) image.Image {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			colour := l.at(float64(x)/float64(height), float64(y)/float64(height))
			level := func(c int) uint8 { return numeric.SaturateFloat[uint8](colour[c] + 0.5) }
			picture.SetNRGBA(x, y, color.NRGBA{R: level(0), G: level(1), B: level(2), A: 255})
		}
	}
	return picture
}

// logo is a saturated wave in a ring, on nothing.
func logo() image.Image {
	const size = 128
	picture := image.NewNRGBA(image.Rect(0, 0, size, size))
	for y := range size {
		for x := range size {
			point := func(step int) (float64, float64) {
				t := float64(step) / 200
				return 26 + 76*t, 64 - min(max(44*math.Sin(2*math.Pi*t), -24), 24)
			}
			distance := math.Abs(math.Hypot(float64(x)-64, float64(y)-64) - 54)
			for step := range 201 {
				u, v := point(step)
				distance = min(distance, math.Hypot(float64(x)-u, float64(y)-v))
			}
			picture.SetNRGBA(x, y, color.NRGBA{R: 255, G: 255, B: 255, A: numeric.SaturateFloat[uint8]((4 - distance) * 255)})
		}
	}
	return picture
}
