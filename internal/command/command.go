// Package command is the command line that both tools share: the order of
// arguments, the common flags, help, and the hand-over to package batch.
package command

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/printable"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Tool is one binary.
type Tool struct {
	Name, Summary string
	Formats       batch.Formats
	Delegates     []*delegate.Program // for --version to list
	// The flags of every command that writes, and of every command.
	WriteFlags, ReadFlags []cli.Flag
	Commands              []*Command
}

// Command turns its amount and flags into a job.
type Command struct {
	Name, Summary, Details string
	Amount                 string   // the first operand's name in the help; "" if there is none
	Examples               []string // arguments, without the tool and the command
	Flags                  []cli.Flag
	Shape                  batch.Shape
	// Prepare's error is wrong usage.
	Prepare func(*Call) (batch.Job, error)
}

// Call is one use of a command.
type Call struct {
	*cli.Context
	Amount  string
	Options batch.Options // Prepare may change them until it calls Plan
	plan    *batch.Plan
}

// Plan finds the inputs and outputs, once.
func (c *Call) Plan() (_ *batch.Plan, err error) {
	if c.plan == nil {
		c.plan, err = batch.NewPlan(c.Options)
	}
	return c.plan, err
}

// version is set by a release build.
var version string

func describeVersion() string {
	name := version
	if build, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = build.Main.Version
	}
	return fmt.Sprintf("%s (%s, %s/%s)", name, vec.Backend(), runtime.GOOS, runtime.GOARCH)
}

// describeDelegates has a line for each that is found. It runs them, which takes a while.
func (t *Tool) describeDelegates() (lines string) {
	for _, program := range t.Delegates {
		if found := program.Describe(); found != "" {
			lines += "\ndelegate: " + printable.Line(found)
		}
	}
	return lines
}

// Main runs the tool on the process's arguments, and returns the exit code.
func (t *Tool) Main() int {
	code := batch.ExitOK
	app := t.app(&code)
	args, err := arrange(app, os.Args[1:])
	if err == nil {
		if len(args) == 0 {
			app.Writer, code = os.Stderr, batch.ExitUsage
		}
		if slices.Equal(args, []string{"--version"}) {
			app.Version += t.describeDelegates()
		}
		err = app.Run(append([]string{t.Name}, args...))
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %s\n", t.Name, printable.Line(err.Error()))
		if _, unreadable := errors.AsType[*batch.InputError](err); unreadable {
			return batch.ExitFailed
		}
		return batch.ExitUsage
	}
	return code
}

func (t *Tool) app(code *int) *cli.App {
	app := &cli.App{
		Name: t.Name, HelpName: t.Name, Usage: t.Summary, Version: describeVersion(), HideHelpCommand: true,
		UsageText:      t.Name + " COMMAND [AMOUNT] [INPUT...] [FLAGS]",
		Description:    "Inputs are files, folders, or - for standard input. Flags stand anywhere.\n'" + t.Name + " COMMAND --help' has each command's flags and examples.",
		ExitErrHandler: func(*cli.Context, error) {},
	}
	for _, c := range t.Commands {
		usage := t.Name + " " + c.Name + " "
		app.Commands = append(app.Commands, &cli.Command{
			Name: c.Name, Usage: c.Summary, Flags: unmarked(t.flagsOf(c)),
			UsageText:       usage + strings.TrimSpace(c.Amount+" [INPUT...] [FLAGS]"),
			Description:     c.Details + "\n\nExamples:\n  " + usage + strings.Join(c.Examples, "\n  "+usage),
			HideHelpCommand: true, // or a file named "h" would ask for help
			OnUsageError:    func(_ *cli.Context, err error, _ bool) error { return err },
			Action: func(context *cli.Context) (err error) {
				*code, err = t.run(c, context)
				return err
			},
		})
	}
	app.Commands = append(app.Commands, manualCommands(app)...)
	return app
}

func (t *Tool) flagsOf(c *Command) []cli.Flag {
	if c.Shape == batch.Describe {
		return slices.Concat(c.Flags, t.ReadFlags, readFlags())
	}
	return slices.Concat(c.Flags, writeFlags(), t.WriteFlags, t.ReadFlags, readFlags())
}

func (t *Tool) run(c *Command, context *cli.Context) (int, error) {
	call := &Call{Context: context, Options: batch.Options{Tool: t.Name, Formats: t.Formats, Shape: c.Shape}}
	operands := context.Args().Slice()
	if c.Amount != "" {
		if len(operands) == 0 {
			return 0, fmt.Errorf("%s needs its %s, as in: %s %s %s", c.Name, c.Amount, t.Name, c.Name, c.Examples[0])
		}
		call.Amount, operands = operands[0], operands[1:]
		if len(operands) > 0 && isLooseUnit(operands[0]) {
			call.Amount, operands = call.Amount+operands[0], operands[1:]
		}
	}
	call.Options.Inputs = operands
	call.noteGiven(t.flagsOf(c))
	if err := call.readCommonFlags(); err != nil {
		return 0, err
	}
	runtime.GOMAXPROCS(min(call.Options.Jobs, runtime.GOMAXPROCS(0)))
	job, err := c.Prepare(call)
	if err == nil {
		_, err = call.Plan()
	}
	if errors.Is(err, batch.ErrNoInput) {
		cli.HelpPrinter(os.Stderr, cli.CommandHelpTemplate, context.Command)
	}
	if err != nil {
		return 0, err
	}
	return call.plan.Run(job), nil
}

// isLooseUnit finds the unit of an amount that was typed with a space and no quotes.
func isLooseUnit(operand string) bool {
	if !slices.Contains([]string{"%", "x", "ev", "db", "lufs", "dbrms"}, strings.ToLower(operand)) {
		return false
	}
	_, err := os.Lstat(operand)
	return err != nil
}
