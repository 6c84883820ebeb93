//go:build unix

package tests

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// withEpisodes moves to a folder that has d/a.wav, d/b.m4a, d/c.opus and d/e.mp3, and its own TMPDIR.
func withEpisodes(t *testing.T) {
	t.Helper()
	need(t, "ffmpeg")
	inFolderWithTemp(t)
	run(t, 0, "ffmpeg -v error -f lavfi -i sine=440:d=2 d/a.wav d/b.m4a d/c.opus d/e.mp3")
}

func inFolderWithTemp(t *testing.T) {
	t.Helper()
	inFolder(t, "d/notes.txt", "", "tmp/.keep", "")
	tmp, _ := filepath.Abs("tmp")
	t.Setenv("TMPDIR", tmp)
}

// standIn makes a script the only program of a name, or leaves none. The script finds the true one in $REAL.
func standIn(t *testing.T, name, script string) {
	t.Helper()
	program, _ := exec.LookPath(name)
	tool, _ := exec.LookPath("sataudio")
	folder := t.TempDir()
	if script != "" {
		must(t, os.WriteFile(folder+"/"+name, []byte("#!/bin/sh\nPATH='"+os.Getenv("PATH")+"' REAL='"+program+"'\n"+script+"\n"), 0o777))
	}
	t.Setenv("PATH", folder+":"+filepath.Dir(tool))
}

func statuses(t *testing.T, got result) string {
	t.Helper()
	var all []string
	for _, r := range records(t, got.stdout) {
		all = append(all, r.Status)
	}
	return strings.Join(all, " ")
}

func TestAFolderOfEpisodesIsLevelled(t *testing.T) {
	withEpisodes(t)
	run(t, 0, "sataudio normalize -16LUFS d -o out --format mp3 --bitrate 128k")
	levelled := records(t, run(t, 0, "sataudio info out --json").stdout)
	if len(levelled) != 4 || slices.ContainsFunc(levelled, func(r record) bool { return math.Abs(r.LUFS+16) > 0.6 }) {
		t.Errorf("got %+v", levelled)
	}
	for flags, want := range map[string]string{
		"-o usual":               "a.wav b.m4a c.opus e.wav",
		"-o same --format same":  "a.wav b.m4a c.opus e.mp3",
		"-o lossless --lossless": "a.wav b.wav c.wav e.mp3",
	} {
		run(t, 0, "sataudio gain -3dB d "+flags)
		if got := strings.Join(slices.Sorted(maps.Keys(tree(t, strings.Fields(flags)[1]))), " "); got != want {
			t.Errorf("%s gives %s", flags, got)
		}
	}
	run(t, 1, "sataudio gain -3dB d/b.m4a --lossless -o no.opus")
	run(t, 1, "sataudio convert d/a.wav -n -o no.mp3 --channels 6")
	run(t, 1, "sataudio convert d/a.wav -n -o no.mp3 --rate 96k")
}

func TestAWalkedFileIsSetAsideAndNeverReplaced(t *testing.T) {
	withEpisodes(t)
	before := tree(t, "d")
	got := run(t, 0, "sataudio gain -3dB d --in-place --json")
	if after := tree(t, "d"); statuses(t, got) != "ok skipped skipped ok" || after["b.m4a"] != before["b.m4a"] || strings.Contains(got.stderr, "interruption") {
		t.Errorf("in place: %v", got)
	}
	named := records(t, run(t, 0, "sataudio gain -3dB d/b.m4a --in-place --json").stdout)
	if contents(t, named[0].Original) != before["b.m4a"] {
		t.Errorf("a named file gives %+v", named)
	}
	put(t, "d/a.m4a", before["b.m4a"], "out/c.flac", "mine")
	if got := run(t, 0, "sataudio convert d -o out -f flac --json -q"); statuses(t, got) != "skipped ok ok skipped ok" || strings.Count(got.stderr, "warning: skipped") != 2 {
		t.Errorf("a collision and an output that exists: %v", got)
	}
	if got := run(t, 0, "sataudio mix d -o mix.wav --json"); strings.Contains(got.stdout, "m4a") {
		t.Errorf("mix: %v", got)
	}
	standIn(t, "ffmpeg", "")
	if got := run(t, 0, "sataudio gain 6dB d -o bare -f same --json -q"); statuses(t, got) != "skipped ok skipped skipped ok" || strings.Count(got.stderr, "apt-get install ffmpeg") != 3 {
		t.Errorf("without ffmpeg: %v", got)
	}
}

