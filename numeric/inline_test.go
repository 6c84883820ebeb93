package numeric

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The compiler's own report says that a function can be inlined, but not that the
// closure inside it was, so this reads the machine code of the callers.
func TestInlining(t *testing.T) {
	build := exec.Command("go", "build", "-gcflags=-S", "-o", filepath.Join(t.TempDir(), "inline"), "./testdata/inline")
	build.Env = append(os.Environ(), "GOFLAGS=")
	listing, err := build.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, listing)
	}
	function, callers := "", 0
	for line := range strings.Lines(string(listing)) {
		if name, _, ok := strings.Cut(line, " STEXT"); ok {
			function = ""
			if strings.HasPrefix(name, "main.scalars[go.shape") && strings.HasSuffix(name, "]") || name == "main.q15" || name == "main.mixed" || name == "main.complexQ15" {
				function = name
				callers++
			}
		}
		if function != "" && strings.Contains(line, "\tCALL\t") && !strings.Contains(line, "CALL\truntime.") {
			t.Errorf("%s makes a call: %s", function, line)
		}
	}
	if callers != 11 {
		t.Errorf("found %d of the 11 callers", callers)
	}
}
