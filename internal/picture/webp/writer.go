package webp

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"time"

	libwebp "github.com/gen2brain/webp"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/delta"
	"github.com/satkit-go/satkit/internal/pipeline"
)

const (
	maxSide  = 16383
	maxDelay = 1<<24 - 1 // milliseconds
	// parallelBytes is the most that the frames being encoded at once may take.
	parallelBytes = 512 << 20
)

// writer holds the coded frames until Close, because the header has the file's size.
type writer struct {
	env     *media.Env
	out     io.Writer
	info    picture.Info
	options picture.WriteOptions
	clock   picture.Clock

	first    picture.Frame
	encoding libwebp.Options
	jobs     *pipeline.Ordered[placedJob]
	filling  *placedJob
	gapped   *picture.Scratch // a patch with gaps, on trial

	encoders, coded *media.Hold
	encodersBytes   int64
	body            [][]byte
	bodyBytes       int64
	flags           byte
}

func create(env *media.Env, out io.Writer, info picture.Info, options picture.WriteOptions) (picture.Writer, error) {
	w := &writer{env: env, out: out, info: info, options: options, encoders: env.NewHold(), coded: env.NewHold(), gapped: picture.NewScratch(env)}
	w.clock = picture.Clock{Env: env, Format: "WebP", Tick: time.Millisecond, MaxTicks: maxDelay}
	w.jobs = pipeline.NewOrdered(env, func(job *placedJob) error { return job.encode(w.encoding) })
	return delta.Wrap(env, info, w), nil
}

func (w *writer) begin(first *picture.Frame) {
	w.first, w.encoding = *first, encodingFor(w.env, w.options, first.Meta.Native)
}

func (w *writer) NextFrame(frame picture.Frame) error {
	if max(frame.Width, frame.Height) > maxSide {
		return errors.New("WebP holds no picture over 16,383 pixels wide or high")
	}
	if w.first.Width == 0 {
		w.begin(&frame)
	}
	if err := w.makeRoom(encodeBytes(&frame, w.encoding.Lossless)); err != nil {
		return err
	}
	w.filling = w.jobs.Spare()
	w.filling.frame = frame
	w.filling.width, w.filling.height, w.filling.delay = frame.Width, frame.Height, frame.Delay
	w.filling.pixels = slices.Grow(w.filling.pixels[:0], 4*frame.Width*frame.Height)
	return nil
}

// makeRoom holds memory for one more frame beside those that are being encoded.
func (w *writer) makeRoom(frameBytes int64) error {
	for w.jobs.Pending() > 0 && int64(w.jobs.Pending()+1)*frameBytes > parallelBytes {
		job, err := w.jobs.Next()
		if err == nil {
			err = w.addFrame(job)
		}
		if err != nil {
			return err
		}
		w.jobs.Recycle(job)
	}
	w.encodersBytes = max(w.encodersBytes, int64(w.jobs.Pending()+1)*frameBytes)
	return w.encoders.Set(w.encodersBytes)
}

func (w *writer) WriteRows(rows []byte) error {
	job := w.filling
	job.pixels = delta.AppendRGBA(job.pixels, rows, &job.frame)
	if len(job.pixels) < 4*job.width*job.height {
		return nil
	}
	return w.startJob()
}

func (w *writer) startJob() error {
	w.jobs.Start(w.filling)
	return w.jobs.Drain(false, w.addFrame)
}

func (w *writer) addFrame(job *placedJob) error {
	if job.hasAlpha || job.frame.Dispose == picture.DisposeClear {
		w.flags |= hasAlpha
	}
	if !w.info.Animated {
		w.body, w.bodyBytes = [][]byte{job.chunks}, int64(len(job.chunks)) // counted with its encoder
		return nil
	}
	head := appendChunkHeader(nil, "ANMF", frameHeaderBytes+int64(len(job.chunks)))
	head = append(append24(head, job.frame.X/2, job.frame.Y/2, job.width-1, job.height-1, w.clock.Ticks(job.delay)), job.flags())
	w.body = append(w.body, head, job.chunks)
	w.bodyBytes += int64(len(head) + len(job.chunks))
	return w.coded.Set(w.bodyBytes)
}

// metadata returns the chunks that go before the frames, VP8X aside, and after them.
func (w *writer) metadata(pieces []picture.Piece) (before, after []byte) {
	add := func(to *[]byte, flag byte, name string, data []byte) {
		if len(data) > 0 {
			*to, w.flags = appendChunk(*to, name, data), w.flags|flag
		}
	}
	meta := &w.first.Meta
	add(&before, hasICC, "ICCP", meta.ICC)
	add(&after, hasEXIF, "EXIF", meta.EXIF)
	add(&after, hasXMP, "XMP ", meta.XMP)
	background := make([]byte, 4)
	for _, piece := range pieces {
		if piece.ID == "ANIM" {
			copy(background, piece.Data)
		} else if piece.ID != "" {
			after = appendChunk(after, piece.ID, piece.Data)
		}
	}
	if w.info.Animated {
		plays := picture.FitPlays(w.env, "WebP", w.info.Plays, math.MaxUint16)
		add(&before, hasAnimation, "ANIM", binary.LittleEndian.AppendUint16(background, uint16(plays)))
	}
	return before, after
}

func (w *writer) Close() error {
	if err := w.jobs.Drain(true, w.addFrame); err != nil {
		return err
	}
	pieces := w.first.Meta.PiecesFor(formatName)
	before, after := w.metadata(pieces)
	if len(before)+len(after) > 0 || bytes.HasPrefix(w.body[0], []byte("ALPH")) {
		before = append(extendedHeader(w.flags, w.first.Width, w.first.Height), before...)
	}
	size := int64(len(before)+len(after)) + w.bodyBytes
	if fileHeaderBytes+size >= math.MaxUint32 {
		return errors.New("WebP holds no file over 4 GiB")
	}
	out := bufio.NewWriterSize(w.out, 64<<10)
	for _, part := range slices.Concat([][]byte{fileHeader(size), before}, w.body, [][]byte{after}) {
		_, _ = out.Write(part) // Flush returns the error
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return picture.WriteTrailing(w.out, pieces)
}
