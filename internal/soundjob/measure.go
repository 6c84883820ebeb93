package soundjob

import (
	"cmp"
	"io"
	"slices"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/pipeline"
	"github.com/satkit-go/satkit/internal/sound"
)

type measures struct {
	filters.Measures
	frames int64
	// room is the highest peak that the output's depth can hold.
	room float64
	// coarse says that gains have only the 15 bits that 16-bit samples are scaled with.
	coarse bool
	// stepped says that they are whole steps of an MP3's, and that nothing can be limited.
	stepped  bool
	samples  int64
	outliers outliers // of the first input, in a pass that has silences
	wild     int64    // samples that a thorough measure leaves out
}

// preview is the sound as some steps leave it. Looking at it leaves the inputs to be
// read again.
type preview struct {
	job   *job
	steps []Step
}

// open starts a pass at the width of one that changes the samples, as the last will.
func (v preview) open() (*pass, error) { return v.job.open(true, []Step{gain{}}) }

// measure reads the sound through more steps, which may take measures of their own.
// Unless it is thorough, it finds only the length and the peak.
func (v preview) measure(more []Step, thorough bool) (measures, error) {
	p, err := v.open()
	if err != nil {
		return measures{}, err
	}
	return byWidth(p, survey[int16], survey[int32], survey[float64])(p, slices.Concat(v.steps, more), thorough)
}

// frames reads the sound only if its headers leave its length in doubt.
func (v preview) frames() (int64, error) {
	p, err := v.open()
	if err != nil {
		return 0, err
	}
	if p.header.Certain {
		return p.header.Frames, nil
	}
	// No step changes the length.
	found, err := byWidth(p, survey[int16], survey[int32], survey[float64])(p, nil, false)
	v.job.countedFrames = found.frames
	return found.frames, err
}

// eachBlock reads the chain to its end, ahead of use where there are workers for it.
func eachBlock[T filters.Sound](p *pass, steps []Step, use func([]T)) error {
	src, err := chain[T](p, steps)
	if err != nil {
		return err
	}
	err = pipeline.Relay(p.work.Env.Workers(), func(samples *[]T) error {
		*samples = media.Sized(*samples, p.blockLength())
		n, err := src(*samples)
		*samples = (*samples)[:n]
		if n == 0 {
			return cmp.Or(err, io.EOF)
		}
		p.clips.forget(n)
		return err
	}, func(samples *[]T) error {
		use(*samples)
		return nil
	})
	if err == nil {
		p.noteNonFinite()
	}
	return err
}

func survey[T filters.Sound](p *pass, steps []Step, thorough bool) (found measures, err error) {
	var meter *filters.Meter[T]
	if thorough {
		meter = filters.NewMeter[T](p.header.Rate, p.width.Bits(), loudnessWeights(p.heard()))
	}
	err = eachBlock(p, steps, func(samples []T) {
		found.samples += int64(len(samples))
		found.frames += int64(len(samples) / p.header.Channels)
		if thorough {
			meter.Add(samples)
			found.wild += countWild(samples)
		} else {
			found.Peak = max(found.Peak, filters.Peak(samples, p.width.Bits()))
		}
	})
	found.room, found.coarse = p.underNarrowing(1), p.width == sound.S16
	if floats := p.inputs[0].floats; floats != nil && err == nil {
		found.outliers = floats.outliers(p.inputs[0].header)
	}
	if thorough {
		found.Measures = meter.Finish()
	}
	return found, err
}

// heard is the output's header, with what its channels mean.
func (p *pass) heard() sound.Header {
	header := p.header
	if !p.change.Channels {
		header.Layout = p.inputs[0].header.Layout
	}
	return header
}

// warnOfWild is for a job that shows the measures.
func (m *measures) warnOfWild(env *media.Env) {
	if m.wild > 0 {
		env.Warn(describeWild(m.wild, "left out of the RMS, the loudness and the DC offset"))
	}
}
