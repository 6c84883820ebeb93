//go:build unix

package tests

import (
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
	"unicode/utf8"
)

// limited runs a command line under a shell's ulimit.
func limited(t *testing.T, code int, limit, line string) result {
	t.Helper()
	return run(t, code, "sh -c", "ulimit "+limit+"; exec "+line)
}

func waitFor(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(200 * time.Microsecond) {
		if time.Now().After(deadline) {
			t.Fatal("still no ", what)
		}
	}
}

func hasTemporary() bool {
	found, _ := filepath.Glob(".satkit-*")
	return found != nil
}

func TestAKillLeavesOldOrNew(t *testing.T) {
	inFolder(t)
	old := grey(3000, 10)
	brightened := grey(3000, 50)
	random := rand.New(rand.NewPCG(7, 7))
	rounds, halfDone := 200, 0
	if testing.Short() {
		rounds = 20
	}
	for range rounds {
		for i := range 8 {
			put(t, fmt.Sprint(i, ".pgm"), old)
		}
		// Each kill comes soon after a random file is replaced, wherever the next has got to.
		watched := fmt.Sprint(random.IntN(7), ".pgm")
		before, _ := os.Stat(watched)
		command := exec.Command("satimg", "brighten", "40", ".", "--in-place")
		must(t, command.Start())
		waitFor(t, "replacement", func() bool {
			now, err := os.Stat(watched)
			return err != nil || !os.SameFile(before, now)
		})
		time.Sleep(time.Duration(random.IntN(1500)) * time.Microsecond)
		_, _ = command.Process.Kill(), command.Wait()
		counts := map[string]int{}
		for name, data := range tree(t, ".") {
			if strings.HasPrefix(name, ".satkit-") {
				must(t, os.Remove(name))
			} else {
				counts[data]++
			}
		}
		if counts[old]+counts[brightened] != 8 {
			t.Fatal("a file is neither the old one nor the new one")
		}
		halfDone += min(counts[old], 1)
	}
	if halfDone == 0 {
		t.Error("no kill came in time to test anything")
	}
}

// stalled starts a command whose standard input has given half a picture.
func stalled(t *testing.T, line string) (*exec.Cmd, io.WriteCloser, string) {
	args, picture := strings.Fields(line), grey(20000, 1)
	command := exec.Command(args[0], args[1:]...)
	stdin, err := command.StdinPipe()
	must(t, err)
	must(t, command.Start())
	_, err = io.WriteString(stdin, picture[:len(picture)/2])
	must(t, err)
	waitFor(t, "temporary file", hasTemporary)
	return command, stdin, picture[len(picture)/2:]
}

func TestAnInterruptCleansUp(t *testing.T) {
	inFolder(t, "out.pgm", "old")
	command, _, _ := stalled(t, "satimg brighten 1 -o out.pgm --force")
	must(t, command.Process.Signal(os.Interrupt))
	_ = command.Wait()
	if command.ProcessState.ExitCode() != 130 || !maps.Equal(tree(t, "."), map[string]string{"out.pgm": "old"}) {
		t.Errorf("it exits %d, and leaves %d files", command.ProcessState.ExitCode(), len(tree(t, ".")))
	}
}

func TestAnOutputThatAppearsMeanwhileIsKept(t *testing.T) {
	inFolder(t)
	command, stdin, rest := stalled(t, "satimg brighten 1 -o out.pgm")
	put(t, "out.pgm", "theirs")
	_, _ = io.WriteString(stdin, rest)
	_, _ = stdin.Close(), command.Wait()
	if command.ProcessState.ExitCode() != 1 || contents(t, "out.pgm") != "theirs" {
		t.Errorf("it exits %d", command.ProcessState.ExitCode())
	}
}

func TestAFailingWriteKeepsTheOriginal(t *testing.T) {
	inFolder(t, "a.pgm", grey(1000, 1), "b.wav", string(wavFile("s16", 8000, 1, make([]float64, 50000)...)))
	before := tree(t, ".")
	for _, line := range []string{"satimg brighten 1 a.pgm --in-place", "sataudio gain 1dB b.wav --in-place"} {
		if got := limited(t, 1, "-f 16", line); !strings.Contains(got.stderr, "writing") || strings.Count(got.stderr, "\n") != 1 || !maps.Equal(tree(t, "."), before) {
			t.Errorf("%s: %s", line, got.stderr)
		}
	}
}

