//go:build unix

package delegate

import (
	"errors"
	"io"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/media"
)

const shortPatience = 500 * time.Millisecond

// start runs a script that stands in for a program.
func start(t *testing.T, script string, job Job) *Process {
	t.Helper()
	env := new(media.Env)
	t.Cleanup(env.Close)
	job.Args = append([]string{"-c", script, "sh"}, job.Args...)
	process, err := (&Program{Name: "sh"}).Start(env, job)
	if err != nil {
		t.Fatal(err)
	}
	return process
}

func TestEachFaultIsAnErrorWithTheLastLine(t *testing.T) {
	for script, want := range map[string]string{
		"exit 3":     "sh failed (exit status 3): last",
		"kill -9 $$": "sh failed (signal: killed): last",
		"exit 0":     "sh ended early: last",
		"sleep 100":  "sh made no progress for 500ms, and was stopped: last",
	} {
		process := start(t, "echo first >&2; echo last >&2; "+script, Job{patience: shortPatience})
		if _, err := process.Write(make([]byte, 4<<20)); err == nil || err.Error() != want || errors.Is(err, syscall.EPIPE) {
			t.Errorf("%s gives %v", script, err)
		}
	}
}

func TestWaitingForUsIsNoHang(t *testing.T) {
	var taken int64
	process := start(t, "cat", Job{patience: shortPatience, Drain: func(output io.Reader) (err error) {
		if _, err = output.Read(make([]byte, 1)); err == nil {
			time.Sleep(2 * shortPatience) // a slow pipe
			taken, err = io.Copy(io.Discard, output)
		}
		return err
	}})
	time.Sleep(2 * shortPatience) // a slow input
	_, err := process.Write(make([]byte, 4<<20))
	if err = errors.Join(err, process.Wait()); err != nil || taken != 4<<20-1 {
		t.Errorf("%d bytes, and %v", taken, err)
	}
}

func TestAClosedOutputIsTheError(t *testing.T) {
	process := start(t, "yes", Job{Drain: func(io.Reader) error { return syscall.EPIPE }})
	if err := process.Wait(); !errors.Is(err, syscall.EPIPE) {
		t.Errorf("got %v", err)
	}
}

func TestAFileHasANameOfOurMaking(t *testing.T) {
	env := new(media.Env)
	defer env.Close()
	file, err := FileOf(env, media.FromPipe(strings.NewReader("contents")))
	if err != nil {
		t.Fatal(err)
	}
	var job Job
	job.Args = []string{job.Name(file)}
	if got, err := (&Program{Name: "cat"}).Output(env, job, 1<<20); err != nil || string(got) != "contents" {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestItsMemoryCounts(t *testing.T) {
	env, program := &media.Env{HoldLimit: 100}, &Program{Name: "true"}
	defer env.Close()
	for range 2 { // the first gives its share back
		if _, err := program.Output(env, Job{Memory: 100}, 0); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := program.Start(env, Job{Memory: 101}); !errors.Is(err, media.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
