package command

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
)

// Value returns a flag with a value, which a word in backquotes names in the usage.
// Values are all strings, because package cli reads 010 as 8.
func Value(name, usage string, aliases ...string) cli.Flag {
	return &cli.StringFlag{Name: name, Usage: usage, Aliases: aliases}
}

// Switch returns a flag without a value.
func Switch(name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, Aliases: aliases, DisableDefaultText: true}
}

// conditional is a flag that has an effect on only some outputs.
type conditional struct {
	cli.Flag
	purpose string
}

// Conditional marks a flag that gets a warning unless a job Heeds it.
// Purpose ends the sentence "it is for".
func Conditional(flag cli.Flag, purpose string) cli.Flag { return conditional{flag, purpose} }

// unmarked gives package cli its own types, which it looks for.
func unmarked(flags []cli.Flag) []cli.Flag {
	flags = slices.Clone(flags)
	for i, flag := range flags {
		if marked, ok := flag.(conditional); ok {
			flags[i] = marked.Flag
		}
	}
	return flags
}

// OverflowFlag is for the commands that can show wrap-around.
func OverflowFlag() cli.Flag {
	return Value("overflow", "`MODE`: saturate (default), or wrap to show what goes wrong without it")
}

func writeFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true, Usage: "write to `PATH`: a file, a folder, or - for standard output"},
		Value("format", "output `FORMAT`; default: the extension of -o, else the input's", "f"),
		Switch("in-place", "replace the inputs"),
		Switch("force", "replace outputs that exist; in place, do not resume an interrupted run"),
		Switch("skip-existing", "keep outputs that exist, to resume a run"),
		Switch("dry-run", "report clipping, and write nothing", "n"),
		Value("max-clip", "fail a file in which more than `P%` of the samples saturate"),
		Switch("strip", "drop metadata"),
		Conditional(Switch("keep-dates", "give each output its input's time of modification"), "files, not pipes"),
	}
}

func readFlags() []cli.Flag {
	return []cli.Flag{
		Value("jobs", "use `N` workers; default: every core", "j"),
		&cli.StringFlag{Name: "files-from", TakesFile: true, Usage: "read the inputs' names from `FILE`, one a line or NUL-separated"},
		Value("shard", "take only part `K/N` of the inputs"),
		Switch("json", "report as JSON Lines"),
		Switch("quiet", "print only warnings and errors", "q"),
	}
}

// Flag reads a flag into target, if it was given and no error has come before.
func Flag[T any](call *Call, err *error, name string, target *T, parse func(string) (T, error)) {
	if *err != nil || !call.IsSet(name) {
		return
	}
	*target, *err = parse(call.String(name))
	if *err != nil {
		*err = fmt.Errorf("--%s: %w", name, *err)
	}
}

// Whole is a parser of whole numbers in a range.
func Whole[T int | int64](least, greatest T) func(string) (T, error) {
	return func(text string) (T, error) {
		n, err := amount.Whole(text, int64(least), int64(greatest))
		return T(n), err
	}
}

// OneOf is a parser that gives the value paired with a name.
func OneOf[T any](names []string, values ...T) func(string) (T, error) {
	return func(text string) (value T, err error) {
		if at := slices.Index(names, strings.ToLower(text)); at >= 0 {
			return values[at], nil
		}
		return value, fmt.Errorf("%q is not one of %s", text, strings.Join(names, ", "))
	}
}

// Wraps reads --overflow.
func (c *Call) Wraps() (wraps bool, err error) {
	Flag(c, &err, "overflow", &wraps, OneOf([]string{"saturate", "wrap"}, false, true))
	return wraps, err
}

// Draws marks a command whose output is a picture about its input, PNG by default.
func (c *Call) Draws() error {
	c.Options.Formats.Default = func(string) string { return "png" }
	c.Options.Formats.Same = ""
	if c.Options.InPlace {
		return fmt.Errorf("%s makes a picture about its input, so it takes no --in-place", c.Command.Name)
	}
	return nil
}

// MixCount plans a mix, and returns its number of inputs.
func (c *Call) MixCount() (int, error) {
	plan, err := c.Plan()
	if err != nil {
		return 0, err
	}
	if plan.InputCount() < 2 {
		return 0, errors.New("mix needs at least two inputs")
	}
	return plan.InputCount(), nil
}

// aboutTheRun are the flags that change no output's bytes.
var aboutTheRun = []string{"force", "dry-run", "max-clip", "keep-dates", "jobs", "files-from", "shard", "json", "quiet"}

// noteGiven tells the runner which of the command's flags the user gave.
func (c *Call) noteGiven(flags []cli.Flag) {
	recipe := []string{c.Command.Name, c.Amount}
	for _, flag := range flags {
		name := flag.Names()[0]
		if !c.IsSet(name) || !takesValue(findFlag(c.Command.Flags, name)) && !c.Bool(name) {
			continue
		}
		if !slices.Contains(aboutTheRun, name) {
			recipe = append(recipe, name, c.String(name))
		}
		if marked, ok := flag.(conditional); ok {
			c.Options.Conditional = append(c.Options.Conditional, batch.Conditional{Name: media.Setting(name), Purpose: marked.purpose})
		}
	}
	c.Options.Recipe = fmt.Sprintf("%q", recipe)
}

func (c *Call) readCommonFlags() (err error) {
	o := &c.Options
	o.KeepDates = c.Bool("keep-dates")
	o.Output = c.String("output")
	o.Format = c.String("format")
	o.FilesFrom = c.String("files-from")
	o.InPlace = c.Bool("in-place")
	o.Force = c.Bool("force")
	o.SkipExisting = c.Bool("skip-existing")
	o.DryRun = c.Bool("dry-run")
	o.JSON = c.Bool("json")
	o.Quiet = c.Bool("quiet")
	o.Jobs, o.MaxClip = runtime.GOMAXPROCS(0), -1
	var shard [2]int
	Flag(c, &err, "jobs", &o.Jobs, Whole(1, 4096))
	Flag(c, &err, "max-clip", &o.MaxClip, parsePercent)
	Flag(c, &err, "shard", &shard, parseShard)
	o.Shard, o.Shards = shard[0], shard[1]
	return err
}

func parsePercent(text string) (float64, error) {
	percent, _, err := amount.Parse(text, "0.5%", "%", "")
	if err == nil && (percent < 0 || percent > 100) {
		err = fmt.Errorf("%q is not from 0%% to 100%%", text)
	}
	return percent, err
}

func parseShard(text string) ([2]int, error) {
	part, parts, _ := strings.Cut(text, "/")
	n, _ := amount.Whole(parts, 1, 1<<30)
	k, err := amount.Whole(part, 1, n)
	if err != nil {
		err = fmt.Errorf("%q is not K/N with K from 1 to N, such as 2/8", text)
	}
	return [2]int{int(k), int(n)}, err
}
