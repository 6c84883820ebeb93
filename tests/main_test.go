// Package tests runs the real binaries, as a user would.
package tests

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// root is the project's, as an absolute path.
var root string

func TestMain(m *testing.M) {
	bin, err := os.MkdirTemp("", "satkit-bin")
	root, _ = filepath.Abs("..")
	// Some tests run as another user. Flags such as -race reach the build through GOFLAGS.
	build := exec.Command("go", "build", "-o", bin+"/", "../cmd/...")
	build.Stderr = os.Stderr
	if err = errors.Join(err, os.Chmod(bin, 0o755), build.Run(), os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))); err != nil {
		log.Fatal(err)
	}
	// Killed runs leave their journals. The Go commands of some tests keep their own cache.
	goCache, _ := exec.Command("go", "env", "GOCACHE").Output()
	if err := errors.Join(os.Setenv("GOCACHE", strings.TrimSpace(string(goCache))), os.Setenv("XDG_CACHE_HOME", filepath.Join(bin, "cache"))); err != nil {
		log.Fatal(err)
	}
	code := m.Run()
	_ = os.RemoveAll(bin)
	os.Exit(code)
}

type result struct {
	code           int
	stdout, stderr string
}

func finish(t *testing.T, command *exec.Cmd) result {
	t.Helper()
	var stdout, stderr bytes.Buffer
	command.Stderr = &stderr
	if command.Stdout == nil {
		command.Stdout = &stdout
	}
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return result{command.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

// run splits a command line at spaces, adds more arguments, and checks the exit code.
func run(t *testing.T, code int, line string, more ...string) result {
	t.Helper()
	args := append(strings.Fields(line), more...)
	got := finish(t, exec.Command(args[0], args[1:]...))
	if got.code != code {
		t.Fatalf("%q exits %d, not %d\n%s", args, got.code, code, got.stderr)
	}
	return got
}

func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(err)
	}
}

// inFolder moves to a new folder with these files, as names and contents in turn.
func inFolder(t *testing.T, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	put(t, files...)
}

func put(t *testing.T, files ...string) {
	t.Helper()
	for i := 0; i < len(files); i += 2 {
		must(t, os.MkdirAll(filepath.Dir(files[i]), 0o777))
		must(t, os.WriteFile(files[i], []byte(files[i+1]), 0o666))
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

// tree gives every ordinary file under a folder, hidden ones too.
func tree(t *testing.T, folder string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if name, _ := filepath.Rel(folder, path); err == nil && entry.Type().IsRegular() {
			files[filepath.ToSlash(name)] = contents(t, path)
		}
		return err
	}))
	return files
}

type record struct {
	Input, Output, Status, Error string
	Samples                      int64
	Original                     string
	Warnings, Lost               []string
	LUFS                         float64
	Peak                         float64 `json:"peak_db"`
	TruePeak                     float64 `json:"true_peak_db"`
}

func records(t *testing.T, lines string) (all []record) {
	t.Helper()
	for decoder := json.NewDecoder(strings.NewReader(lines)); ; {
		var r record
		if err := decoder.Decode(&r); errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatalf("%v in %q", err, lines)
		}
		all = append(all, r)
	}
}

// grey is a picture of 100 rows at one level.
func grey(width int, level byte) string {
	return fmt.Sprintf("P5\n%d 100\n255\n", width) + strings.Repeat(string([]byte{level}), width*100)
}