func TestAFullDiskKeepsTheOriginal(t *testing.T) {
	inFolder(t, "a.pgm", grey(1000, 1))
	must(t, os.Mkdir("disk", 0o777))
	need(t, "unshare")
	const mount = "mount -t tmpfs -o size=150k none disk"
	if finish(t, exec.Command("unshare", "-rm", "sh", "-c", mount)).code != 0 {
		t.Skip("no small disk can be made here")
	}
	got := run(t, 0, "unshare -rm sh -c", mount+"; cp a.pgm disk; satimg brighten 1 disk --in-place; echo $?; ls -A disk; cmp a.pgm disk/a.pgm")
	if got.stdout != "1\na.pgm\n" || !strings.Contains(got.stderr, "no space left") {
		t.Errorf("got %+v", got)
	}
}

func TestPermissions(t *testing.T) {
	inFolder(t, "open/secret.pgm", grey(1, 1), "open/fine.pgm", grey(1, 1), "locked/a.pgm", grey(1, 1))
	here, _ := os.Getwd()
	for name, mode := range map[string]os.FileMode{filepath.Dir(here): 0o755, ".": 0o755, "open": 0o777, "open/secret.pgm": 0, "open/fine.pgm": 0o604, "locked": 0o555} {
		must(t, os.Chmod(name, mode))
	}
	t.Cleanup(func() { _ = os.Chmod(here+"/locked", 0o755) })
	command := exec.Command("satimg", "brighten", "1", "open", "locked", "--in-place")
	if os.Getuid() == 0 { // whom no permission stops
		command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	}
	got := finish(t, command)
	info, _ := os.Stat("open/fine.pgm")
	if got.code != 1 || strings.Count(got.stderr, "pgm: permission denied") != 2 || contents(t, "open/fine.pgm") != grey(1, 2) || contents(t, "locked/a.pgm") != grey(1, 1) || info.Mode() != 0o604 {
		t.Errorf("got %+v, mode %v", got, info.Mode())
	}
}