// delegation is how a tool uses its delegate, for the tests that hold for both.
type delegation struct {
	program, install string
	prepare          func(*testing.T)
	// jobs read and write each kind of format.
	jobs []string
	// endsSoon is a script for a program that gives a part of its output, and claims success.
	endsSoon string
	// junk has what each line says of output that is of no format.
	junk map[string]string
}

var delegations = []delegation{{
	program: "ffmpeg", install: "apt-get install ffmpeg", prepare: withEpisodes,
	jobs: []string{
		"sataudio convert d/a.wav -o x.m4a", "sataudio gain 1dB d/b.m4a --in-place", "sataudio gain 1dB d/c.opus -o x.wav",
		"sataudio gain 1dB d/a.wav -o x.mp3", "sataudio gain 1dB d/a.wav -n -o x.ogg",
	},
	endsSoon: `case "$*" in *ffmetadata*) exec "$REAL" "$@";; *pipe:0*) head -c 50000 | "$REAL" "$@"; cat >&-;; *) "$REAL" "$@" | head -c 50000;; esac 2>&-; exit 0`,
	junk:     map[string]string{"sataudio convert d/a.wav -o x.opus": "Ogg"},
}, {
	program: "vips", install: "apt-get install libvips-tools", prepare: withPhotos,
	jobs: []string{
		"satimg convert d/a.png -o x.heic", "satimg brighten 9 d/b.heic --in-place", "satimg brighten 9 d/c.avif -o x.png", "satimg info d/e.jxl",
		"satimg convert d/a.png -o x.jxl", "satimg convert d/a.png -n -o x.avif",
	},
	endsSoon: `"$REAL" "$@" 2>/dev/null | head -c 400; exit 0`,
	junk:     map[string]string{"satimg convert d/a.png -o x.jxl": "JPEG XL", "satimg convert d/b.heic -o x.png": "a picture"},
}}

func eachDelegation(t *testing.T, check func(*testing.T, delegation)) {
	for _, d := range delegations {
		t.Run(d.program, func(t *testing.T) {
			d.prepare(t)
			check(t, d)
		})
	}
}

func TestAFaultyDelegateIsOneLineAndLeavesNothing(t *testing.T) {
	eachDelegation(t, func(t *testing.T, d delegation) {
		for name, c := range map[string]struct{ script, want string }{
			"missing":      {"", d.install},
			"crashing":     {"echo last words >&2; kill -9 $$", "last words"},
			"hanging":      {"sleep 100", "no progress"},
			"idle":         {"exit 0", "ended early"},
			"ending soon":  {d.endsSoon, "ended early"},
			"failing last": {`"$REAL" "$@" 2>/dev/null; echo last words >&2; exit 1`, "last words"},
		} {
			t.Run(name, func(t *testing.T) {
				standIn(t, d.program, c.script)
				before := tree(t, ".")
				if name == "hanging" {
					t.Setenv("SATKIT_DELEGATE_TIMEOUT", "200ms")
				}
				for _, line := range d.jobs {
					if got := run(t, 1, line); strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, c.want) {
						t.Errorf("%s says %q", line, got.stderr)
					}
				}
				if !maps.Equal(tree(t, "."), before) {
					t.Error("the files have changed")
				}
			})
		}
	})
}

func TestJunkFromADelegateIsNotBlamedOnTheInput(t *testing.T) {
	eachDelegation(t, func(t *testing.T, d delegation) {
		standIn(t, d.program, "seq 1000; sleep 100")
		for line, format := range d.junk {
			if got := run(t, 1, line); !strings.Contains(got.stderr, d.program+" gives something other than "+format) {
				t.Errorf("%s says %q", line, got.stderr)
			}
		}
	})
}

func TestAnInterruptEndsTheDelegate(t *testing.T) { eachDelegation(t, interrupt) }

