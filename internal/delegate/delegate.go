// Package delegate runs the programs that code the formats which we do not. No shell comes
// between, and no argument holds a user's text: data goes through pipes and Files. Whatever
// goes wrong with a program is one file's error. It knows no format.
package delegate

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/satkit-go/satkit/internal/media"
)

// Program is a delegate, which is looked for on PATH when it is first needed.
type Program struct {
	Name        string
	Package     string // Debian's
	VersionFlag string
	// Tidy, if set, makes a line of the program's messages fit to show. It returns "" for one
	// that cannot be the cause of a failure.
	Tidy func(line string) string

	found sync.Map // of lookups, by the value of PATH
}

// find returns "" if the program is missing.
func (p *Program) find() string {
	folders := os.Getenv("PATH")
	if path, known := p.found.Load(folders); known {
		return path.(string)
	}
	path, err := exec.LookPath(p.Name)
	if err != nil {
		path = ""
	}
	p.found.Store(folders, path)
	return path
}

// Check says what to install, if the program is missing.
func (p *Program) Check() error {
	if p.find() == "" {
		return fmt.Errorf("this format needs %s, which is not on PATH; install it, as with: apt-get install %s", p.Name, p.Package)
	}
	return nil
}

// Describe gives the program's name, version and place, or "" if it is missing.
func (p *Program) Describe() string {
	if p.Check() != nil {
		return ""
	}
	env := new(media.Env)
	defer env.Close()
	const most = 1 << 20
	said, err := p.Output(env, Job{Args: []string{p.VersionFlag}, patience: 3 * time.Second}, most)
	version := "that does not answer"
	if at := strings.IndexAny(string(said), "0123456789"); err == nil && at >= 0 {
		version = strings.Fields(string(said[at:]))[0]
	}
	return fmt.Sprintf("%s %s (%s)", p.Name, version, p.find())
}

// leftovers is what an exit must not leave: processes, and temporary files that have names.
var leftovers = struct {
	sync.Mutex
	processes map[*Process]bool
	files     map[*media.TempFile]bool
}{processes: map[*Process]bool{}, files: map[*media.TempFile]bool{}}

// EndAll is for just before an exit. It keeps its lock, so that no program starts after it,
// and none is reported to have failed.
func EndAll() {
	leftovers.Lock()
	for process := range leftovers.processes {
		process.kill()
	}
	for process := range leftovers.processes {
		select {
		case <-process.exited:
		case <-time.After(time.Second):
		}
	}
	for file := range leftovers.files {
		_ = file.Close()
	}
}
