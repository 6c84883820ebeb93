package tests

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestShardsTogetherAreOneRun(t *testing.T) {
	need(t, "parallel")
	inFolder(t)
	for i := range 23 {
		put(t, fmt.Sprintf("in/%d/%d.pgm", i%3, i), grey(3, byte(i)))
	}
	run(t, 0, "satimg brighten 5 in -o whole")
	got := run(t, 0, "parallel satimg brighten 5 in -o parts --json --shard {}/4 ::: 1 2 3 4")
	if len(records(t, got.stdout)) != 23 || !maps.Equal(tree(t, "whole"), tree(t, "parts")) {
		t.Errorf("got %s", got.stdout)
	}
}

func TestListsAsPeopleSaveThem(t *testing.T) {
	inFolder(t, "a b.pgm", grey(1, 1), "é.pgm", grey(1, 1))
	const list = "a b.pgm\r\n\r\né.pgm\r\n"
	lists := []string{list, "\ufeff" + list, "a b.pgm\x00é.pgm\x00", "a b.pgm \r\"é.pgm\"", "a b.pgm\n\xe9.pgm\n"}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			wide, _ := unicode.UTF16(order, mark).NewEncoder().String(list)
			lists = append(lists, wide)
		}
	}
	for _, text := range lists {
		command := exec.Command("satimg", "info", "--json", "--files-from", "-")
		command.Stdin = strings.NewReader(text)
		if got := finish(t, command); got.code != 0 || len(records(t, got.stdout)) != 2 {
			t.Errorf("%q: %s", text, got.stderr)
		}
	}
}

// Neither the workers nor the back end may change a byte.
func TestOutputsAreTheSameEverywhere(t *testing.T) {
	inFolder(t)
	var lines []string
	for _, format := range []string{"jpeg", "png", "tiff", "gif"} {
		lines = append(lines, "satimg exposure 0.5 "+root+"/samples/pictures/sunset.jpg -f "+format)
	}
	for _, line := range append(lines, "sataudio mix "+root+"/samples/sounds --rate 48000 --dither -f flac", "sataudio normalize -9LUFS "+root+"/samples/sounds/drums.wav") {
		t.Setenv("GODEBUG", "")
		want := run(t, 0, line, "-j", "3").stdout
		t.Setenv("GODEBUG", "cpu.all=off")
		if run(t, 0, line, "-j", "1").stdout != want {
			t.Errorf("%s differs", line)
		}
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, tool := range []string{"satimg", "sataudio"} {
		commands := regexp.MustCompile(`(?m)^   ([a-z]+)  `).FindAllStringSubmatch(run(t, 0, tool, "--help").stdout, -1)
		if len(commands) < 11 {
			t.Errorf("%s has %d commands", tool, len(commands))
		}
		for _, command := range commands {
			if help := run(t, 0, tool, command[1], "--help").stdout; !regexp.MustCompile(`Examples:\n.*` + tool + " " + command[1]).MatchString(help) {
				t.Errorf("no example in %s", help)
			}
		}
	}
}

// Each page's examples that use samples/ run in order, in a copy of it.
func TestExamplesInTheDocs(t *testing.T) {
	need(t, "bash")
	pages, _ := filepath.Glob(root + "/docs/*.md")
	count := 0
	for _, page := range append(pages, root+"/README.md", root+"/samples/README.md") {
		inFolder(t)
		must(t, os.CopyFS("samples", os.DirFS(root+"/samples")))
		text := strings.NewReplacer("go run ./cmd/", "", `\|`, "|").Replace(contents(t, page))
		for _, match := range regexp.MustCompile("(?m)(?:^|`)((?:satimg|sataudio) [^`\n]*samples/[^`\n]*)").FindAllStringSubmatch(text, -1) {
			run(t, 0, "bash -o pipefail -c", match[1])
			count++
		}
	}
	if count < 30 {
		t.Errorf("only %d examples were found", count)
	}
}
