package picture

import (
	"strings"
	"testing"
)

func TestMarksAndContentAreFoundAtAnyPlace(t *testing.T) {
	const size = 9000 // past two buffers
	for at := 0; at < size; at++ {
		text := strings.Repeat("\x00", at) + "mark" + strings.Repeat(" ", size-at)
		if has, err := HasMark(strings.NewReader(text), "mark"); !has || err != nil {
			t.Fatalf("no mark at %d: %v", at, err)
		}
		if isPadding, _ := IsPadding(strings.NewReader(text)); isPadding {
			t.Fatalf("content at %d is taken for padding", at)
		}
	}
	blank := strings.Repeat("\x00\n", size)
	has, _ := HasMark(strings.NewReader(blank), "mark")
	if isPadding, _ := IsPadding(strings.NewReader(blank)); has || !isPadding {
		t.Error("padding is taken for content")
	}
}

func TestSetOnceReportsOnlyADifferentValue(t *testing.T) {
	var field []byte
	for _, c := range []struct {
		value  string
		pieces int
	}{{"", 0}, {"first", 0}, {"first\x00", 0}, {"", 0}, {"second", 1}} {
		if got := SetOnce(&field, []byte(c.value), "block"); len(got) != c.pieces {
			t.Errorf("%q gives %v", c.value, got)
		}
	}
	if string(field) != "first" {
		t.Errorf("got %q", field)
	}
}
