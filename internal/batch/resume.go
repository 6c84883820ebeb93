package batch

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// resumption lets a run in place over several files be given again after a kill.
// Journals lie in the cache folder, as RECIPE-RUN: hashes of what the run does to a
// file, and of which files it takes. RUN also marks the run's temporary files.
type resumption struct {
	folder, recipe, run string
	targets             map[string]*task // of this shard
	earlier             []string         // the runs that this one takes up
	note                []byte
	noted               map[string]bool // the files that an earlier run's note was made from

	file    *os.File
	mu      sync.Mutex
	left    []leftFile // by this run, and by the earlier ones if they are still so
	failure error      // why the journal is missing, or not whole
}

var errStillGoing = errors.New("a run with the same step is still going on these files; let it end, or kill it and give it again")

func shortHash(parts ...string) string {
	sum := sha256.New()
	for _, part := range parts {
		_, _ = fmt.Fprintf(sum, "%q", part) // a hash does not fail
	}
	return hex.EncodeToString(sum.Sum(nil)[:8])
}

// resume marks as skipped the files that a killed run has done already.
func (p *Plan) resume() error {
	if !p.InPlace || len(p.tasks) < 2 {
		return nil
	}
	r := &resumption{recipe: shortHash(p.Tool, p.Recipe), targets: map[string]*task{}, noted: map[string]bool{}}
	p.resumption = r
	for _, t := range p.tasks {
		if !t.foreign && t.target != "" {
			r.targets[t.target] = t
		}
	}
	r.run = shortHash(append(slices.Sorted(maps.Keys(r.targets)), r.recipe)...)
	cache, err := os.UserCacheDir()
	if err != nil {
		r.failure = err
		return nil
	}
	r.folder = filepath.Join(cache, "satkit")
	entries, _ := os.ReadDir(r.folder) // begin reports a folder that is of no use
	for _, entry := range entries {
		if run, ok := strings.CutPrefix(entry.Name(), r.recipe+"-"); ok {
			if err := r.takeUp(run, p.Force); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *resumption) path(run string) string { return filepath.Join(r.folder, r.recipe+"-"+run) }

// takeUp reads the journal of an earlier run, if this one resumes it.
func (r *resumption) takeUp(run string, startOver bool) error {
	file, err := os.Open(r.path(run))
	if errors.Is(err, os.ErrNotExist) { // that run has just ended
		return nil
	}
	var earlier *journal
	if err == nil {
		defer func() { _ = file.Close() }()
		earlier, err = readJournal(file)
	}
	switch {
	case err != nil && !startOver:
		return fmt.Errorf("%s, the record of an interrupted run, cannot be read: %s; --force ignores it", r.path(run), cause(err))
	case err != nil || !earlier.sharesAFileWith(r.targets):
		return nil
	case !tryLock(file, false):
		return errStillGoing
	}
	r.earlier = append(r.earlier, run)
	if startOver {
		return nil
	}
	known := len(r.left)
	for left := range earlier.left {
		if digest, err := digestOf(left.path); err != nil || digest != left.digest {
			continue
		}
		r.left = append(r.left, left)
		if t := r.targets[left.path]; t != nil {
			t.skipped = true
		}
	}
	if len(r.left) > known && earlier.note != nil {
		r.note = earlier.note
		maps.Copy(r.noted, earlier.planned)
	}
	return nil
}

// Remember returns what compute gives, or what it gave in the run that this one
// resumes. It is for a result that depends on files which that run has since replaced.
// It comes before Run, at most once.
func (p *Plan) Remember(compute func() ([]byte, error)) (_ []byte, err error) {
	r := p.resumption
	switch {
	case r == nil:
		return compute()
	case r.note == nil:
		r.note, err = compute()
		return r.note, err
	}
	for _, t := range p.tasks {
		if r.targets[t.target] != nil && !r.noted[t.target] {
			return nil, fmt.Errorf("%s was not measured with the files that an interrupted run has changed; resume without it, or add --force to start over", t.output)
		}
	}
	return r.note, nil
}

// begin starts this run's journal, and clears away the earlier runs' temporary files.
// A journal that cannot be kept does not stop the run.
func (r *resumption) begin() error {
	if r.failure == nil {
		r.failure = r.create()
	}
	if errors.Is(r.failure, errStillGoing) {
		return r.failure
	}
	r.removeTemporaries()
	return nil
}

func (r *resumption) create() (err error) {
	if err := os.MkdirAll(r.folder, 0o700); err != nil {
		return err
	}
	if r.file, err = os.OpenFile(r.path(r.run), os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600); err != nil {
		return err
	}
	if !tryLock(r.file, true) {
		return errStillGoing
	}
	var text strings.Builder
	text.WriteString("\n") // ends a line that a kill cut short
	for path := range r.targets {
		text.WriteString(planLine(path))
	}
	if r.note != nil {
		text.WriteString(noteLine(r.note))
	}
	return r.write(text.String() + r.leftLines())
}

func (r *resumption) leftLines() string {
	var text strings.Builder
	for _, left := range r.left {
		text.WriteString(left.line())
	}
	return text.String()
}

func (r *resumption) write(lines string) error {
	if _, err := r.file.WriteString(lines); err != nil {
		return err
	}
	return r.file.Sync()
}

func (r *resumption) removeTemporaries() {
	if r.earlier == nil {
		return
	}
	folders := map[string]bool{}
	for path := range r.targets {
		folders[filepath.Dir(path)] = true
	}
	for folder := range folders {
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			if slices.ContainsFunc(r.earlier, func(run string) bool { return strings.HasPrefix(entry.Name(), tempPrefix+run) }) {
				_ = os.Remove(filepath.Join(folder, entry.Name()))
			}
		}
	}
}

// promise records that path is about to have the contents of source.
func (r *resumption) promise(path, source string) {
	if r == nil || r.file == nil {
		return
	}
	digest, err := digestOf(source)
	left := leftFile{path, digest}
	if err == nil {
		err = r.write(left.line())
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.left = append(r.left, left)
	if err != nil {
		r.failure = err
	}
}

func (r *resumption) problem() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.failure
}

// end is the last thing that a run does: after it, the same command is a new run.
// An earlier run that had other files too keeps its journal, and learns what this one did.
func (r *resumption) end() (err error) {
	for _, run := range r.earlier {
		if run != r.run || r.file == nil {
			err = cmp.Or(err, closeOut(r.path(run), r.leftLines()+r.overLines()))
		}
	}
	if r.file != nil && os.Remove(r.file.Name()) != nil {
		_ = r.file.Close() // Windows removes no open file
		err = cmp.Or(err, os.Remove(r.file.Name()))
	}
	return err
}

func (r *resumption) overLines() string {
	var text strings.Builder
	for path := range r.targets {
		text.WriteString(overLine(path))
	}
	return text.String()
}
