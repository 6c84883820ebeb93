// Package oracle runs other programs for tests to agree with. Only tests import it.
package oracle

import (
	"bytes"
	"os/exec"
	"testing"
)

// Run returns what a program prints, and skips the test if it is not installed.
func Run(tb testing.TB, input []byte, name string, args ...string) []byte {
	tb.Helper()
	if _, err := exec.LookPath(name); err != nil {
		tb.Skip(err)
	}
	var said bytes.Buffer
	command := exec.Command(name, args...)
	command.Stdin, command.Stderr = bytes.NewReader(input), &said
	output, err := command.Output()
	if err != nil {
		tb.Fatalf("%s %q: %v\n%s%s", name, args, err, output, &said)
	}
	return output
}
