// Package batch turns inputs and flags into a plan, runs a job over it on worker
// goroutines, writes safely and reports. It knows no format and no filter.
package batch

import (
	"io"

	"github.com/satkit-go/satkit/internal/media"
)

// The exit codes.
const (
	ExitOK          = 0
	ExitFailed      = 1
	ExitUsage       = 2
	ExitClipped     = 3
	ExitInterrupted = 130
	ExitPipeClosed  = 141
)

// Stdio is the name of standard input and of standard output.
const Stdio = "-"

// Shape says how a command's inputs relate to its outputs.
type Shape uint8

// The shapes.
const (
	OneToOne  Shape = iota
	ManyToOne       // all inputs make one output
	Describe        // each input gets a description on standard output
)

// Formats is what the runner must know of a tool's formats: their names.
type Formats struct {
	// Reads says whether a folder walk takes an extension, in lower case with no dot.
	Reads func(extension string) bool
	// Resolve finds the output format that a name or an extension stands for.
	Resolve func(name string) (format, extension string, err error)
	// Default names the format for inputs with this extension, if it is not their own.
	Default func(extension string) string
	// Keeps, if set, names the files that keep their format whatever Default says.
	Keeps func(path string) bool
	// Same, if set, is a format's name that stands for each input's own. SameDefault is then the Default.
	Same        string
	SameDefault func(extension string) string
	// Delegated, if set, says which extensions need another program, and CheckDelegate whether that is missing.
	Delegated     func(extension string) bool
	CheckDelegate func() error
}

// Options are the operands and the flags that both tools share.
type Options struct {
	Tool    string
	Formats Formats
	Shape   Shape

	Inputs    []string
	FilesFrom string
	Protected []string // other files that the job reads, such as a watermark
	Output    string
	Format    string

	InPlace, Force, SkipExisting bool
	DryRun, JSON, Quiet          bool
	KeepDates                    bool

	// Recipe is equal for two runs that do the same to a file.
	Recipe      string
	Conditional []Conditional // those that the user gave

	Jobs          int
	Shard, Shards int     // from 1; 0 for none
	MaxClip       float64 // per cent; negative for no limit
	Passes        int     // readings of each input beyond the first, for the progress bar
}

// Conditional is a flag that has an effect on only some outputs, whose jobs Heed it.
type Conditional struct {
	Name    media.Setting
	Purpose string // ends the sentence "it is for"
}

// Job does the work for one output.
type Job func(*Work) error

// Work is what a Job is given, and where it leaves its results.
type Work struct {
	Env     *media.Env
	Names   []string // one, except in a ManyToOne job
	Sources []*media.Source
	Format  string // "" keeps the input's

	InPlace, JSON bool

	Samples, ClippedLow, ClippedHigh int64
	GainDB                           *float64 // what the job chose to apply, if it did
	NonFinite                        int64    // samples of the inputs that are NaN or infinite
	Description                      string   // of a Describe job: whole lines, or one JSON object

	describes bool
	open      func() (io.Writer, error)
}

// Output opens the output, once. A file is a media.Patchable. A job cannot tell a
// dry run from a real one, and so fails in the same places.
func (w *Work) Output() (io.Writer, error) { return w.open() }

// InputError blames one of a job's several inputs.
type InputError struct {
	Name string
	Err  error
}

func (e *InputError) Error() string { return e.Name + ": " + cause(e.Err) }
func (e *InputError) Unwrap() error { return e.Err }

// Blame names the input that an error came from. It passes on nil and io.EOF.
func (w *Work) Blame(input int, err error) error {
	if err == nil || err == io.EOF { //nolint:errorlint // only the bare value marks an end
		return err
	}
	return &InputError{w.Names[input], err}
}
