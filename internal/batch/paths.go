package batch

import (
	"os"
	"path/filepath"
	"strings"
)

// resolver finds where a write to a path would land, although the path may not
// exist yet. It remembers folders, of which a large batch has few.
type resolver map[string]string

func (r resolver) resolve(path string) string {
	for range 40 { // as many links as Linux follows
		folder, name := filepath.Split(path)
		folder = r.folder(folder)
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = target
		if !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return path
}

func (r resolver) folder(path string) string {
	if known, ok := r[path]; ok {
		return known
	}
	full := path
	if working, err := os.Getwd(); err == nil && !filepath.IsAbs(path) && filepath.VolumeName(path) == "" && (path == "" || !os.IsPathSeparator(path[0])) {
		full = working + string(filepath.Separator) + path
	}
	resolved, err := filepath.EvalSymlinks(full)
	if parent, name := filepath.Split(withoutFinalSeparators(full)); err != nil {
		resolved = full
		if name != "" {
			resolved = filepath.Join(r.folder(parent), name)
		}
	}
	r[path] = resolved
	return resolved
}

// places gives one spelling for all the paths that reach one name in one folder, as
// through a second mount or a junction, which no link shows.
type places struct {
	byPath map[string]string
	byID   map[fileID]string
}

func (p places) of(path string) string {
	folder := filepath.Dir(path)
	if folder == path {
		return path
	}
	if _, ok := p.byPath[folder]; !ok {
		p.byPath[folder] = p.ofFolder(folder)
	}
	return filepath.Join(p.byPath[folder], filepath.Base(path))
}

func (p places) ofFolder(folder string) string {
	info, err := os.Stat(folder)
	if err != nil {
		return p.of(folder)
	}
	id := idOf(folder, info)
	if _, ok := p.byID[id]; !ok {
		p.byID[id] = folder
	}
	return p.byID[id]
}

// ignoresCase finds out whether the file system that path would be on takes two
// names that differ only in case for one.
func ignoresCase(path string) bool {
	for folder := filepath.Dir(path); ; folder = filepath.Dir(folder) {
		probe, err := os.CreateTemp(folder, tempPrefix+"*")
		if err == nil {
			_, err = os.Lstat(filepath.Join(folder, strings.ToUpper(filepath.Base(probe.Name()))))
			_, _ = probe.Close(), os.Remove(probe.Name())
			return err == nil
		}
		if !os.IsNotExist(err) || folder == filepath.Dir(folder) {
			return false
		}
	}
}

func withoutFinalSeparators(path string) string {
	return strings.TrimRightFunc(path, func(r rune) bool { return r == '/' || r == filepath.Separator })
}
