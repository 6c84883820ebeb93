package picturejob

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

func TestInfoWarnsOfDamage(t *testing.T) {
	img := rowOf(gray8, 0, 255, 255)
	img.Meta.Text = []picture.Text{{Key: "Title", Value: "dusk"}}
	sound := stillFile(t, img)
	for warnings, file := range [][]byte{sound, bytes.Replace(sound, []byte("dusk"), []byte("dawn"), 1)} {
		work := &batch.Work{Env: new(media.Env), Names: []string{"a.png"}, Sources: []*media.Source{media.FromBytes(file)}, JSON: true}
		if err := Info(Options{})(work); err != nil {
			t.Fatal(err)
		}
		var got description
		if err := json.Unmarshal([]byte(work.Description), &got); err != nil || len(got.Warnings) != warnings || got.Black != 1 || got.White != 2 {
			t.Errorf("%v: %s", err, work.Description)
		}
	}
}
