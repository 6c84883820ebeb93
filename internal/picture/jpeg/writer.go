package jpeg

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const defaultQuality = 90

// writer encodes pixels.
type writer struct {
	env     *media.Env
	out     io.Writer
	options picture.WriteOptions

	rowBytes int
	sampler  *sampler
	blocks   strip
	encoder  *encoder
}

func create(env *media.Env, out io.Writer, _ picture.Info, options picture.WriteOptions) (picture.Writer, error) {
	return &writer{env: env, out: out, options: options}, nil
}

func (w *writer) NextFrame(frame picture.Frame) (err error) {
	if max(frame.Width, frame.Height) > 65535 {
		return errors.New("JPEG holds no picture over 65,535 pixels wide or high")
	}
	l := layoutFor(&frame, w.options)
	w.env.Heed("quality")
	if l.space != spaceGrey {
		w.env.Heed("subsampling")
	}
	w.rowBytes, w.sampler, w.blocks = frame.RowBytes(), newSampler(l), l.newStrip()
	w.encoder, err = newEncoder(w.env, w.out, &frame.Meta, l, forwardOrder, l.script(w.options.Progressive))
	return err
}

// layoutFor takes from a JPEG source whatever the options leave open.
func layoutFor(frame *picture.Frame, options picture.WriteOptions) *layout {
	quality, subsampling := cmp.Or(options.Quality, defaultQuality), 420
	source, isJPEG := frame.Meta.Native.(*native)
	if isJPEG {
		subsampling = source.subsampling
	} else if quality > defaultQuality {
		subsampling = 444
	}
	channels := make([]channel, frame.Model.Channels())
	for i := range channels {
		channels[i] = channel{h: 1, v: 1, quant: exampleQuant[min(i, 1)].scaled(quality)}
		for k := 0; isJPEG && options.Quality == 0 && k < 64; k++ {
			channels[i].quant[k] = max(source.quant[i][k], 1)
		}
	}
	if len(channels) == 1 {
		return newLayout(frame.Width, frame.Height, spaceGrey, channels)
	}
	switch luma := &channels[0]; cmp.Or(options.Subsampling, subsampling) {
	case 422:
		luma.h = 2
	case 420:
		luma.h, luma.v = 2, 2
	}
	return newLayout(frame.Width, frame.Height, spaceYCC, channels)
}

func (w *writer) WriteRows(rows []byte) error {
	for row := range slices.Chunk(rows, w.rowBytes) {
		if !w.sampler.add(row) {
			continue
		}
		for i := range w.blocks {
			for v, blocks := range w.blocks[i] {
				w.sampler.transform(blocks, i, v, 0)
			}
		}
		if err := w.encoder.add(w.blocks); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) Close() error { return w.encoder.Close() }
