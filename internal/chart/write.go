package chart

import (
	"fmt"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/jpeg"
	"github.com/satkit-go/satkit/internal/picture/png"
)

// Resolve finds an output format for a tool that writes no other pictures.
func Resolve(name string) (format, extension string, err error) {
	for _, f := range []*picture.Format{png.Format, jpeg.Format} {
		if slices.Contains(f.Extensions, name) {
			return f.Name, f.Extensions[0], nil
		}
	}
	return "", "", fmt.Errorf("the picture can be png or jpeg, not %q", name)
}

// Write writes the canvas in a format that Resolve gave, or else as PNG.
func (c *Canvas) Write(env *media.Env, out io.Writer, name string) error {
	format := png.Format
	if name == jpeg.Format.Name {
		format = jpeg.Format
	}
	frame, pixels := c.Frame()
	writer, err := format.Create(env, out, picture.Info{Frames: 1}, picture.WriteOptions{Subsampling: 444})
	if err == nil {
		err = writer.NextFrame(frame)
	}
	if err == nil {
		err = writer.WriteRows(pixels)
	}
	if err != nil {
		return err
	}
	return writer.Close()
}
