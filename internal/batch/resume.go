package batch

import (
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
	left                []leftFile       // by them, and still so
	note                []byte

	file    *os.File
	mu      sync.Mutex
	failure error // why there is no journal
}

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
	r := &resumption{recipe: shortHash(p.Tool, p.Recipe), targets: map[string]*task{}}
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
	case err != nil || !earlier.isResumedBy(r.targets):
		return nil
	case !tryLock(file):
		return errors.New("the same run is still going on these files; let it end, or kill it and give it again")
	}
	r.earlier = append(r.earlier, run)
	if startOver {
		return nil
	}
	for left := range earlier.left {
		if digest, err := digestOf(left.path); err != nil || digest != left.digest {
			continue
		}
		r.left = append(r.left, left)
		if t := r.targets[left.path]; t != nil {
			t.skipped, r.note = true, earlier.note
		}
	}
	return nil
}

// Remember returns what compute gives, or what it gave in the run that this one
// resumes. It is for a result that depends on files which that run has since replaced.
// It comes before Run, at most once.
func (p *Plan) Remember(compute func() ([]byte, error)) (_ []byte, err error) {
	if p.resumption == nil {
		return compute()
	}
	if p.resumption.note == nil {
		p.resumption.note, err = compute()
	}
	return p.resumption.note, err
}

// begin starts this run's journal, and then clears away what the earlier runs left.
func (r *resumption) begin(startOver bool) {
	if r.failure == nil {
		r.failure = r.create(startOver)
	}
	r.removeTemporaries()
	for _, run := range r.earlier {
		if r.failure == nil && run != r.run {
			_ = os.Remove(r.path(run))
		}
	}
}

func (r *resumption) create(startOver bool) (err error) {
	if err := os.MkdirAll(r.folder, 0o700); err != nil {
		return err
	}
	mode := os.O_WRONLY | os.O_CREATE | os.O_APPEND
	if startOver {
		mode |= os.O_TRUNC
	}
	if r.file, err = os.OpenFile(r.path(r.run), mode, 0o600); err != nil {
		return err
	}
	tryLock(r.file)
	var text strings.Builder
	text.WriteString("\n") // ends a line that a kill cut short
	for path := range r.targets {
		text.WriteString(planLine(path))
	}
	if r.note != nil {
		text.WriteString(noteLine(r.note))
	}
	for _, left := range r.left {
		text.WriteString(left.line())
	}
	return r.write(text.String())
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

// promise records that path is about to have the contents of source. A journal that
// fails does not stop the run.
func (r *resumption) promise(path, source string) {
	if r == nil || r.problem() != nil {
		return
	}
	digest, err := digestOf(source)
	if err == nil {
		err = r.write(leftFile{path, digest}.line())
	}
	if err != nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.failure = err
	}
}

func (r *resumption) problem() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.failure
}

// end is the last thing that a run does: after it, the same command is a new run.
func (r *resumption) end() {
	if r.file != nil && os.Remove(r.file.Name()) != nil {
		_, _ = r.file.Close(), os.Remove(r.file.Name()) // Windows removes no open file
	}
}
