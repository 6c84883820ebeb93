package tests

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Streams that state no length cannot show a cut that falls between two frames.
var statesNoLength = regexp.MustCompile(`pipe|no_total|\.mp3`)

// The corpus is files that other programs wrote. It is not part of the project.
func TestCorpusCutAtRandom(t *testing.T) {
	corpus := filepath.Join(root, "../shared/corpus")
	if _, err := os.Stat(corpus); err != nil || testing.Short() {
		t.Skip("no corpus, or no time")
	}
	random := rand.New(rand.NewPCG(4, 2))
	folders := map[string]string{"satimg": "image", "sataudio": "audio"}
	for _, tool := range []string{"sataudio", "satimg"} { // in one order, so that the seed gives the same cuts
		folder := folders[tool]
		inFolder(t)
		must(t, filepath.WalkDir(filepath.Join(corpus, folder), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				data := contents(t, path)
				name := "in/" + filepath.Base(filepath.Dir(path)) + "/" + entry.Name()
				put(t, name+"/0 whole"+filepath.Ext(path), data)
				for i, most := range []int{min(len(data), 300), len(data), len(data)} {
					put(t, fmt.Sprint(name, "/", i+1, " cut", filepath.Ext(path)), data[:random.IntN(most)])
				}
			}
			return err
		}))
		var whole record
		all := records(t, finish(t, exec.Command(tool, "convert", "in", "-n", "--json")).stdout)
		for _, r := range all {
			switch {
			case strings.Contains(r.Error, "internal error") || r.Error == "EOF" || r.Error == "unexpected EOF":
				t.Errorf("%s: %s", r.Input, r.Error)
			case strings.Contains(r.Input, "0 whole"):
				whole = r
			case r.Status == "ok" && r.Samples != whole.Samples && !strings.Contains(fmt.Sprint(r.Warnings), "cut short") && !statesNoLength.MatchString(r.Input):
				t.Errorf("%s passes in silence with %d of %d samples", r.Input, r.Samples, whole.Samples)
			}
		}
		if len(all) < 400 {
			t.Errorf("%s reports only %d files", tool, len(all))
		}
	}
}
