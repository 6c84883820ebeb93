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
}

// isStream reports an input that cannot be read twice.
func (in input) isStream() bool { return in.size < 0 || in.path == Stdio }

// finder turns operands into inputs.
type finder struct {
	reads      func(extension string) bool
	output     fs.FileInfo // the output folder, if it exists
	inputs     []input
	passedOver int64
	sawFolder  bool
}

func extensionOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// addOperand expands wildcards where no shell has.
func (f *finder) addOperand(path string) {
	for _, match := range expandWildcards(path, runtime.GOOS == "windows") {
		f.add(match, filepath.Base(match), "")
	}
}

func expandWildcards(path string, needed bool) []string {
	if needed && strings.ContainsAny(path, "*?") {
		folders := []string{filepath.Dir(path)}
		if strings.ContainsAny(folders[0], "*?") {
			folders = expandWildcards(folders[0], true)
		}
		// Windows ignores case, and its brackets are ordinary characters.
		pattern := strings.ReplaceAll(strings.ToLower(filepath.Base(path)), "[", "[[]")
		var matches []string
		for _, folder := range folders {
			entries, _ := os.ReadDir(folder)
			for _, entry := range entries {
				if ok, _ := filepath.Match(pattern, strings.ToLower(entry.Name())); ok && !strings.HasPrefix(entry.Name(), ".") {
					matches = append(matches, filepath.Join(folder, entry.Name()))
				}
			}
		}
		if matches != nil {
			return matches
		}
	}
	return []string{path}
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
		f.walk(path, under, []fs.FileInfo{info})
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

// walk follows links, but none that leads to a folder that it is inside.
func (f *finder) walk(folder, relative string, inside []fs.FileInfo) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		f.inputs = append(f.inputs, input{path: folder, relative: relative, err: err})
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") {
			f.passedOver++
			continue
		}
		// filepath.Join would resolve a ".." behind a link wrongly.
		path := withoutFinalSeparators(folder) + string(filepath.Separator) + entry.Name()
		path = strings.TrimPrefix(path, "."+string(filepath.Separator))
		place := filepath.Join(relative, entry.Name())
		wanted := f.reads(extensionOf(entry.Name()))
		info, err := os.Stat(path)
		isIt := func(other fs.FileInfo) bool { return other != nil && os.SameFile(info, other) }
		switch {
		case err != nil && (wanted || entry.IsDir() && !errors.Is(err, fs.ErrNotExist)):
			f.inputs = append(f.inputs, input{path: path, relative: place, err: err})
		case err == nil && info.IsDir():
			if !isIt(f.output) && !slices.ContainsFunc(inside, isIt) {
				f.walk(path, place, append(inside, info))
			}
		case err == nil && wanted && info.Mode().IsRegular():
			f.addFile(path, place, info)
		default:
			f.passedOver++
		}
	}
}
