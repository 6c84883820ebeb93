package vips

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// plan is how one frame is to be coded.
type plan struct {
	name    string // the format's, for messages
	output  string // a suffix, which names standard output and the saver, with its options
	bits    int
	profile []byte // for the encoder, which gets no other metadata
	cost    cost
	sniff   func(head []byte) bool
	// read takes the encoder's file apart, once all rows are written.
	read func(*writer, *io.SectionReader) (encoded, error)
}

// encoded is an encoder's file, which is whole.
type encoded interface {
	Holds() (size image.Point, hasAlpha bool, bits int)
	With(*picture.Metadata) (io.Reader, error)
}

// planner may change the frame's metadata to what the container takes.
type planner func(*media.Env, *picture.Frame, picture.WriteOptions) plan

// writer writes nothing before it has checked the result.
type writer struct {
	env     *media.Env
	out     io.Writer
	options picture.WriteOptions
	planner planner

	frame   picture.Frame
	plan    plan
	process *delegate.Process
	feed    *feed
	result  *delegate.File

	levels      levels // for more than 8 bits
	scratch     *picture.Scratch
	usesSixteen bool // some sample is not one of 8 bits, widened
}

func creator(planner planner) func(*media.Env, io.Writer, picture.Info, picture.WriteOptions) (picture.Writer, error) {
	return func(env *media.Env, out io.Writer, _ picture.Info, options picture.WriteOptions) (picture.Writer, error) {
		return &writer{env: env, out: out, options: options, planner: planner, scratch: picture.NewScratch(env)}, Program.Check()
	}
}

// codingFor is the source's bits, as far as the frame still has them, and whether to code without loss.
func codingFor(env *media.Env, frame *picture.Frame, options picture.WriteOptions) still.Coding {
	source, _ := frame.Meta.Native.(still.Coding)
	coding := still.Coding{Bits: frame.Depth, Lossless: options.Lossless || source.Lossless && options.Quality == 0}
	if depthFor(source.Bits) == frame.Depth {
		coding.Bits = max(source.Bits, 8)
	}
	if env.Heed("lossless"); !coding.Lossless {
		env.Heed("quality")
	}
	if options.InPlace && !coding.Lossless {
		env.Lose(media.LostDepth, "coding it once more loses a little of the picture")
	}
	return coding
}

func (w *writer) NextFrame(frame picture.Frame) (err error) {
	if frame.Meta.Orientation > 1 {
		return errors.New("internal error: a picture for vips is not upright")
	}
	w.plan = w.planner(w.env, &frame, w.options)
	w.frame = frame
	fed := picture.Frame{Width: frame.Width, Height: frame.Height, Layout: picture.Layout{Model: frame.Model, Depth: depthFor(w.plan.bits)}}
	fed.Meta.ICC = w.plan.profile
	if bits := w.plan.bits; bits > 8 { // vips would cut off the low bits, and not round
		w.levels = newLevels(frame.Depth, func(sample uint32) uint32 { return rescale(rescale(sample, frame.Depth, bits), bits, fed.Depth) })
	}
	job := w.plan.cost.job(image.Pt(frame.Width, frame.Height), fed.Layout,
		"pngload_source", "[descriptor=0]", w.plan.output, "--access=sequential", "--fail-on=truncated")
	job.Drain = func(output io.Reader) error { return w.keep(output, job.Memory) }
	if w.process, err = Program.Start(w.env, job); err != nil {
		return err
	}
	w.feed, err = startFeed(w.process, fed)
	return err
}

// keep puts at most so many bytes of vips's output in a temporary file.
func (w *writer) keep(output io.Reader, most int64) (err error) {
	buffered := bufio.NewReader(io.LimitReader(output, most))
	const markSize = 12
	head, err := buffered.Peek(markSize)
	if err != nil {
		return err
	}
	if !w.plan.sniff(head) {
		return errors.New("vips gives something other than " + w.plan.name)
	}
	w.result, err = delegate.NewFile(w.env, buffered)
	return err
}

func (w *writer) WriteRows(rows []byte) error {
	if w.plan.bits == 8 {
		return w.feed.writeRows(rows)
	}
	fed, err := w.scratch.Sized(len(rows) * 16 / w.frame.Depth)
	if err != nil {
		return err
	}
	if w.frame.Depth == 8 {
		lookUp(w.levels, media.View[uint16](fed), rows)
	} else {
		deep := media.View[uint16](rows)
		w.usesSixteen = w.usesSixteen || slices.ContainsFunc(deep, func(sample uint16) bool { return sample%0x101 != 0 })
		lookUp(w.levels, media.View[uint16](fed), deep)
	}
	return w.feed.writeRows(fed)
}

func (w *writer) Close() error {
	// Its error is left to what follows, since vips may have all the rows and be gone.
	_ = w.feed.close()
	if err := w.process.Wait(); err != nil {
		return err
	}
	coded, err := w.checkedResult()
	if err != nil {
		return err
	}
	file, err := coded.With(&w.frame.Meta)
	if err == nil {
		_, err = io.Copy(w.out, file)
	}
	return err
}

// checkedResult does not trust a success, which vips also claims when its encoder has failed.
func (w *writer) checkedResult() (encoded, error) {
	contents, err := w.result.Contents()
	if err != nil {
		return nil, err
	}
	coded, err := w.plan.read(w, contents)
	if errors.Is(err, media.ErrDamaged) {
		return nil, w.process.EndedEarly()
	} else if err != nil {
		return nil, err
	}
	size, hasAlpha, bits := coded.Holds()
	if size != image.Pt(w.frame.Width, w.frame.Height) || hasAlpha != w.frame.Model.HasAlpha() || bits != w.plan.bits {
		made := picture.Layout{Model: picture.DirectModel(w.frame.Model.IsGray(), hasAlpha), Depth: bits}
		asked := picture.Layout{Model: w.frame.Model, Depth: w.plan.bits}
		return nil, fmt.Errorf("vips makes %s, and was asked for %s", describe(size.X, size.Y, made), describe(w.frame.Width, w.frame.Height, asked))
	}
	return coded, nil
}

// qualityOption ends the options of a saver.
func qualityOption(coding still.Coding, options picture.WriteOptions, usual int) string {
	if coding.Lossless {
		return "lossless"
	}
	return fmt.Sprint("Q=", cmp.Or(options.Quality, usual))
}