func TestAnInputThatVanishes(t *testing.T) {
	inFolder(t, "b.pgm", grey(1, 1), "c.pgm", grey(1, 1))
	must(t, syscall.Mkfifo("a.pgm", 0o666))
	go func() { // opening waits until the plan is made and the first job has begun
		fifo, _ := os.OpenFile("a.pgm", os.O_WRONLY, 0)
		_ = os.Remove("b.pgm")
		_, _ = fifo.WriteString(grey(1, 1))
		_ = fifo.Close()
	}()
	if got := run(t, 1, "satimg convert a.pgm b.pgm c.pgm -j 1 -o out"); !strings.Contains(got.stderr, "b.pgm: no such file") || len(tree(t, "out")) != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestAClosedPipeIsQuiet(t *testing.T) {
	inFolder(t, "a.pgm", grey(1, 1), "a.wav", string(wavFile("s16", 8000, 1, 1)))
	for _, line := range []string{"satimg convert a.pgm", "satimg convert a.pgm -f tiff", "satimg info a.pgm", "sataudio convert a.wav --max-clip 1%"} {
		reader, writer, err := os.Pipe()
		must(t, err)
		must(t, reader.Close())
		command := exec.Command(strings.Fields(line)[0], strings.Fields(line)[1:]...)
		command.Stdout = writer
		if got := finish(t, command); got.code != 141 || got.stderr != "" {
			t.Errorf("%s: %+v", line, got)
		}
	}
}

func TestAnInputIsNeverAnOutput(t *testing.T) {
	inFolder(t, "in/a.pgm", grey(1, 1), "in/b.pgm", grey(1, 2))
	must(t, os.Symlink("in/a.pgm", "soft.pgm"))
	must(t, os.Symlink("in", "folder"))
	must(t, os.Link("in/a.pgm", "hard.pgm"))
	must(t, os.Symlink("..", "in/circle"))
	for _, output := range []string{"in/../in/./a.pgm", "soft.pgm", "hard.pgm", "folder/a.pgm", "folder", "in/"} {
		run(t, 2, "satimg brighten 9 in/a.pgm --force -o", output)
	}
	run(t, 2, "sh -c", "satimg brighten 9 in/a.pgm >>in/a.pgm")
	run(t, 2, "sh -c", "satimg brighten 9 -o in/a.pgm --force <in/a.pgm")
	// In place, a link stays a link, and the file behind two names changes once.
	run(t, 0, "satimg brighten 9 soft.pgm in/a.pgm --in-place")
	if target, _ := os.Readlink("soft.pgm"); target == "" || contents(t, "in/a.pgm") != grey(1, 10) {
		t.Error("the link was replaced, or the file was done twice")
	}
	run(t, 0, "satimg info in")
}

func TestDevicesAreWrittenToAndKept(t *testing.T) {
	inFolder(t, "a.pgm", grey(1, 1))
	must(t, syscall.Mkfifo("fifo", 0o666))
	if got := run(t, 0, "sh -c", "cat fifo & satimg brighten 1 a.pgm -o fifo && wait && test -p fifo"); got.stdout != grey(1, 2) {
		t.Errorf("got %q", got.stdout)
	}
	if finish(t, exec.Command("sh", "-c", "test $(uname) = Linux && mknod full c 1 7 && : >full")).code != 0 {
		t.Skip("no device can be made here")
	}
	if got := run(t, 0, "sh -c", "! satimg convert a.pgm -o full --force && test -c full"); !strings.Contains(got.stderr, "no space left") {
		t.Errorf("got %q", got.stderr)
	}
}

func TestNamesStayText(t *testing.T) {
	inFolder(t)
	names := []string{"a b.pgm", "new\nline.pgm", "\x1b[31mred.pgm", "-dash.pgm", "\u009bcsi\x7f.pgm", "Case.pgm", strings.Repeat("n", 251) + ".pgm"}
	for _, name := range []string{"case.pgm", "\xff\xfe.pgm"} { // which not every file system takes
		put(t, "in/Case.pgm", "")
		if finish(t, exec.Command("sh", "-c", `set -C; : >"in/$0"`, name)).code == 0 {
			names = append(names, name)
		}
	}
	for _, name := range names {
		put(t, "in/"+name, grey(1, 1), "bad/"+name, "?")
	}
	good := run(t, 0, "satimg convert in -o out --json")
	bad := run(t, 1, "satimg convert bad -o out --force --json")
	if !maps.Equal(tree(t, "in"), tree(t, "out")) || len(records(t, good.stdout+bad.stdout)) != 2*len(names) || strings.Count(bad.stderr, "\n") != len(names)+1 {
		t.Errorf("got %+v, %+v", good, bad)
	}
	if all := good.stdout + bad.stdout + bad.stderr + run(t, 0, "satimg info in").stdout; strings.ContainsAny(all, "\x1b\x7f\u009b") || !utf8.ValidString(all) {
		t.Errorf("got %q", all)
	}
}

func TestLimitsRefuseAtOnce(t *testing.T) {
	tagged := wavFile("s16", 8000, 1)
	inFolder(t, "huge.pgm", "P5 30000 30000 255\n", "huge.gif", "GIF89a\xff\xff\xff\xff\x80\x00\x00abcdef,\x00\x00\x00\x00\x01\x00\x01\x00\x00\x02\x00;", "small.pgm", grey(2, 1),
		"channels.wav", string(wavFile("s16", 8000, 257)), "rate.wav", string(wavFile("s16", 3072001, 1)), "tags.wav", string(tagged[:36])+"LIST\x01\x00\x00\x04")
	for line, want := range map[string]string{
		"satimg info huge.pgm": "512000000 pixels", "satimg info huge.gif": "512000000 pixels", "satimg info small.pgm --max-pixels 199": "199 pixels",
		"sataudio info channels.wav": "256 channels", "sataudio info rate.wav": "3,072,000 Hz", "sataudio info tags.wav": "64 MiB",
	} {
		limits := "-t 5; ulimit -d 200000"
		if strings.Contains(os.Getenv("GOFLAGS"), "-race") {
			limits = "-t 5" // the detector maps far more
		}
		if got := limited(t, 1, limits, line); !strings.Contains(got.stderr, want) {
			t.Errorf("%s: %s", line, got.stderr)
		}
	}
}

func TestManyFilesNeedFewDescriptors(t *testing.T) {
	inFolder(t)
	for i := range 2000 {
		put(t, fmt.Sprintf("in/%d/%d.pgm", i%7, i), grey(1, 1))
	}
	limited(t, 0, "-n 24", "satimg convert in -o out -j 4")
	if len(tree(t, "out")) != 2000 {
		t.Error("files are missing")
	}
}

// Twenty pictures that must be turned would hold 3.8 GB at once.
func TestWholePicturesShareABudget(t *testing.T) {
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("it takes seconds, and reads Linux's count of memory")
	}
	inFolder(t)
	flat := run(t, 0, "sh -c", `{ echo P6 8000 8000 255; head -c 192000000 /dev/zero; } | satimg convert -f jpeg`).stdout
	for i := range 20 {
		put(t, fmt.Sprintf("in/%d.jpg", i), withCameraData(flat, 3))
	}
	command := exec.Command("satimg", "convert", "in", "-f", "bmp", "-n", "-j", "20")
	if got := finish(t, command); got.code != 0 {
		t.Fatal(got.stderr)
	}
	if megabytes := command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10; megabytes > 1536 || megabytes < 192 {
		t.Errorf("it held %d MiB", megabytes)
	}
}
