//go:build unix

package tests

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// untilItEnds kills a command at random moments, and gives it again, until one run reaches its end.
func untilItEnds(t *testing.T, random *rand.Rand, line string, usualTime time.Duration) (resumed bool) {
	t.Helper()
	for {
		var said bytes.Buffer
		command := exec.Command("sh", "-c", "exec "+line)
		command.Stderr = &said
		must(t, command.Start())
		time.Sleep(time.Duration(random.Float64() * 0.8 * float64(usualTime)))
		_ = command.Process.Signal([]os.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGINT, syscall.SIGTERM}[random.IntN(4)])
		_ = command.Wait()
		journals, _ := filepath.Glob(filepath.Join(os.Getenv("XDG_CACHE_HOME"), "satkit", "*"))
		// A kill can also fall between the end of a run and the end of its process.
		if journals == nil && strings.Contains(said.String(), " done") {
			return strings.Contains(said.String(), "skipped")
		}
		if code := command.ProcessState.ExitCode(); code >= 0 && code < 128 {
			t.Fatalf("it exits %d, and leaves the journals %q\n%s", code, journals, &said)
		}
		usualTime += usualTime / 10
	}
}

func TestAKilledRunInPlaceResumes(t *testing.T) {
	var pictures, sounds []string
	for i := range 12 {
		// Every third picture has bytes after its end, and so leaves an .orig, which * matches.
		picture := grey(2000, byte(i)) + strings.Repeat("\x00?", max(0, 1-i%3))
		wave := make([]float64, 20000)
		for k := range wave {
			wave[k] = float64(i+1) / 50 * math.Sin(float64(k))
		}
		pictures = append(pictures, fmt.Sprint(i, ".pgm"), picture)
		sounds = append(sounds, fmt.Sprint(i, ".wav"), string(wavFile("s16", 8000, 1, wave...)))
	}
	rounds := 12
	if testing.Short() {
		rounds = 4
	}
	for line, files := range map[string][]string{
		"satimg brighten 9 * --in-place --keep-dates":  pictures,
		"sataudio normalize -1dB . --album --in-place": sounds,
	} {
		t.Setenv("XDG_CACHE_HOME", t.TempDir())
		inFolder(t, files...)
		start := time.Now()
		run(t, 0, "sh -c", line)
		usualTime, want := time.Since(start), tree(t, ".")
		random, resumed := rand.New(rand.NewPCG(3, 5)), 0
		for round := 0; round < rounds || resumed == 0 && round < 200; round++ {
			inFolder(t, files...)
			if untilItEnds(t, random, line, usualTime) {
				resumed++
			}
			if got := tree(t, "."); !maps.Equal(got, want) {
				t.Fatalf("%s: the %d files are not the %d of one clean run", line, len(got), len(want))
			}
		}
		if resumed == 0 {
			t.Errorf("%s: no kill came in time to test anything", line)
		}
	}
}

func TestARunSaysThatItCannotBeResumed(t *testing.T) {
	inFolder(t, "a.pgm", grey(1, 1), "b.pgm", grey(1, 1))
	got := run(t, 0, "env -u HOME -u XDG_CACHE_HOME satimg brighten 1 . --in-place -q")
	if strings.Count(got.stderr, "cannot be resumed") != 1 || contents(t, "b.pgm") != grey(1, 2) {
		t.Errorf("got %+v", got)
	}
}

func TestAFolderMountedTwiceIsChangedOnce(t *testing.T) {
	inFolder(t, "a/1.pgm", grey(1, 1))
	must(t, os.Mkdir("b", 0o777))
	need(t, "unshare")
	if finish(t, exec.Command("unshare", "-rm", "mount", "--bind", "a", "b")).code != 0 {
		t.Skip("no folder can be mounted here")
	}
	run(t, 0, "unshare -rm sh -c", "mount --bind a b && satimg brighten 1 . --in-place -j 1")
	if contents(t, "a/1.pgm") != grey(1, 2) {
		t.Error("it had its step twice")
	}
}