func interrupt(t *testing.T, d delegation) {
	note := filepath.Join(t.TempDir(), "pid")
	standIn(t, d.program, "echo $$ >"+note+".new; mv "+note+".new "+note+"; exec sleep 100")
	before := tree(t, ".")
	words := strings.Fields(d.jobs[0])
	command := exec.Command(words[0], words[1:]...)
	must(t, command.Start())
	for tries := 0; tries < 3000; tries++ {
		if _, err := os.Stat(note); err == nil {
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	must(t, command.Process.Signal(os.Interrupt))
	_ = command.Wait()
	pid, err := strconv.Atoi(strings.TrimSpace(contents(t, note)))
	must(t, err)
	must(t, os.RemoveAll(filepath.Dir(note)))
	if code := command.ProcessState.ExitCode(); code != 130 || syscall.Kill(pid, 0) == nil || len(tree(t, ".")) != len(before) {
		t.Errorf("it exits %d, and leaves the process or a file", code)
	}
}

// Left to itself, libopus spends half as much again on tones and speech as it is told to.
func TestOpusKeepsToItsBitRate(t *testing.T) {
	need(t, "ffmpeg")
	inFolder(t)
	run(t, 0, "ffmpeg -v error -f lavfi -i aevalsrc=sin(900*t)/4+sin(2300*t)/4:d=5 -b:a 64k in.opus")
	run(t, 0, "sataudio gain -3dB in.opus -o own.opus")
	run(t, 0, "sataudio gain -3dB in.opus -o asked.opus --bitrate 64k")
	for name, want := range map[string]int{"own.opus": len(contents(t, "in.opus")), "asked.opus": 5 * 64000 / 8} {
		if got := len(contents(t, name)); math.Abs(float64(got)/float64(want)-1) > 0.1 {
			t.Errorf("%s has %d bytes, not about %d", name, got, want)
		}
	}
}

func TestTheOldEncodersTagsAreStale(t *testing.T) {
	need(t, "ffmpeg")
	inFolder(t)
	const tags = "-metadata title=T -metadata iTunSMPB=0 -metadata ENCODER_OPTIONS=fast "
	run(t, 0, "ffmpeg -v error -f lavfi -i sine=440:d=1 "+tags+"a.mp3 "+tags+"a.opus "+tags+"a.flac -c:a alac "+tags+"a.m4a")
	for line, want := range map[string]string{
		"a.mp3 -o b.mp3 --bitrate 96k": "TITLE",
		"a.opus -o b.opus":             "TITLE",
		"a.m4a -o b.m4a":               "TITLE",
		"a.flac -o b.ogg":              "TITLE",
		"a.mp3 -o b.wav":               "ENCODER ENCODER_OPTIONS TITLE",
		"a.mp3 -o c.mp3":               "ENCODER ENCODER_OPTIONS ITUNSMPB TITLE", // its frames are copied
	} {
		if got := run(t, 0, "sataudio convert "+line); strings.Contains(got.stderr, "warning") {
			t.Errorf("%s says %q", line, got.stderr)
		}
		var info struct{ Tags map[string][]string }
		must(t, json.Unmarshal([]byte(run(t, 0, "sataudio info --json", strings.Fields(line)[2]).stdout), &info))
		if got := strings.Join(slices.Sorted(maps.Keys(info.Tags)), " "); got != want {
			t.Errorf("%s keeps %s", line, got)
		}
	}
}

func TestVorbisGetsARateThatItHas(t *testing.T) {
	need(t, "ffmpeg")
	inFolder(t)
	run(t, 0, "ffmpeg -v error -f lavfi -i sine=440:d=0.2:r=384000 a.wav")
	if got := run(t, 0, "sataudio convert a.wav -o a.ogg"); !strings.Contains(got.stderr, "resampled to 192000 Hz") {
		t.Errorf("it says %q", got.stderr)
	}
	if got := run(t, 1, "sataudio convert a.wav -o b.ogg --rate 352800"); !strings.Contains(got.stderr, "no rate above 192000 Hz") {
		t.Errorf("it says %q", got.stderr)
	}
}

func TestLAMETurnsTheSoundDownAsTheManualSays(t *testing.T) {
	withEpisodes(t)
	for flags, want := range map[string]float64{"": -16, "--bitrate 128k": -16.45, "--bitrate 192k": -16.27, "--bitrate 256k": -16} {
		run(t, 0, "sataudio normalize -16LUFS d/a.wav -o x.mp3 --force --channels 2 "+flags)
		if got := records(t, run(t, 0, "sataudio info x.mp3 --json").stdout)[0].LUFS; math.Abs(got-want) > 0.05 {
			t.Errorf("%q gives %v LUFS", flags, got)
		}
	}
}
