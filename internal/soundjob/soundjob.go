// Package soundjob joins audio formats to filters. A job is a chain of streams, each
// pulling from the last, in the order widen, DC, channels, rate, steps, dither, narrow.
// It knows no flag.
package soundjob

import (
	"io"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/numeric"
)

// Options are what every job may be told. A zero keeps what the input has.
type Options struct {
	Encoding       sound.Encoding
	Rate, Channels int
	Raw            *sound.Format // reads every input, if set
	Dither, Strip  bool
	Wraps          bool
	RemoveDC       bool
	Lossless       bool // nothing is written in a lossy coding anew
	BitRate        int  // of a lossy output, a second
}

// Track is how one input joins a mix.
type Track struct {
	Gain  numeric.Factor
	Delay float64 // seconds
}

// job is one output's making, in one pass or several.
type job struct {
	work       *batch.Work
	options    Options
	tracks     []Track // nil unless it is a mix
	openOutput func() (io.Writer, error)

	offsets       [][]float64 // of each input's channels, once they are measured
	inputIsMP3    *bool       // nil until it is known
	silences      *outliers   // see pass
	memory        *media.Hold // what the latest pass holds
	countedFrames int64       // of the output, or sound.UnknownLength until a pass has counted them
}

func newJob(work *batch.Work, options Options) *job {
	return &job{work: work, options: options, openOutput: work.Output, memory: work.Env.NewHold(), countedFrames: sound.UnknownLength}
}

// Process returns the job that runs steps over each input. With none it only converts.
func Process(options Options, steps ...Step) batch.Job {
	return func(work *batch.Work) error { return newJob(work, options).write(steps) }
}

// Mix returns the job that adds its inputs, each as its track says.
func Mix(options Options, tracks []Track) batch.Job {
	return func(work *batch.Work) error {
		j := newJob(work, options)
		j.tracks = tracks
		return j.write(nil)
	}
}
