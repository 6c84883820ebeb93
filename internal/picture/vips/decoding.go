package vips

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/png"
	"github.com/satkit-go/satkit/internal/picture/pnm"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// decoding is a run of vips whose output is the picture that the container promised.
type decoding struct {
	process *delegate.Process
	left    int64 // of the most bytes that it may give
	ended   bool
	rows    picture.Reader
	frame   picture.Frame
}

var errNoPicture = errors.New("vips gives something other than a picture")

func (d decoder) start(env *media.Env, found *still.Picture) (*decoding, error) {
	bare, err := delegate.NewFile(env, found.Bare)
	if err != nil {
		return nil, err
	}
	wanted := picture.Layout{Model: found.Model, Depth: depthFor(found.DecodedBits)}
	// A bare suffix names standard output. PPM costs least, but holds only RGB.
	carrier, output := pnm.Format, ".ppm[strip]"
	if wanted.Model != picture.RGB {
		carrier, output = png.Format, ".png[strip,compression=0]"
	}
	job := d.cost.job(found.Size, wanted)
	job.Args = []string{d.loader, job.Name(bare), output, "--access=sequential"}
	if d.usualSide > 0 && max(found.Size.X, found.Size.Y) > d.usualSide {
		job.Args = append(job.Args, "--unlimited")
	}
	run := &decoding{left: job.Memory}
	if run.process, err = Program.Start(env, job); err != nil {
		return nil, err
	}
	if err := run.open(env, carrier, int64(found.Size.X)*int64(found.Size.Y)); err != nil {
		return nil, run.explain(err)
	}
	got := &run.frame
	hasChannels := got.Model == wanted.Model || got.Model == picture.DirectModel(false, wanted.Model.HasAlpha()) // grey may come as RGB
	if got.Width != found.Size.X || got.Height != found.Size.Y || got.Depth != wanted.Depth || !hasChannels {
		return nil, fmt.Errorf("vips gives %s, where the file has %s", describe(got.Width, got.Height, got.Layout), describe(found.Size.X, found.Size.Y, wanted))
	}
	return run, nil
}

func describe(width, height int, layout picture.Layout) string {
	return fmt.Sprintf("%dx%d pixels of %d samples in %d bits", width, height, layout.Model.Channels(), layout.Depth)
}

func (d *decoding) open(env *media.Env, carrier *picture.Format, pixels int64) (err error) {
	src := media.FromPipe(d)
	env.Defer(func() { _ = src.Close() })
	const markSize = 8
	if head, _ := src.Peek(markSize); !carrier.Sniff(head) {
		return errNoPicture
	}
	// Twice the pixels leave room for a wrong size to be told as that.
	if d.rows, err = carrier.Open(env, src, picture.ReadOptions{MaxPixels: 2 * pixels}); err == nil {
		d.frame, err = d.rows.NextFrame()
	}
	return err
}

func (d *decoding) Read(data []byte) (int, error) {
	if d.left <= 0 {
		return 0, errNoPicture
	}
	n, err := d.process.Read(data)
	d.left, d.ended = d.left-int64(n), err != nil
	return n, err
}

func (d *decoding) readRows(rows []byte) error { return d.explain(d.rows.ReadRows(rows)) }

// explain keeps a fault in vips's output from being taken for one in the user's file.
func (d *decoding) explain(err error) error {
	switch {
	case !errors.Is(err, errNoPicture) && !errors.Is(err, media.ErrDamaged) && !errors.Is(err, media.ErrUnsupported):
		return err
	case d.ended:
		return cmp.Or(d.process.Wait(), d.process.EndedEarly())
	}
	return errNoPicture
}

// finish comes after the last row, since vips may yet fail.
func (d *decoding) finish() error {
	if _, err := io.Copy(io.Discard, d); err != nil {
		return err
	}
	return d.process.Wait()
}
