package mp3

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/pipeline"
	"github.com/satkit-go/satkit/internal/printable"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
)

type reader struct {
	env    *media.Env
	header sound.Header

	frames    timeline
	waiting   placed // read, and in no batch yet
	hasMore   bool   // there is such a frame
	reservoir layer3.Reservoir
	repeated  []layer3.Frame

	batches *pipeline.Ordered[batch]
	current *batch
	joiner  joiner
	ready   []float32
	faults  faults
	ended   bool
}

func open(env *media.Env, src *media.Source) (sound.Reader, error) {
	r := &reader{env: env, frames: timeline{pieces: splitter{src: src}, checksSums: true}}
	r.header = sound.Header{Encoding: sound.F32, Frames: sound.UnknownLength, Coding: sound.Coding{Name: "mp3", Lossy: true}}
	if file := src.File(); file == nil {
		r.frames.tally = sound.NewTally(env)
	} else if err := survey(env, &r.header, io.NewSectionReader(file, src.Offset(), file.Size()-src.Offset())); err != nil {
		return nil, err
	}
	if err := r.advance(); err != nil {
		return nil, err
	}
	if r.header.Rate == 0 {
		r.header.Rate, r.header.Channels = r.frames.last.Rate(), r.frames.last.Channels()
		r.header.Coding.BitRate = r.frames.bitRate(r.waiting)
	}
	r.joiner = joiner{env: env, rate: r.header.Rate, channels: r.header.Channels}
	r.batches = pipeline.NewOrdered(env, (*batch).decode)
	return r, nil
}

func (r *reader) Header() sound.Header { return r.header }
func (r *reader) CutShort() bool       { return r.frames.findings.cutEnd }

func (r *reader) LateMetadata() sound.Metadata {
	if r.frames.tally == nil { // the header has it all
		return sound.Metadata{}
	}
	return r.frames.findings.tags
}

func (r *reader) advance() (err error) {
	r.waiting, err = r.frames.next()
	if r.hasMore = err == nil; errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (r *reader) Read(frames []byte) (int, error) {
	filled := 0
	for filled < len(frames) && (len(r.ready) > 0 || !r.ended) {
		if len(r.ready) == 0 {
			if err := r.refill(); err != nil {
				return 0, err
			}
		}
		n := copy(frames[filled:], media.View[byte](r.ready))
		filled, r.ready = filled+n, r.ready[n/sound.F32.Bytes():]
	}
	if filled == 0 && len(frames) > 0 {
		return 0, io.EOF
	}
	return filled, nil
}

// refill keeps the workers busy, and takes the oldest batch from them.
func (r *reader) refill() (err error) {
	if r.current != nil {
		r.batches.Recycle(r.current)
	}
	for r.hasMore && !r.batches.Full() {
		b := r.batches.Spare()
		if err := r.fill(b); err != nil {
			return err
		}
		r.batches.Start(b)
	}
	if r.batches.Pending() == 0 {
		r.ready, r.ended = r.joiner.end(), true
		r.report()
		return nil
	}
	if r.current, err = r.batches.Next(); err != nil {
		return err
	}
	r.faults.add(r.current.faults)
	r.ready, err = r.joiner.add(r.current.samples, r.current.header)
	return err
}

func (r *reader) fill(b *batch) error {
	if r.waiting.startsPart {
		r.repeated, r.reservoir = r.repeated[:0], layer3.Reservoir{}
	}
	b.start(r.waiting.header, r.repeated)
	for first := true; first || r.hasMore && b.takes(r.waiting); first = false {
		if r.waiting.followsGap {
			r.reservoir.Break()
		}
		f := b.grow()
		f.from, f.to = r.waiting.from, r.waiting.to
		r.reservoir.Unpack(&f.coded, r.waiting.data)
		if err := r.advance(); err != nil {
			return err
		}
	}
	r.repeated = b.last(r.repeated)
	return nil
}

func (r *reader) report() {
	// mp3gain changes frames and leaves the sum, but says so.
	byMP3Gain := func(tag sound.Tag) bool { return strings.HasPrefix(tag.Key, "MP3GAIN_") }
	if slices.ContainsFunc(r.header.Meta.Tags, byMP3Gain) || slices.ContainsFunc(r.frames.findings.tags.Tags, byMP3Gain) {
		r.frames.findings.wrongSums = false
	}
	r.frames.findings.report(r.env)
	frames := func(count int64) string { return printable.Count(count, "MP3 frame") }
	if n := r.faults.silenced; n > 0 {
		r.env.Lose(media.LostDamaged, "silence stands in for "+frames(n)+" with damaged side information")
	}
	if n := r.faults.damaged; n > 0 {
		r.env.Lose(media.LostDamaged, "there is damage in "+frames(n)+", decoded as far as it goes")
	}
	if n := r.faults.withoutReservoir; n > 0 {
		r.env.Lose(media.LostSound, "silence stands in for "+frames(n)+" whose data began in frames that are missing")
	}
	if n := r.faults.wrongCRC; n > 0 {
		r.env.Warn("the CRC is wrong in " + frames(n) + ", which may be damaged")
	}
}
