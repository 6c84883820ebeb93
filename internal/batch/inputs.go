package batch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// input is one file to read.
type input struct {
	path     string
	relative string // its place under an output folder
	size     int64  // −1 for a pipe
	id       fileID
	err      error // why it cannot be read
	optional bool  // a walk found it, and it needs a delegate
}

// isStream reports an input that cannot be read twice.
func (in input) isStream() bool { return in.size < 0 || in.path == Stdio }

func (in input) name() string {
	if in.path == Stdio {
		return "standard input"
	}
	return in.path
}

// finder turns operands into inputs.
type finder struct {
	reads      func(extension string) bool
	delegated  func(extension string) bool
	output     fileID // of the output folder, if it exists
	inputs     []input
	passedOver tally
	sawFolder  bool
}

func extensionOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

func isHidden(name string) bool { return strings.HasPrefix(name, ".") }

func (f *finder) addOperand(path string) {
	matches := []string{path}
	if runtime.GOOS == "windows" {
		matches = expandWildcards(path)
	}
	for _, match := range matches {
		f.add(match, filepath.Base(match), "")
	}
}

// passOverOurOwn spares the originals and temporary files of earlier runs in place, which
// a wildcard or a list may now have. They would also change how shards are dealt.
func (f *finder) passOverOurOwn() {
	f.inputs = slices.DeleteFunc(f.inputs, func(in input) bool {
		name := filepath.Base(in.path)
		isOurs := strings.HasSuffix(name, originalSuffix) || strings.HasPrefix(name, tempPrefix)
		if isOurs {
			f.passedOver.add(name)
		}
		return isOurs
	})
}

func (f *finder) addListed(path string) {
	if path == Stdio {
		path = "." + string(filepath.Separator) + path
	}
	if filepath.IsLocal(path) && !slices.Contains(strings.Split(filepath.ToSlash(path), "/"), "..") {
		f.add(path, filepath.Clean(path), filepath.Clean(path))
	} else {
		f.add(path, filepath.Base(path), "")
	}
}

// add takes a file that goes by relative, or a folder whose contents go under under.
func (f *finder) add(path, relative, under string) {
	info, err := os.Stat(path)
	if path == Stdio {
		info, err = os.Stdin.Stat()
	}
	switch {
	case err != nil:
		f.inputs = append(f.inputs, input{path: path, relative: relative, err: err})
	case info.IsDir() && path != Stdio:
		f.sawFolder = true
		f.walk(path, under, []fileID{idOf(path, info)})
	default:
		f.addFile(path, relative, info)
	}
}

func (f *finder) addFile(path, relative string, info fs.FileInfo) {
	in := input{path: path, relative: relative, size: -1}
	if info.Mode().IsRegular() {
		in.size, in.id = info.Size(), idOf(path, info)
	}
	f.inputs = append(f.inputs, in)
}

// walk follows links and junctions, but none that leads to a folder that it is inside.
func (f *finder) walk(folder, relative string, inside []fileID) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		f.inputs = append(f.inputs, input{path: folder, relative: relative, err: err})
	}
	for _, entry := range entries {
		if isHidden(entry.Name()) {
			f.passedOver.add(entry.Name())
			continue
		}
		// filepath.Join would resolve a ".." behind a link wrongly.
		path := withoutFinalSeparators(folder) + string(filepath.Separator) + entry.Name()
		path = strings.TrimPrefix(path, "."+string(filepath.Separator))
		place := filepath.Join(relative, entry.Name())
		wanted := f.reads(extensionOf(entry.Name()))
		optional := wanted && f.delegated(extensionOf(entry.Name()))
		info, err := os.Stat(path)
		switch {
		case err != nil && (wanted && !optional || entry.IsDir() && !errors.Is(err, fs.ErrNotExist)):
			f.inputs = append(f.inputs, input{path: path, relative: place, err: err})
		case err == nil && info.IsDir():
			if id := idOf(path, info); id != f.output && !slices.Contains(inside, id) {
				f.walk(path, place, append(inside, id))
			}
		case err == nil && wanted && info.Mode().IsRegular():
			f.addFile(path, place, info)
			f.inputs[len(f.inputs)-1].optional = optional
		default:
			f.passedOver.add(entry.Name())
		}
	}
}
