package batch

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/satkit-go/satkit/internal/printable"
)

// ErrNoInput says that only a terminal could give the input.
var ErrNoInput = errors.New("no input: name files or folders, or pipe one in")

// Plan is every task of a run, checked before anything is written.
type Plan struct {
	Options
	tasks      []*task // of every shard
	passedOver tally
	resumption *resumption // nil unless several files are replaced in place
}

// task makes one output.
type task struct {
	inputs  []input
	output  string // as the user would spell it; "" for none
	target  string // where the output lands, after links
	format  string
	skipped bool
	excuse  string // why it is skipped, if the user is to be warned
	leftOut bool   // of a Survey too
	foreign bool   // another shard's
}

// writesFile is false for standard output, a device or a FIFO.
func (t *task) writesFile() bool { return t.output != Stdio && !isStream(t.output) }

// NewPlan finds the inputs and names the outputs. An error is wrong usage or a refusal.
func NewPlan(options Options) (*Plan, error) {
	p := &Plan{Options: options}
	if p.Output == "/dev/stdout" || p.Output == "/dev/fd/1" { // or a file behind it would be replaced
		p.Output = Stdio
	}
	if err := p.checkFlags(); err != nil {
		return nil, err
	}
	found, err := p.find()
	if err != nil {
		return nil, err
	}
	several := found.sawFolder || len(found.inputs) > 1 || len(p.Inputs) > 1
	if p.Shape == ManyToOne {
		p.tasks, several = []*task{{inputs: found.inputs}}, false
	} else {
		for i := range found.inputs {
			p.tasks = append(p.tasks, &task{inputs: found.inputs[i : i+1]})
		}
	}
	if err := p.nameOutputs(several); err != nil {
		return nil, err
	}
	if err := p.checkCollisions(); err != nil {
		return nil, err
	}
	p.shard()
	if err := p.checkExisting(); err != nil {
		return nil, err
	}
	p.skipWithoutDelegate()
	return p, p.resume()
}

// InputCount is the number of files that the whole run reads, in every shard.
func (p *Plan) InputCount() (count int) {
	for _, t := range p.tasks {
		count += len(t.inputs)
	}
	return count
}

func (p *Plan) checkFlags() error {
	switch {
	case p.Force && p.SkipExisting:
		return errors.New("--force and --skip-existing contradict each other")
	case p.Shape == ManyToOne && (p.InPlace || p.Shards > 0):
		return errors.New("a mix has one output, so it takes neither --in-place nor --shard")
	case p.InPlace && p.Output != "":
		return errors.New("--in-place and -o contradict each other")
	case p.InPlace && p.Format != "":
		return errors.New("--in-place keeps each file's format, so it takes no --format")
	case p.InPlace && p.SkipExisting:
		return errors.New("--in-place takes no --skip-existing: to resume an interrupted run, give it again as it was")
	}
	return nil
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func (p *Plan) find() (*finder, error) {
	found := &finder{reads: p.Formats.Reads, delegated: p.Formats.Delegated, passedOver: tally{}}
	if found.delegated == nil {
		found.delegated = func(string) bool { return false }
	}
	if p.Shape == ManyToOne { // or the result would depend on the machine
		found.reads = func(extension string) bool { return p.Formats.Reads(extension) && !found.delegated(extension) }
	}
	if info, err := os.Stat(p.Output); err == nil && info.IsDir() {
		found.output = idOf(p.Output, info)
	}
	if len(p.Inputs) == 0 && p.FilesFrom == "" {
		if isTerminal(os.Stdin) {
			return nil, ErrNoInput
		}
		p.Inputs = []string{Stdio}
	}
	readers := append(slices.Concat(p.Inputs, p.Protected), p.FilesFrom)
	if first := slices.Index(readers, Stdio); first >= 0 && slices.Contains(readers[first+1:], Stdio) {
		return nil, errors.New("standard input can be read only once")
	}
	for _, operand := range p.Inputs {
		found.addOperand(operand)
	}
	if p.FilesFrom != "" {
		names, err := readList(p.FilesFrom)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			found.addListed(name)
		}
	}
	if p.InPlace && len(found.inputs) > 1 {
		found.passOverOurOwn()
	}
	p.passedOver = found.passedOver
	if len(found.inputs) == 0 {
		where := strings.Join(slices.DeleteFunc(append(p.Inputs, p.FilesFrom), func(s string) bool { return s == "" }), ", ")
		passed := printable.Count(p.passedOver.total(), "file")
		if len(p.passedOver) > 0 {
			passed += ": " + p.passedOver.String()
		}
		return nil, fmt.Errorf("%s: no files to process (passed over %s)", where, passed)
	}
	return found, nil
}

