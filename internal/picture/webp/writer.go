package webp

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"time"

	libwebp "github.com/gen2brain/webp"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/pipeline"
)

const (
	maxSide        = 16383
	defaultQuality = 90
	// bytesPerPixel is about what the encoder holds, at most.
	bytesPerPixel = 40
)

// writer holds the coded frames until Close, because the header has the file's size.
type writer struct {
	env      *media.Env
	out      io.Writer
	info     picture.Info
	options  picture.WriteOptions
	first    picture.Frame
	encoding libwebp.Options
	frames   *pipeline.Ordered[frameJob]
	filling  *frameJob
	body     []byte
	flags    byte
}

type frameJob struct {
	picture.Frame
	pixels []byte // RGBA
	file   bytes.Buffer
}

func create(env *media.Env, out io.Writer, info picture.Info, options picture.WriteOptions) (picture.Writer, error) {
	w := &writer{env: env, out: out, info: info, options: options}
	w.frames = pipeline.NewOrdered(env, func(job *frameJob) error {
		job.file.Reset()
		img := &image.NRGBA{Pix: job.pixels, Stride: 4 * job.Width, Rect: image.Rect(0, 0, job.Width, job.Height)}
		if err := libwebp.Encode(&job.file, img, w.encoding); err != nil {
			return fmt.Errorf("encoding WebP: %w", err)
		}
		return nil
	})
	return w, nil
}

func (w *writer) NextFrame(frame picture.Frame) error {
	if max(frame.Width, frame.Height) > maxSide {
		return errors.New("WebP holds no picture over 16,383 pixels wide or high")
	}
	if w.first.Width == 0 {
		own, isWebP := frame.Meta.Native.(*native)
		lossless := w.options.Lossless || isWebP && own.lossless && w.options.Quality == 0
		w.first = frame
		w.encoding = libwebp.Options{Quality: cmp.Or(w.options.Quality, defaultQuality), Lossless: lossless, Exact: lossless}
		w.encoding.Method = map[picture.Compression]int{picture.CompressionFast: 1, picture.CompressionDefault: 4, picture.CompressionBest: 6}[w.options.Compression]
		if lossless {
			w.encoding.Quality = libwebp.DefaultQuality // here it means effort
		}
		if err := w.env.Reserve(int64(frame.Width) * int64(frame.Height) * bytesPerPixel); err != nil {
			return err
		}
	}
	w.filling = w.frames.Spare()
	w.filling.Frame = frame
	w.filling.pixels = slices.Grow(w.filling.pixels[:0], 4*frame.Width*frame.Height)
	return nil
}

func (w *writer) WriteRows(rows []byte) error {
	job := w.filling
	if job.Model == picture.RGBA {
		job.pixels = append(job.pixels, rows...)
	}
	for i := 0; job.Model == picture.RGB && i < len(rows); i += 3 {
		job.pixels = append(job.pixels, rows[i], rows[i+1], rows[i+2], 255)
	}
	if len(job.pixels) < 4*job.Width*job.Height {
		return nil
	}
	w.frames.Start(job)
	return w.frames.Drain(false, w.addFrame)
}

func (w *writer) addFrame(job *frameJob) error {
	chunks, err := splitChunks(job.file.Bytes()[12:])
	if err != nil {
		return err
	}
	f, err := measure(chunks)
	var data []byte
	if f.alpha != nil {
		data = appendChunk(nil, "ALPH", f.alpha)
	}
	data = appendChunk(data, f.bitstream.name, f.bitstream.data)
	if f.Model == picture.RGBA {
		w.flags |= hasAlpha
	}
	if w.info.Animated {
		delay := min(int(job.Delay.Round(time.Millisecond)/time.Millisecond), 1<<24-1)
		data = appendChunk(nil, "ANMF", slices.Concat(append24(nil, 0, 0, job.Width-1, job.Height-1, delay), []byte{doesNotBlend}, data))
	}
	w.body = append(w.body, data...)
	return err
}

func (w *writer) Close() error {
	if err := w.frames.Drain(true, w.addFrame); err != nil {
		return err
	}
	var before, after []byte
	add := func(to *[]byte, flag byte, name string, data []byte) {
		if len(data) > 0 {
			*to, w.flags = appendChunk(*to, name, data), w.flags|flag
		}
	}
	meta := w.first.Meta
	add(&before, hasICC, "ICCP", meta.ICC)
	if w.info.Animated {
		add(&before, hasAnimation, "ANIM", binary.LittleEndian.AppendUint16(make([]byte, 4), uint16(min(w.info.Plays, 65535))))
	}
	add(&after, hasEXIF, "EXIF", meta.EXIF)
	add(&after, hasXMP, "XMP ", meta.XMP)
	if own, ok := meta.Native.(*native); ok {
		after = append(after, own.chunks...)
	}
	if len(before)+len(after) > 0 || bytes.HasPrefix(w.body, []byte("ALPH")) {
		before = append(extendedHeader(w.flags, w.first.Width, w.first.Height), before...)
	}
	_, err := w.out.Write(wrap(slices.Concat(before, w.body, after)))
	return err
}
