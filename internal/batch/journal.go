package batch

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
)

// journal is the record of one run in place. It is lines of a word and quoted strings:
//
//	plan "PATH"            the run is to replace this file
//	note "TEXT"            what Plan.Remember stored
//	left "PATH" "DIGEST"   the file, if it has these contents, has had its step
//	over "PATH"            a later run that took this file has reached its end
//
// A "left" is on the disk before its file is, so a kill between the two leaves a line
// that matches nothing. A line that a kill cut short is passed over.
type journal struct {
	planned map[string]bool
	over    map[string]bool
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
func overLine(path string) string { return "over " + strconv.Quote(path) + "\n" }
func noteLine(note []byte) string { return "note " + strconv.Quote(string(note)) + "\n" }
func (f leftFile) line() string   { return fmt.Sprintf("left %q %q\n", f.path, f.digest) }

func readJournal(r io.Reader) (*journal, error) {
	j := &journal{planned: map[string]bool{}, over: map[string]bool{}, left: map[leftFile]bool{}}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		word, rest, _ := strings.Cut(lines.Text(), " ")
		switch values := unquoteAll(rest); {
		case word == "plan" && len(values) == 1:
			j.planned[values[0]] = true
		case word == "over" && len(values) == 1:
			j.over[values[0]] = true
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

func (j *journal) sharesAFileWith(targets map[string]*task) bool {
	for path := range j.planned {
		if targets[path] != nil {
			return true
		}
	}
	return false
}

// isOver reports whether later runs, such as its shards, have ended all its work.
func (j *journal) isOver() bool {
	for path := range j.planned {
		if j.over[path] {
			continue
		}
		if _, err := os.Lstat(path); err == nil {
			return false
		}
	}
	return true
}

// closeOut adds lines to the journal of an earlier run, and removes it if it is then over.
func closeOut(path, lines string) error {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_APPEND, 0)
	if errors.Is(err, os.ErrNotExist) { // another shard has removed it
		return nil
	} else if err != nil {
		return err
	}
	_, errWrite := file.WriteString("\n" + lines)
	j, errRead := readJournal(io.NewSectionReader(file, 0, math.MaxInt64))
	if err := errors.Join(errWrite, errRead, file.Close()); err != nil || !j.isOver() {
		return err
	}
	if err := os.Remove(path); !errors.Is(err, os.ErrNotExist) {
		return err
	}
	return nil
}
