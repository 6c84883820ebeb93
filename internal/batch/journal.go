package batch

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
)

// journal is the record of one run in place. It is lines of a word and quoted strings:
//
//	plan "PATH"            the run is to replace this file
//	note "TEXT"            what Plan.Remember stored
//	left "PATH" "DIGEST"   the file, if it has these contents, has had its step
//
// A "left" is on the disk before its file is, so a kill between the two leaves a line
// that matches nothing. A line that a kill cut short is passed over.
type journal struct {
	planned map[string]bool
	left    map[leftFile]bool
	note    []byte
}

type leftFile struct{ path, digest string }

func digestOf(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return hex.EncodeToString(sum.Sum(nil)), err
}

func planLine(path string) string { return "plan " + strconv.Quote(path) + "\n" }
func noteLine(note []byte) string { return "note " + strconv.Quote(string(note)) + "\n" }
func (f leftFile) line() string   { return fmt.Sprintf("left %q %q\n", f.path, f.digest) }

func readJournal(r io.Reader) (*journal, error) {
	j := &journal{planned: map[string]bool{}, left: map[leftFile]bool{}}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		word, rest, _ := strings.Cut(lines.Text(), " ")
		switch values := unquoteAll(rest); {
		case word == "plan" && len(values) == 1:
			j.planned[values[0]] = true
		case word == "note" && len(values) == 1:
			j.note = []byte(values[0])
		case word == "left" && len(values) == 2:
			j.left[leftFile{values[0], values[1]}] = true
		}
	}
	return j, lines.Err()
}

func unquoteAll(text string) (values []string) {
	for {
		quoted, err := strconv.QuotedPrefix(text)
		if err != nil {
			return values
		}
		value, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
		values = append(values, value)
		text = strings.TrimPrefix(text[len(quoted):], " ")
	}
}

// isResumedBy reports whether a run over these files takes up all of the journal's.
// It may have more, as when a wildcard now matches an .orig file too.
func (j *journal) isResumedBy(targets map[string]*task) bool {
	shared := false
	for path := range j.planned {
		if targets[path] != nil {
			shared = true
		} else if _, err := os.Lstat(path); err == nil {
			return false
		}
	}
	return shared
}
