package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// foldsCase is a variable so that a test can stand in for another file system.
var foldsCase = ignoresCase

// checkCollisions refuses two inputs that share an output. It drops one that is named
// twice, and with --skip-existing one that is only another's output from an earlier run.
func (p *Plan) checkCollisions() error {
	paths, exact, folded := resolver{}, map[string]*task{}, map[string]*task{}
	spellings := places{map[string]string{}, map[fileID]string{}}
	var ignored func() bool
	for _, t := range p.optionalLast() {
		if t.output == "" || t.output == Stdio || t.skipped || t.inputs[0].err != nil {
			continue
		}
		t.target = paths.resolve(t.output)
		place := spellings.of(t.target)
		key := strings.ToLower(norm.NFC.String(place))
		other := exact[place]
		if other == nil && folded[key] != nil {
			if ignored == nil {
				ignored = sync.OnceValue(func() bool { return foldsCase(t.target) })
			}
			if ignored() {
				other = folded[key]
			}
		}
		switch {
		case other == nil:
			exact[place], folded[key] = t, t
		case other.inputs[0].id == t.inputs[0].id && t.inputs[0].size >= 0:
			t.inputs = nil
		case t.isOptional():
			if t.yieldTo(other); other.isOptional() {
				other.yieldTo(t)
			}
		case p.SkipExisting && t.readsItsOutput():
			t.inputs = nil
		case p.SkipExisting && other.readsItsOutput():
			other.inputs = nil
			exact[place], folded[key] = t, t
		default:
			return fmt.Errorf("%s and %s would both be written to %s", other.inputs[0].path, t.inputs[0].path, t.output)
		}
	}
	p.tasks = slices.DeleteFunc(p.tasks, func(t *task) bool { return t.inputs == nil })
	return p.checkFolders()
}

// checkFolders refuses an output that another needs as its folder.
func (p *Plan) checkFolders() error {
	folders, files := map[string]*task{}, map[string]*task{}
	for _, t := range p.optionalLast() {
		if !t.isOptional() {
			files[t.target] = t
		}
		for folder := filepath.Dir(t.target); t.isOptional() && folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
			if other := files[folder]; other != nil {
				t.yieldTo(other)
			}
		}
		for folder := filepath.Dir(t.target); t.target != "" && folders[folder] == nil; folder = filepath.Dir(folder) {
			folders[folder] = t
		}
	}
	for _, t := range p.tasks {
		if other := folders[t.target]; other != nil && t.isOptional() {
			t.yieldTo(other)
		} else if other != nil {
			return fmt.Errorf("%s would be written to %s, which is the folder of %s", t.inputs[0].path, t.output, other.output)
		}
	}
	return nil
}

func (t *task) readsItsOutput() bool {
	info, err := os.Stat(t.output)
	return err == nil && info.Mode().IsRegular() && idOf(t.output, info) == t.inputs[0].id
}

// checkExisting refuses to replace an input, or without leave any other file.
func (p *Plan) checkExisting() error {
	inputs := map[fileID]string{}
	for _, path := range append(slices.Clone(p.Protected), p.FilesFrom) {
		if info, err := os.Stat(path); err == nil {
			inputs[idOf(path, info)] = path
		}
	}
	for _, t := range p.tasks {
		for _, in := range t.inputs {
			if name, protected := inputs[in.id]; p.InPlace && protected {
				return fmt.Errorf("%s would be replaced while the other files need it; move it out of the inputs", name)
			}
			if in.err == nil && in.size >= 0 && !p.InPlace {
				inputs[in.id] = in.path
			}
		}
	}
	hasRequired := p.hasRequired()
	for _, t := range p.tasks {
		if t.output == "" || p.InPlace || t.skipped || t.inputs[0].err != nil {
			continue
		}
		path := t.output
		info, err := os.Stat(path)
		if path == Stdio {
			path = os.Stdout.Name()
			info, err = os.Stdout.Stat()
		}
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		switch name, isInput := inputs[idOf(path, info)]; {
		case isInput && t.isOptional() && hasRequired:
			t.leaveOut("its output " + t.output + " is an input")
		case isInput && (t.output != Stdio || name != Stdio):
			return fmt.Errorf("%s: the output is the input %s; to replace inputs, use --in-place", t.output, name)
		case t.foreign || p.Force || t.output == Stdio:
		case p.SkipExisting:
			t.skipped = true
		case t.isOptional() && hasRequired:
			t.setAside(t.output + " exists; add --force to replace it")
		default:
			return fmt.Errorf("%s exists; add --force to replace it, or --skip-existing to keep it", t.output)
		}
	}
	return nil
}