func (p *Plan) nameOutputs(several bool) error {
	var format, extension string
	if name := strings.TrimPrefix(strings.ToLower(p.Format), "."); name != "" && name == p.Formats.Same {
		format = name
	} else if p.Format != "" {
		var err error
		if format, extension, err = p.Formats.Resolve(name); err != nil {
			return err
		}
	}
	first := p.tasks[0]
	switch {
	case p.Shape == Describe:
	case p.InPlace:
		p.dropWalkedIfNamed()
		for _, t := range p.tasks {
			t.output = t.inputs[0].path
			if t.output == Stdio || t.inputs[0].size < 0 {
				return fmt.Errorf("%s: --in-place needs an ordinary file", t.output)
			}
			if t.isOptional() {
				t.leaveOut("in place, a file of this format is changed only if it is named")
			}
		}
	case p.Output == "" && p.DryRun:
		for _, t := range p.tasks {
			t.format = format
		}
	case p.Output == "" || p.Output == Stdio:
		if several && p.Output == "" || !p.shareStandardOutput() {
			return errors.New("several inputs need an output folder: add -o FOLDER, or --in-place")
		}
		if p.Output == "" && isTerminal(os.Stdout) {
			return errors.New("the output would go to the terminal: add -o FILE, or a pipe")
		}
		p.optionalLast()[0].format = format
	case several || p.outputIsFolder():
		return p.nameInFolder(format, extension)
	default:
		first.output, first.format = p.Output, format
		if own := extensionOf(p.Output); format == "" && own != "" {
			var err error
			if first.format, _, err = p.Formats.Resolve(own); err != nil && !isStream(p.Output) {
				return fmt.Errorf("%s: %w", p.Output, err)
			}
		}
	}
	return nil
}

// isStream reports a device or a FIFO.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func (p *Plan) outputIsFolder() bool {
	if info, err := os.Stat(p.Output); err == nil {
		return info.IsDir()
	}
	return os.IsPathSeparator(p.Output[len(p.Output)-1]) || extensionOf(p.Output) == "" && p.Shape != ManyToOne
}

func (p *Plan) nameInFolder(format, extension string) error {
	if info, err := os.Stat(p.Output); err == nil && !info.IsDir() {
		return fmt.Errorf("%s: several inputs need an output folder, and this is a file", p.Output)
	}
	if p.Shape == ManyToOne {
		return fmt.Errorf("%s: a mix has one output, so -o must name a file", p.Output)
	}
	for _, t := range p.tasks {
		name, wanted := t.inputs[0].relative, extension
		if t.inputs[0].path == Stdio {
			return fmt.Errorf("%s: standard input has no name to take in a folder; give -o a file name with an extension", p.Output)
		}
		t.format = format
		if other := p.defaultFor(t.inputs[0], format); other != "" {
			t.format, wanted, _ = p.Formats.Resolve(other)
		}
		if own, _, _ := p.Formats.Resolve(extensionOf(name)); wanted != "" && own != t.format {
			name = strings.TrimSuffix(name, filepath.Ext(name)) + "." + wanted
		}
		t.output = withoutFinalSeparators(p.Output) + string(filepath.Separator) + name
	}
	return nil
}

// defaultFor names an input's format where the user named none, unless that is its own.
func (p *Plan) defaultFor(in input, asked string) string {
	extension := extensionOf(in.relative)
	switch {
	case asked != "" && asked == p.Formats.Same:
		return p.Formats.SameDefault(extension)
	case asked != "", p.Formats.Keeps != nil && p.Formats.Keeps(in.path):
		return ""
	}
	return p.Formats.Default(extension)
}

// shard deals the tasks out in the order of their names, which no shell or locale changes.
func (p *Plan) shard() {
	if p.Shards == 0 {
		return
	}
	sorted := slices.SortedStableFunc(slices.Values(p.tasks), func(a, b *task) int {
		return cmp.Or(cmp.Compare(filepath.ToSlash(a.inputs[0].relative), filepath.ToSlash(b.inputs[0].relative)), cmp.Compare(a.inputs[0].path, b.inputs[0].path))
	})
	for i, t := range sorted {
		t.foreign = i%p.Shards != p.Shard-1
	}
}
