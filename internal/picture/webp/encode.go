package webp

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"io"
	"time"

	libwebp "github.com/gen2brain/webp"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const defaultQuality = 90

var methods = [...]int{picture.CompressionFast: 1, picture.CompressionDefault: 4, picture.CompressionBest: 6}

// encodingFor keeps a lossless source lossless, unless a quality is given.
func encodingFor(env *media.Env, options picture.WriteOptions, source picture.Native) libwebp.Options {
	env.Heed("compression")
	env.Heed("lossless")
	if !options.Lossless {
		env.Heed("quality")
	}
	method := methods[options.Compression]
	if own, isWebP := source.(*native); options.Lossless || isWebP && own.lossless && options.Quality == 0 {
		return libwebp.Options{Lossless: true, Exact: true, Method: method, Quality: libwebp.DefaultQuality} // which here means effort
	}
	return libwebp.Options{Quality: cmp.Or(options.Quality, defaultQuality), Method: method}
}

// encodeBytes is the resident memory that encoding a frame was measured to take. Much
// of it is the copy that WebAssembly makes of its memory to grow it.
func encodeBytes(frame *picture.Frame, lossless bool) int64 {
	const (
		lossyPixel, lossyAlphaPixel, losslessPixel = 40, 110, 150
		instance                                   = 8 << 20
		// most is enough to make a job run alone. More would only refuse pictures
		// that compress well, and so take far less.
		most = 2 << 30
	)
	pixels, pixelBytes := int64(frame.Width)*int64(frame.Height), int64(lossyPixel)
	if lossless {
		pixelBytes = losslessPixel
	} else if frame.Model.HasAlpha() {
		pixelBytes = lossyAlphaPixel
	}
	return max(min(instance+pixels*pixelBytes, most), pixels*lossyPixel)
}

// frameJob is one frame on its way through the encoder.
type frameJob struct {
	width, height int
	delay         time.Duration
	pixels        []byte // RGBA

	chunks   []byte // of its coded pixels
	hasAlpha bool
}

func (job *frameJob) encode(encoding libwebp.Options) error {
	var encoded bytes.Buffer
	img := &image.NRGBA{Pix: job.pixels, Stride: 4 * job.width, Rect: image.Rect(0, 0, job.width, job.height)}
	if err := libwebp.Encode(&encoded, img, encoding); err != nil {
		return fmt.Errorf("encoding WebP: %w", err)
	}
	file := io.NewSectionReader(bytes.NewReader(encoded.Bytes()), 0, int64(encoded.Len()))
	f, _, err := findCoded(file, fileHeaderBytes, file.Size())
	if err != nil {
		return err
	}
	chunks, size := f.chunks(file)
	job.chunks, job.hasAlpha = make([]byte, size), f.model.HasAlpha()
	_, err = io.ReadFull(chunks, job.chunks)
	return err
}
