package png

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/satkit-go/satkit/internal/picture"
)

// control is an fcTL chunk (section 11.3.6.2).
type control struct {
	Sequence            uint32
	Width, Height, X, Y uint32
	Count, PerSecond    uint16 // the delay
	Dispose             picture.Dispose
	Blend               uint8
}

const (
	controlBytes = 26
	blendOver    = 1
)

// place makes the frame the patch that the chunk describes.
func (c *control) place(frame *picture.Frame, canvas picture.Info) error {
	if c.Dispose > picture.DisposePrevious || c.Blend > blendOver {
		return damaged("a bad fcTL")
	}
	frame.Width, frame.Height = int(c.Width), int(c.Height)
	frame.X, frame.Y = int(c.X), int(c.Y)
	if frame.Width == 0 || frame.Height == 0 || frame.X+frame.Width > canvas.Width || frame.Y+frame.Height > canvas.Height {
		return damaged("a frame lies outside the picture")
	}
	frame.Patch, frame.Dispose, frame.Blend = true, c.Dispose, c.Blend == blendOver
	frame.Delay = c.delay()
	return nil
}

func (c *control) delay() time.Duration {
	if c.PerSecond == 0 {
		return time.Duration(c.Count) * time.Second / 100
	}
	return time.Duration(c.Count) * time.Second / time.Duration(c.PerSecond)
}

func controlFor(frame *picture.Frame, sequence int) control {
	c := control{
		Sequence: uint32(sequence), Width: uint32(frame.Width), Height: uint32(frame.Height),
		X: uint32(frame.X), Y: uint32(frame.Y), Dispose: frame.Dispose,
	}
	if frame.Blend {
		c.Blend = blendOver
	}
	return c
}

// setDelay states a delay in milliseconds if that is exact, and else as the last
// convergent of its continued fraction that fits 16 bits.
func (c *control) setDelay(delay time.Duration) {
	const most = math.MaxUint16
	if delay%time.Millisecond == 0 && delay <= most*time.Millisecond {
		c.Count, c.PerSecond = uint16(delay.Milliseconds()), 1000
		return
	}
	dividend, divisor := int64(min(delay, most*time.Second)), int64(time.Second)
	count, perSecond := int64(1), int64(0)
	earlierCount, earlierPerSecond := int64(0), int64(1)
	for divisor > 0 {
		term := dividend / divisor
		dividend, divisor = divisor, dividend%divisor
		count, earlierCount = term*count+earlierCount, count
		perSecond, earlierPerSecond = term*perSecond+earlierPerSecond, perSecond
		if count > most || perSecond > most {
			return
		}
		c.Count, c.PerSecond = uint16(count), uint16(perSecond)
	}
}

func (c *control) appendTo(file []byte) []byte {
	data, _ := binary.Append(nil, binary.BigEndian, c) // its size is fixed
	return appendChunk(file, "fcTL", data)
}
